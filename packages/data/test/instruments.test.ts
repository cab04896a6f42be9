// Tables in the forms that instruments, loggers and public sources give them.
import fc from 'fast-check';
import { createDefaultSolver, derive, fit, readProblem, readSamples, readTable } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const read = (input, options?) =>
  Object.fromEntries(readTable(input, options).columns.map(({ name, values }) => [name, Array.from(values)]));
const TIMES = [0, 10, 20, 40];
const decay = (t) => Math.exp(-0.05 * t);
/** Rows from a pattern, in which i counts them, t is the time and y the value. */
const rows = (pattern) =>
  TIMES.map((t, i) => pattern.replace(/\b[ity]\b/g, (key) => ({ i: i + 1, t, y: decay(t) })[key])).join('\n');
const solver = createDefaultSolver();
const DECAY = readProblem(`{ model: ode, parameters: { k: 0.1 }, equations: "y' = -k*y", initial: 1, time: [0, 40] }`, {
  solver,
});
const rate = (table) => fit(DECAY, table, { solver, vary: ['k'] });

describe('derive, fit and inputs take the same column as the time', () => {
  test.each(
    Object.entries({
      'after a row counter': `Point,Test time (s),y\n${rows('i,t,y')}`,
      'by its unit alone': `No.,Dauer [s],y\n${rows('i,t,y')}`,
      'in another language': `Nr;Messzeit;y\n${rows('i;t;y')}`,
      'last of all': `y,cycle,time/s\n${rows('y,1,t')}`,
      'with units in a row of their own': `Temp,Elapsed,y\n°C,s,V\n${rows('25,t,y')}`,
      'after labels': `sample,x,y\n${rows('steel,t,y')}`,
      'after labels that look like comments': `sample,t,y\n${rows('#i,t,y').replace('#1', 'blank')}`,
      'after labels, with no header': rows('steel,t,y'),
      "after pandas' index": `,day,y\n${rows('i,t,y')}`,
      'beside a time that starts again': 'Step time (s),Test time (s),y\n' + rows('t,t,y').replace('20,20', '0,20'),
      'beside the same time twice': `Step time (s),Test time (s),y\n${rows('t,t,y')}`,
      'beside a date that stays': `Date,Run time,y\n${rows('2024-01-05,t,y')}`,
      'beside timestamps of the same clock': `Data_Point,Test_Time(s),Date_Time,y\n${rows('i,t,2024-01-05 10:00:t,y').replace(':0,', ':00,')}`,
      'from a date and a time of day': `No.,Date,Time,y\n${rows('i,05.01.2024,10:00:t,y').replace(':0,', ':00,')}`,
      'in rows that start with a tab': `EXPLAIN\nCONDIT\tTWOPARAM\tF\t15\t0\nCURVE\tTABLE\t4\t1\n\tPt\tT\ty\n\t#\ts\tV\n${rows('\ti\tt\ty')}`,
      'under a caption in the margin': `Interval:\t1\t4\nData:\tPoint No.\tTime\ty\n\n\t\t[s]\t[Pa]\n${rows('\ti\tt\ty')}`,
      'under settings with numbers': `Range 0 10\nGain 2 5\n\ntime/s\ty\tcell note\n${rows('t\ty\trun 2')}`,
      'under a row of counts': `4,2,1\nt,y\n${rows('t,y')}`,
      'in a header that repeats': `t,y\ns,V\n${rows('t,y').replace('\n20', '\nt,y\ns,V\n20')}`,
      'under settings that name the time': `X_Dimension\tTime\tTime\nX0\t0\t0\nX_Value\ty\tComment\n${rows('t\ty\tok')}`,
      'under several rows of units': `"TOA5","Well"\n"TIMESTAMP","RECORD","y"\n"TS","RN","m"\n"","","Avg"\n${rows('t,i,y')}`,
      'under names that are lined up': `% Model:  a.mph\n% Step number   Test time   y\n${rows('i   t   y')}`,
      'under names with blanks, above rows with tabs': `Index   time   y\n${rows('i\tt\ty\t')}`,
      'under names in brackets': `("Time Step" "y" "flow-time")\n${rows('i y t')}`,
      'around the caption of an interval': `Data:\tNo.\tTime\ty\n${rows('\ti\tt\ty').replace('\t3\t', 'Interval:\t2\t15\n\t3\t')}`,
      'above a last word': `t,y\n${rows('t,y')}\nEnd of data`,
      'between padded commas': `x , Channel 1 , y\n${rows('t , 1 , y')}`,
      'beside a rate': `x,counts/s,y\n${rows('t,y,y')}`,
      'beside a single dose': `t,dose,y\n${rows('t,.,y').replace(',.,', ',100,')}`,
      'newest first': `t,y\n${rows('t,y').split('\n').reverse().join('\n')}`,
    }),
  )('%s', (_, text) => {
    expect(derive(readTable(text), { order: 0.5 }).t).toEqual(TIMES);
    expect(rate(readTable(text)).parameters.k.value).toBeCloseTo(0.05, 7);
    const { times, values } = readSamples(text, { file: 'd', name: 'y' });
    expect([Array.from(times), Array.from(values)]).toEqual([TIMES, TIMES.map(decay)]);
  });

  test.each([
    [`Step time (s),Test time (s),y\n${rows('i,t,y')}`, ['Test time', 'test_time (s)', 2, '2']],
    [`Time (min),Time (s),y\n${rows('i,t,y')}`, ['Time (s)']],
    [`Index,x,y\n${rows('i,t,y')}`, ['x']],
  ])('and ask where two could be it', (text, answers) => {
    expect(() => derive(readTable(text), { order: 1 })).toThrow(/could each be the time.*--time/);
    expect(() => rate(readTable(text))).toThrow('--time');
    expect(() => readSamples(text, { file: 'd', name: 'y' })).toThrow('columns 1 and 2 could each be the time');
    for (const time of answers) {
      expect(derive(readTable(text, { time }), { order: 1 }).t).toEqual(TIMES);
      expect(rate(readTable(text, { time })).parameters.k.value).toBeCloseTo(0.05, 7);
    }
    expect(() => readTable(text, { time: 'when' })).toThrow('there is no column "when"');
  });

  test('and say so where they pass over a column that runs in order', () => {
    const { t, warnings } = derive({ x: [0, 2, 4], time: [0, 1, 2] }, { order: 1 });
    expect([t, warnings]).toEqual([[0, 1, 2], [expect.stringContaining('"time", and not from "x"')]]);
  });

  test.each(['n,y', 'x,cases per day', 'x,y_t', 'x,T (K)', 'x,G (S)'])('but keep the first of %s', (header) => {
    expect(derive(readTable(`${header}\n1,5\n2,7\n3,8`), { order: 1 }).t).toEqual([1, 2, 3]);
  });
});

