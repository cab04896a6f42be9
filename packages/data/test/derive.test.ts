import { derive, evenPoints, gamma, readTable } from 'fracsolve';
import { expect, test } from 'vitest';

const even = evenPoints([0, 2], 41);
const uneven = even.map((t) => (t * t) / 2);

test.each([
  ['caputo', (t) => (2 * t ** 1.5) / gamma(2.5)],
  ['riemann-liouville', (t) => (2 * t ** 1.5) / gamma(2.5) + t ** -0.5 / gamma(0.5)],
  ['integral', (t) => (2 * t ** 2.5) / gamma(3.5) + t ** 0.5 / gamma(1.5)],
])('%s of 1 + t², on even and uneven times', (type, exact) => {
  for (const t of [even, uneven]) {
    const { values } = derive({ t, y: t.map((at) => 1 + at * at) }, { type, order: 0.5 });
    for (let i = 1; i < t.length; i++) expect(values.y[i]).toBeCloseTo(exact(t[i]), 8);
  }
});

test('bridges the gaps of one column, and leaves the others alone', () => {
  const { values, warnings } = derive({ t: even, a: even.with(7, null), b: even }, { order: 0.3 });
  expect(values.a[7]).toBeNaN();
  expect(values.a[20]).toBeCloseTo(1 / gamma(1.7), 10);
  expect(values.b[7]).toBeCloseTo(even[7] ** 0.7 / gamma(1.7), 10);
  expect(warnings).toEqual([expect.stringContaining('row 8, column 2 (a)')]);
});

test.each([
  ['t,y\n0,1\n2,2\n1,3', /row 4, column 1 \(t\): the time falls/],
  ['t,y\n0,1\n,2\n1,3', /row 3, column 1 \(t\): the cell is empty/],
  ['t,y\n0,1', /at least 2 samples/],
])('refuses %j', (text, message) => {
  expect(() => derive(readTable(text, { file: 'd.csv' }), { order: 0.5 })).toThrow(message);
});

test('averages rows that share a time, and says where they begin', () => {
  const table = readTable('title\nt,a,b\n0,0,0\n\n1,0.9,\n1,1.1,2\n2,2,4\n2,2,4\n3,3,6', { file: 'd.csv' });
  const { t, values, warnings } = derive(table, { order: 1 });
  expect(t).toEqual([0, 1, 2, 3]);
  expect([...values.a, ...values.b.map((each) => each / 2)]).toEqual(Array(8).fill(expect.closeTo(1, 12)));
  expect(warnings).toEqual([expect.stringMatching(/d.csv: row 6, column 1 \(t\): the time 1 repeats.*averaged/)]);
});

test('reverses rows that run newest first, and counts timestamps from the oldest', () => {
  const table = readTable('date,y\n2021-03-05,17\n2021-03-03,5\n2021-03-02,2\n2021-03-01,1', { timeUnit: 'd' });
  const { t, values, warnings } = derive(table, { order: 1 });
  expect([table.origin, t]).toEqual(['2021-03-01', [0, 1, 2, 4]]);
  expect(values.y).toEqual(t.map((day) => expect.closeTo(2 * day, 12)));
  expect(warnings).toEqual([expect.stringContaining('reversed')]);
});

test.each([
  ['t (s),y (mV)', { order: 0.5 }, { t: 's', y: 'mV s^-0.5' }],
  ['t (s),y (mV)', { order: 1, type: 'integral' }, { t: 's', y: 'mV s' }],
  ['time/h,Ewe/V', { order: 1 }, { 'time/h': 'h', 'Ewe/V': 'V h^-1' }],
  ['t,dQ/dV', { order: 1 }, undefined],
])('gives the result of %s its units', (header, options, units) => {
  expect(derive(readTable(`${header}\n0,0\n1,1\n2,2`), options).units).toEqual(units);
});
