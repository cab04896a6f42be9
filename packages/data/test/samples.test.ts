import { createDefaultSolver, fit, gamma, readProblem, readSamples, readTable } from 'fracsolve';
import { expect, test } from 'vitest';

function read(text: string, column?: string, name = 'u') {
  const { times, values, warnings } = readSamples(text, { file: 'd.csv', name, column });
  return { times: Array.from(times), values: Array.from(values), warnings };
}

function refusal(text: string, column?: string): Error {
  try {
    read(text, column);
  } catch (error) {
    return error as Error;
  }
  throw new Error('The table was read.');
}

test.each([
  ["the input's name", 't,v,u\n0,9,1\n2,9,3', undefined],
  ['a name in another case, with a unit', 'Time (s);V;U [A]\n0;9,5;1,0\n2;9,5;3,0', undefined],
  ['the only one', 'time,load\n0,1\n2,3', undefined],
  ['the only one with numbers', 't,load,state\n0,1,on\n2,3,off', undefined],
  ['a time that is not first', 'load,t\n1,0\n3,2', undefined],
  ['the column before the name', 't,u,load\n0,9,1\n2,9,3', 'load'],
  ['a name with its unit', 't,u,load (N)\n0,9,1\n2,9,3', 'load (N)'],
  ['a time after a column of labels', 'state,u,time\non,1,0\noff,3,2', undefined],
  ['a name with full-width brackets', 't（s）,v,u（A）\n0,9,1\n2,9,3', undefined],
  ['no header', '0 1\n2 3', 'load'],
  ['a made-up name', '0,9,1\n2,9,3', 'y2'],
])('finds the column by %s', (_, text, column) => {
  expect(read(text, column)).toEqual({ times: [0, 2], values: [1, 3], warnings: [] });
});

test('skips gaps and copied rows, and says so', () => {
  expect(read('t,u,v\n0,1,\n1,,5\n1,2,5\n1,2,6\n,NA,7\n3,4,')).toEqual({
    times: [0, 1, 3],
    values: [1, 2, 4],
    warnings: [
      'd.csv: row 3, column 2: the value is missing. This row and 1 more like it are skipped.',
      'd.csv: row 5, column 1: the time and the value repeat. The row is skipped.',
    ],
  });
});

test('a time that repeats is a jump, from its first value to its last', () => {
  expect(read('t,u\n0,0\n1,1\n1,5\n2,5')).toEqual({ times: [0, 1, 1, 2], values: [0, 1, 5, 5], warnings: [] });
  expect(read('t,u\n2,5\n1,5\n1,3\n1,1\n0,0')).toEqual({
    times: [0, 1, 1, 2],
    values: [0, 1, 5, 5],
    warnings: [expect.stringContaining('reversed'), expect.stringContaining('row 4, column 1')],
  });
});

test("an input's own keys settle what its table leaves open", () => {
  const text = 'start time;end time;u\n21/03/01;21/03/01;1,234\n21/03/02;21/03/03;2,000';
  const keys = { time: 2, dateOrder: 'ymd', timeUnit: 'd', decimal: 'comma' };
  const { problem } = readProblem(
    JSON.stringify({
      model: 'ode',
      inputs: { u: { file: 'd', ...keys } },
      equations: "y' = u",
      initial: 0,
      time: [0, 2],
    }),
    { solver: createDefaultSolver(), tables: (request) => readSamples(text, request) },
  );
  expect(createDefaultSolver().solve(problem).at(2)[0]).toBeCloseTo(3.234, 9);
});

test('says where timestamps are counted from', () => {
  expect(read('time,u\n2024-05-01 12:00,1\n2024-05-01 12:02,3')).toMatchObject({
    times: [0, 120],
    warnings: ['d.csv: its timestamps are counted in s from the first row.'],
  });
});

test.each([
  ['t,u\n0,1\n2,1\n1,1', undefined, 'd.csv: row 4, column 1: the time is earlier than that of row 3'],
  ['t,u\n0,1\n,1\n1,2', undefined, 'row 3, column 1: the time is missing'],
  ['t,u\n0,1\n1,oops\n2,2', undefined, 'row 3, column 2: "oops" is not a number'],
  ['# A title\nt,a,b\n0,1,2\n1,1,2', undefined, 'no column is named "u". Add column:, with one of the names in row 2'],
  ['t,a\n0,1\n1,1', 'b', 'no column is named "b"'],
  ['0,1,2\n1,1,2', undefined, 'as in column: y1'],
  ['u,v\n0,1\n1,1', undefined, 'no column holds the time'],
  ['t,U,v\n0,,2\n1,,2', undefined, 'column 2, that of "u", holds no numbers'],
  ['0,,2\n1,,2', 'y1', 'column 2, that of "y1", holds no numbers'],
  ['n,time,u\n1,noon,2\n2,dusk,2', undefined, 'row 2, column 2: there is text where numbers belong'],
])('refuses %j', (text, column, message) => {
  expect(refusal(text, column).message).toMatch(message);
});