test('a fit takes a repeated time as a replicate, and keeps the units', () => {
  const twice = TIMES.flatMap((t) => [1.01, 0.99].map((factor) => [t, factor * decay(t)]));
  const inPairs = rate(readTable(['t (s),y (mV)', ...twice].join('\n')));
  expect(inPairs).toMatchObject({ degreesOfFreedom: 7, warnings: [], units: { t: 's', y: 'mV' } });
  expect(inPairs.parameters.k.value).toBeCloseTo(0.05, 4);
  const inRuns = rate(readTable(`t,y\n${rows('t,y')}\n${rows('t,y')}`));
  expect(inRuns.warnings).toEqual([expect.stringContaining('starts again in row 6')]);
});

test.each([
  ['date', '20210130 20210131 20210201', {}, [0, 1, 2]],
  ['MESS_DATUM', '2021013100 2021013112 2021020100', {}, [0, 0.5, 1]],
  ['date', '210130 210131 210201', {}, [0, 1, 2]],
  ['date', '300121 310121 010221', {}, [0, 1, 2]],
  ['日期', '2020年2月28日 2020年2月29日 2020年3月1日', {}, [0, 1, 2]],
  ['Time', '10:00:00:000 10:00:00:250 10:00:01:000', { timeUnit: 's' }, [0, 0.25, 1]],
  ['when', '20201231 20210101 20210103', {}, [0, 1, 3]],
  ['date', '202101310000 202101311200 202102010000', {}, [0, 0.5, 1]],
  ['t', '20210131T000000Z 20210131T060000Z 20210201T000000Z', {}, [0, 0.25, 1]],
  ['month', '2021-01 2021-02 2021-03', {}, [0, 31, 59]],
  ['month', '202012 202101 202102', {}, [0, 31, 62]],
  ['period', '12/2020 01/2021 02/2021', {}, [0, 31, 62]],
  ['period', 'Jan-2020 Feb-2020 Mar-2020', {}, [0, 31, 60]],
  ['t', '2020-W52 2020-W53 2021-W01', {}, [0, 7, 14]],
  ['year_week', '2021-01 2021-02 2021-13', {}, [0, 7, 84]],
  ['date', '21/03/01 21/03/02 21/03/04', { dateOrder: 'ymd' }, [0, 1, 3]],
  ['date', '21/03/01 21/03/02 21/03/04', { dateOrder: 'dmy' }, [0, 365, 1096]],
  ['date (yy/mm/dd)', '21/03/01 21/03/02 21/03/04', {}, [0, 1, 3]],
  ['date', '21/03/30 21/03/31 21/04/01', {}, [0, 1, 2]],
  ['date', '30/03/21 31/03/21 01/04/21', {}, [0, 1, 2]],
  ['date', '13.03.21 14.03.21 16.03.21', {}, [0, 1, 3]],
  ['date', '1/22/20 1/23/20 2/1/20', {}, [0, 1, 10]],
  ['Time (mm:ss)', '00:00 59:30 75:00', { timeUnit: 'min' }, [0, 59.5, 75]],
  ['Time [h:mm]', '0:00 0:30.5 1:00', { timeUnit: 'min' }, [0, 30.5, 60]],
  ['Time', '00:00 00:30 01:00', { timeUnit: 'min' }, [0, 30, 60]],
  ['t (µs)', '20210130 20210131 20210201', { timeUnit: undefined }, [20210130, 20210131, 20210201]],
  ['t', '20210130 20210140 20210150', { timeUnit: undefined }, [20210130, 20210140, 20210150]],
])('reads the times under %s: %s', (name, cells, options, times) => {
  const text = [`${name},y`, ...cells.split(' ').map((cell) => `${cell},1`)].join('\n');
  expect(Array.from(readTable(text, { timeUnit: 'd', ...options }).columns[0].values)).toEqual(times);
});

