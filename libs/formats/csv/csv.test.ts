import { expect, test } from '@jest/globals';
import { range } from '#libs/core/statistics.js';
import { read, table } from '../../../test/formats/files.js';
import { planted, scaled } from '../../../test/formats/planted.js';
import { SAVINGS } from '../../../test/formats/saved-tables.js';

const NAMES = ['Fz', 'Cz', 'Schläfe'];
const ROWS = scaled(planted(), 0.25);
const sfreq = 256;

function csv(header: string | null, margin?: (at: number) => string | number, rows = ROWS) {
  const lines = rows[0].map((_, at) => [
    ...(margin ? [margin(at)] : []),
    ...rows.map((row) => row[at]),
  ]);
  return `${[...(header === null ? [] : [header]), ...lines].join('\n')}\n`;
}

const clean = csv(String(NAMES));

test.each(SAVINGS)('samples with %s', async (_, save) => {
  expect(await read({ a: save(clean) }, { sfreq })).toMatchObject({ rows: ROWS, names: NAMES });
});

test.each([
  ['no header', csv(null)],
  ['no header, and spaces between', csv(null).replaceAll(',', '   ')],
  ['no header, and a time column', csv(null, (at) => at / sfreq)],
  ["pandas's numbers for headings", csv(',0,1,2', (at) => at)],
  ["NumPy's comment for a header", csv('# a,b,c')],
  ["R's row names", csv('a,b,c', (at) => `"${at + 1}"`)],
  ['a counter in another language', csv('Zeile,a,b,c', (at) => at + 1)],
  ['a column of text', csv('note,a,b,c', (at) => (at % 9 ? '' : 'blink'))],
])('samples with %s', async (_, text) => {
  expect((await read({ a: text }, { sfreq })).rows).toEqual(ROWS);
});

test.each([
  ['Time', (at: number) => (at / sfreq).toFixed(4)],
  ['time (ms)', (at: number) => (1000 * at) / sfreq],
  [' TIMESTAMP ', (at: number) => (1.7e9 + at / sfreq).toFixed(6)],
])('the column %j gives the rate', async (heading, timeOf) => {
  expect(await read({ a: csv(`${heading},${NAMES}`, timeOf) })).toMatchObject({
    sfreq,
    rows: ROWS,
    boundaries: [],
  });
});

test('a jump in time is a boundary, and time starting again makes epochs', async () => {
  const gap = await read({ a: csv('time,a,b,c', (at) => (at + (at < 15 ? 0 : 3)) / sfreq) });
  expect(gap).toMatchObject({ sfreq, boundaries: [15] });
  const long = csv(
    'time,condition,a,b,c',
    (at) => `${((at % 20) - 4) / sfreq},${at < 20 ? 'A' : 'B'}`,
  );
  expect(await read({ a: long })).toMatchObject({
    nEpochs: 2,
    tmin: -4 / sfreq,
    rows: ROWS,
    trials: [{ name: 'condition', values: ['A', 'B'] }],
  });
});

test('units come from headings or from a row of their own, and n/a is NaN', async () => {
  for (const header of ['a (mV),b [mV],c (mV)', 'a,b,c\nmV,mV,mV']) {
    const { names, rows } = await read(
      { a: `${header}\n1000,n/a,\n2000,0,0\n3000,0,0\n` },
      { sfreq },
    );
    expect({ names, rows }).toEqual({
      names: ['a', 'b', 'c'],
      rows: [
        [1, 2, 3],
        [NaN, 0, 0],
        [NaN, 0, 0],
      ],
    });
  }
});

test.each([
  ['a row of dashes', 'a,b,c\n-,-,-\n1,2,3\n4,5,6\n7,8,9\n'],
  ['a delimiter after the values only', 'a,b,c\n1,2,3,\n4,5,6,\n7,8,9,\n'],
  ['a first row of NaN', 'a,b,c\nNaN,NaN,NaN\n4,5,6\n7,8,9\n'],
])('names keep to their columns with %s', async (_, text) => {
  expect(await read({ a: text }, { sfreq })).toMatchObject({ names: ['a', 'b', 'c'], nSamples: 3 });
});

test('a trigger column gives events', async () => {
  const { types, marks } = await read(
    { a: csv('Trigger (uV),a,b,c', (at) => (at === 10 ? 4 : 0)) },
    { sfreq: 100 },
  );
  expect([types[0], marks]).toEqual(['stim', [[0.1, '4']]]);
});

test('a row per channel, on request', async () => {
  const text = [['Time', ...range(40)], ...ROWS.map((row, at) => [NAMES[at], ...row])].join('\n');
  expect(await read({ a: text }, { sfreq, layout: 'channels x time' })).toMatchObject({
    rows: ROWS,
    names: NAMES,
  });
});

test.each(['\r\n', '\r'])('a table longer than a block, with %j', async (end) => {
  const rows = scaled(planted(3, 70_000), 0.125);
  const found = await read({ a: csv('a,b,c', undefined, rows).replaceAll('\n', end) }, { sfreq });
  expect(String(found.rows)).toBe(String(rows));
  expect(found.codes).toEqual([]);
});

test.each([
  [`${clean}1,2`, { sfreq }, 'line 42: 2 cells'],
  [`${clean}1,oops,3\n`, { sfreq }, 'line 42, column 2: "oops"'],
  [clean.replace('-25,', '2 5,'), { sfreq }, 'line 2, column 1'],
  [clean.replace('-25,', '#DIV/0!,'), { sfreq }, 'line 2, column 1'],
  [clean, {}, '"sfreq"'],
  [csv('time,a,b,c', (at) => 4 * at), {}, 'in no stated unit'],
  [csv('time,a,b,c', (at) => at / 100), { sfreq }, 'does not fit an sfreq of 256'],
])('refusal %#', async (text, options, words) => {
  await expect(read({ a: text }, options)).rejects.toThrow(words);
});

test('trials of unequal length each get an event at their time zero', async () => {
  const trialOf = (at: number) => (at < 12 ? [0, at] : at < 25 ? [1, at - 12] : [2, at - 25]);
  const text = csv('time,epoch,condition,a,b,c', (at) => {
    const [epoch, sample] = trialOf(at);
    return `${(sample - 4) / 100},${epoch},${'AAB'[epoch]}`;
  });
  expect(await read({ a: text })).toMatchObject({
    boundaries: [12, 25],
    marks: [
      [0.04, 'A'],
      [0.16, 'A'],
      [0.29, 'B'],
    ],
    codes: ['unequal-trials'],
  });
});

test('trials that start at different times are no epochs, and a missing time is filled', async () => {
  const shifted = csv('time,a,b,c', (at) => (at < 20 ? at - 4 : at - 28) / 100);
  expect((await read({ a: shifted })).marks).toEqual([
    [0.04, 'trial'],
    [0.28, 'trial'],
  ]);
  const missing = csv('time,a,b,c', (at) => (at === 0 ? 'NaN' : ((at % 20) - 4) / 100));
  expect(await read({ a: missing })).toMatchObject({ nEpochs: 2, tmin: expect.closeTo(-0.04, 9) });
});

test('the onsets of an events table run on through a jump in time, and its samples do not', async () => {
  const a = csv('time,a,b,c', (at) => 50 + at / 100 + (at < 20 ? 0 : 3));
  for (const events of ['onset,label\n3.25,go\n', 'sample,label\n25,go\n']) {
    expect((await read({ a }, { events: table(events) })).marks).toEqual([[0.25, 'go']]);
  }
});