test.each([
  ['t;u\n0;1.234\n1;2.345', '1.234', '1.2340', { values: [1.234, 2.345] }],
  ['t,u\n01/02/2024,1\n02/02/2024,2', /(\d\d)\/02\/2024/g, '2024-02-$1', { times: [0, 86_400] }],
  ['t my load\n0 1\n1 2', 'my load', '"my load"', { values: [1, 2] }],
])('gives a remedy for %j that needs no option, and that works', (text, from, to, samples) => {
  expect(refusal(text).message).not.toContain('--');
  expect(read(text.replace(from, to))).toMatchObject(samples);
});

test.each([
  ['settings', 'SECRET=1\nTOKEN=SECRET'],
  ['words among numbers', 'SECRET 1 2\nSECRET 3 4\nSECRET SECRET 5'],
  ['a few numbers among words', '1,2\nSECRET,SECRET\nSECRET,SECRET'],
  ['a list of accounts', 'id,SECRET\n1,SECRET\n2,SECRET'],
  ['a header', 'SECRET1,SECRET2,SECRET3\n1,2,3\n2,3,4'],
  ['a header beside a bad cell', 't,SECRET\n1,2 SECRET\n2,3 SECRET\n3,4 SECRET\n4,bad'],
  ['a name that repeats', 't,SECRET,SECRET\n1,2,3\n2,3,4'],
  ['names that are alike', 't,u/SECRET,U/SECRET\n1,2,3\n2,3,4'],
  ['a cell past the last', 't,u\n1,2\n2,3,SECRET'],
  ['an open quote', 't,u\n1,2\n2,3\n3,"4\nSECRET,SECRET'],
  ['the cell that shows the decimal mark', 't;u\n1;4711.5\n2;3,5'],
  ['the first timestamp', 't,u\n4711-01-01,1\n4711-01-02,1\nbad,1'],
  ['the time before', 't,u\n1,1\n4711,1\n2,1'],
  ['two names for the time', 'SECRET time,other SECRET time,u\n1,2,3\n2,4,4'],
])('a refusal does not give away %s', (_, text) => {
  const { message, cause, stack } = refusal(text);
  expect(message).toContain('d.csv: ');
  expect(`${stack} ${String(cause)}`).not.toMatch(/SECRET|4711/);
});

test('a warning does not give away the other columns', () => {
  expect(read('t,u,SECRET,SECRET2\n0,1,x,NA\n1,2,y,3').warnings).toEqual([]);
});

const BATTERY = `model: ode
parameters: { alpha: 0.5, R: 0.2, C: 1 }
inputs:
  current: { file: log.csv, column: I (A), between: hold }
equations:
  - C*D[alpha] u = current
  - voltage = 3.7 - R*current - u
initial: { u: 0 }
time: [0, 6]`;

test("fits a battery's voltage under a measured current, and reads the table once", () => {
  const [alpha, R, C] = [0.7, 0.05, 20];
  const steps = [
    [0, 2],
    [2, -3],
    [4, 1.5],
  ];
  const rows = Array.from({ length: 25 }, (_, k) => {
    const begun = steps.filter(([start]) => start <= k / 4);
    const current = begun.reduce((sum, [, size]) => sum + size, 0);
    const charge = begun.reduce((sum, [start, size]) => sum + size * (k / 4 - start) ** alpha, 0) / gamma(1 + alpha);
    return [k / 4, current, 3.7 - R * current - charge / C, 20];
  });
  const log = ['t (s),I (A),Voltage (V),room', ...rows].join('\n');
  let reads = 0;
  const solver = createDefaultSolver();
  const file = readProblem(BATTERY, { solver, tables: (request) => (reads++, readSamples(log, request)) });
  const { parameters, warnings } = fit(file, readTable(log), { solver, vary: ['alpha', 'R', 'C'] });
  expect(parameters.alpha.value).toBeCloseTo(alpha, 6);
  expect(parameters.R.value).toBeCloseTo(R, 7);
  expect(parameters.C.value).toBeCloseTo(C, 4);
  expect(reads).toBe(1);
  expect(warnings.filter((each) => each.includes('not used'))).toEqual([expect.stringContaining('"room"')]);
});