test.each([
  ['date,y\n21/03/01,1\n21/03/02,2', /row 3, column 1.*ambiguous.*--date-order dmy or --date-order ymd/],
  ['date,y\n21.03.01,1\n21.03.02,2', /ambiguous/],
  ['date,y\n20210228,1\n20210229,2', /row 3, column 1.*no date "20210229"/],
  ['month,y\n2021-12,1\n2021-13,2', /row 3, column 1.*no date/],
  ['Tag,x,y\n1. März,1,2\n2. März,2,3', /row 2, column 1.*not a number/],
  ['t,y\n0,1\n1,2\n2 3\n3,4\n4,5', /row 4, column 1/],
  ['t,y\ns,mV\n0,1\n1,2\n2,3\nt,y\ns,V\n3,4', /row 7 seems to give the columns other names or units/],
  ['quarter,y\n2020-Q1,1\n2020-Q2,2', /row 2, column 1.*"2020-Q1"/],
  ['Country,Lat,1/22/20,1/23/20\nA,33.9,0,1\nB,41.1,1,2', /dates run along row 1/],
])('refuses %j', (text, message) => expect(() => readTable(text)).toThrow(message));

test.each([
  ['0 days 23:00:00', '1 days 01:00:00'],
  ['0d 23:00:00.00', '1d 01:00:00.00'],
  ['"Tuesday, March 10, 2020 23:00"', '"Wednesday, March 11, 2020 01:00"'],
])('counts two hours from %s to %s', (from, to) => expect(read(`t,y\n${from},1\n${to},2`).t).toEqual([0, 7200]));

test.each([
  ['year,month,day,y\n2023,1,30,1\n2023,1,31,2\n2023,2,1,3', /spread over several columns/],
  ['Time,Date,y\n22:00,2023-03-14,1\n23:00,2023-03-14,2\n00:00,2023-03-15,3', /spread over several columns/],
  ['Time,y\n22:00,1\n23:00,2\n00:00,3', /midnight, add the date/],
  ['x,lifetime (ns)\n0,9\n1,8\n2,6', /could each be the time/],
  [',x,y\n0,0,1\n1,0.5,2\n2,1,4', /"index" and "x" could each be the time/],
  [',0,1\n0,0,1\n1,0.5,2\n2,1,4', /"index" and "0" could each be the time/],
])('takes no wrong time from %j', (text, message) => {
  expect(() => derive(readTable(text), { order: 1 })).toThrow(message);
});

test.each([
  ['hour,minute,y\n0,0,1\n1,47,2\n2,34,3', [expect.stringMatching(/"hour" alone\. If "minute" is a part/)]],
  ['year,month,y\n2000,1,1\n2001,11,2\n2002,6,3', [expect.stringMatching(/"year" alone\. If "month" is a part/)]],
  ['hour,minute,y\n0,50,1\n1,50,2\n2,50,3', []],
  ['day,min,max\n1,3.5,9\n2,2.5,8\n3,4.1,7', []],
])('says where a finer part of the time may be left out of %j', (text, warnings) => {
  expect(derive(readTable(text), { order: 1 }).warnings ?? []).toEqual(warnings);
});

