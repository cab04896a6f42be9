import { zipSync } from 'fflate';
import { LIMITS, readSamples, readSheets, readTable, readWorkbook } from 'fracsolve';
import { expect, test } from 'vitest';
import { workbook } from './workbooks.js';

const read = async (bytes, options?) =>
  Object.fromEntries((await readWorkbook(bytes, options)).columns.map(({ name, values }) => [name, [...values]]));
const table = (...y) => [['t', 'y'], ...y.map((value, t) => [t, value])];

test('a sheet is read by the rules of any table, with every digit', async () => {
  const rows = [['Run 5, "hot"'], [], [null, 'note', 't', 'y'], [null, null, 's', 'mV']];
  const y = [1.234, 250, -1e-300, 0.1 + 0.2];
  const bytes = workbook({ Run: [...rows, ...y.map((value, t) => [null, 'a, b', t, value])] });
  expect(await read(bytes)).toEqual({ t: [0, 1, 2, 3], y });
  expect((await readWorkbook(bytes)).columns[1]).toMatchObject({ unit: 'mV', position: 4 });
  await expect(read(workbook({ A: [[], ...table(1, 'oops', 3)] }))).rejects.toThrow('row 4, column 2 (y): "oops"');
});

test.each([
  ['dates', 45_000],
  ['times of day that run past midnight', 0.999],
])('%s come to the second', async (_, start) => {
  const seconds = Array.from({ length: 200 }, (_, i) => i);
  const rows = seconds.map((t) => [{ days: start + t / 86_400 }, t]);
  expect((await read(workbook({ A: [['time', 'y'], ...rows] }))).time).toEqual(seconds);
});

test('the first sheet with a table is read, unless another is named', async () => {
  const bytes = workbook({ Settings: [['Gain', 2]], First: table(1, 2), Second: table(3, 4) });
  expect((await read(bytes)).y).toEqual([1, 2]);
  expect((await readWorkbook(bytes)).warnings).toEqual([expect.stringContaining('sheet 3 holds a table too')]);
  expect(await readWorkbook(await readSheets(bytes))).toEqual(await readWorkbook(bytes));
  for (const sheet of ['second', 3, '3']) expect((await read(bytes, { sheet })).y).toEqual([3, 4]);
  await expect(read(bytes, { sheet: 'Third' })).rejects.toThrow('Choose "Settings", "First" or "Second"');
  const samples = readSamples(await readSheets(bytes), { file: 'd.xlsx', name: 'u', sheet: 'Second' });
  expect(Array.from(samples.values)).toEqual([3, 4]);
});

test('what is no workbook, or would unpack past the limit, is refused', async () => {
  const bytes = workbook({ A: table(1, 2) });
  expect(() => readTable(bytes)).toThrow('readWorkbook');
  await expect(read(bytes.subarray(0, 200))).rejects.toThrow('damaged');
  await expect(read(zipSync({ 'a.csv': new Uint8Array(9) }))).rejects.toThrow('not an .xlsx workbook');
  await expect(read(Buffer.from('t,y\n0,1'))).rejects.toThrow('not an .xlsx workbook');
  expect(() => readTable(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0))).toThrow('Save it as .xlsx');
  // An entry in the archive's directory has the method of packing at byte 10, and the unpacked size at byte 24.
  const huge = Buffer.from(bytes);
  huge.writeUInt16LE(0, huge.indexOf('PK\x01\x02') + 10);
  huge.writeUInt32LE(LIMITS.tableBytes + 1, huge.indexOf('PK\x01\x02') + 24);
  await expect(read(huge)).rejects.toThrow('past the limit');
});