test('derive leaves out a row counter, but no count of cases', () => {
  const { values } = derive(readTable('No,I,day\n1,5,0\n2,9,1\n3,20,2'), { order: 1 });
  expect(Object.keys(values)).toEqual(['I']);
});

test('a row counter is not the time without a word', () => {
  expect(derive(readTable('Point,y\n1,5\n2,7'), { order: 1 }).warnings).toEqual([
    expect.stringContaining('count the rows'),
  ]);
});

test('names that differ only in their brackets keep them', () => {
  expect(Object.keys(read('t (s),C(A),C(B),y (V)\n0,1,2,3\n1,2,3,4'))).toEqual(['t', 'C(A)', 'C(B)', 'y']);
  expect(Object.keys(read('t,T,T\ns,°C,K\n0,1,2\n1,2,3'))).toEqual(['t', 'T (°C)', 'T (K)']);
});

describe('no row is lost', () => {
  test('to quotes, wherever they stand in remarks and comments', () => {
    const remark = fc.string({ unit: fc.constantFrom('"', '"', 'a', 'x'), minLength: 1, maxLength: 4 });
    const line = fc.tuple(remark, fc.option(remark), fc.boolean());
    fc.assert(
      fc.property(fc.array(line, { minLength: 2, maxLength: 8 }), fc.constantFrom(...',;\t '), (lines, delimiter) => {
        const body = lines.flatMap(([note, comment], t) => [
          [t, t + 0.5, note].join(delimiter),
          ...(comment ? [`# ${comment}${delimiter}${comment}`] : []),
        ]);
        const { t, y } = read([['t', 'y', 'note'].join(delimiter), ...body].join('\n'));
        expect({ t, y }).toEqual({ t: [...lines.keys()], y: lines.map((_, i) => i + 0.5) });
      }),
      { seed: 17, numRuns: 300 },
    );
  });

  test.each([
    ['a heading', 't,"y\n(ppm)",note\n0,1,a\n1,2,b'],
    ['a last cell', 't,y,note\n0,1,"first line\n\nand 2 more"\n1,2,b'],
    ['a cell before the numbers', 'note,t,y\r\n"one\r\ntwo",0,1\r\n"three\r\nrun 4",1,2\r\n'],
  ])('to line breaks in %s', (_, text) => expect(read(text)).toEqual({ t: [0, 1], y: [1, 2] }));

  test('in silence, as a row of text', () => {
    expect(readTable('t,y\n0,1\n1,2\npump off\n2,3\n3,4\nthe,end')).toMatchObject({
      rows: Float64Array.of(2, 3, 5, 6),
      warnings: ['row 4 holds text in place of data. This row and 1 more like it are skipped.'],
    });
  });

  test('to a label that looks like a caption', () => {
    expect(read('run,t,y\nA,0,1\nB:,1,2\nC,2,3')).toEqual({ t: [0, 1, 2], y: [1, 2, 3] });
  });

  test('in silence, to a second table of another form', () => {
    const { warnings } = readTable('T\tV\n0\t1\n1\t2\nPt\ttime\tI\n0\t5\t1\n1\t6\t2\n2\t7\t3');
    expect(warnings).toEqual([expect.stringContaining('row 2 holds numbers')]);
  });

  test('in silence, to a second table', () => {
    const { columns, warnings } = readTable('t,a\n0,1\n1,2\n\ntime,b\n5,1\n6,2\n7,3');
    expect([columns[1].name, warnings]).toEqual(['b', [expect.stringContaining('row 2 holds numbers')]]);
  });
});

describe('code pages', () => {
  const bytes = (hex) => Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from('\n0,1\n1,2\n')]);
  const CYRILLIC = 'c2f0e5ecff2cd2e5ecefe5f0e0f2f3f0e020eee1f0e0e7f6e0';

  test.each([
    [CYRILLIC, ['Время', 'Температура образца']],
    ['8e9e8ad42c835483938376838b82cc89b79378', ['時間', 'サンプルの温度']],
  ])('are guessed, with a warning', (hex, names) => {
    const { columns, warnings } = readTable(bytes(hex));
    expect(columns.map(({ name }) => name)).toEqual(names);
    expect(warnings).toEqual([expect.stringContaining('give the encoding')]);
  });

  test('can be named', () => {
    expect(readTable(bytes('c861732c79'), { encoding: 'windows-1250' })).toMatchObject({
      columns: [{ name: 'Čas' }, { name: 'y' }],
      warnings: [],
    });
    expect(() => readTable(bytes(CYRILLIC), { encoding: 'russian' })).toThrow('cannot be read as "russian"');
  });
});
