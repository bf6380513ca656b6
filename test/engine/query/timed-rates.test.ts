import { expect, test } from 'vitest';
import { RateWindow } from '../../../src/engine/query/rate-window.ts';
import { counter, perSecond, text } from '../../../src/model/field.ts';
import { defineTable, EPOCHS } from '../../../src/model/table.ts';

const fields = { id: text('', ''), calls: counter('', ''), other: counter('', ''), rate: perSecond('calls', '', '') };
const table = defineTable({ name: 'counters', help: '', key: ['id'], fields });

/** Returns a function that reports a reading, and gives the rates that then show. The clock is never needed. */
function timed(top) {
  const provider = { table, top, onReading: (listener) => Object.assign(provider, { listener }) };
  const rates = new RateWindow({}, [provider]);
  return (timeMs, rows, more) => {
    provider.rows = () => rows;
    provider.listener({ timeMs, rows, ...more });
    return rates.read(provider).rows.map(({ rate }) => rate);
  };
}

const row = (calls, more) => ({ id: 'a', calls, ...more });
const epochs = (...names) => ({ [EPOCHS]: new Set(names) });

test('a rate is N/A in the first second, and then covers at least the last 5 seconds', () => {
  const read = timed();
  expect([read(0, [row(0)]), read(500, [row(500)]), read(1000, [row(1000)])]).toEqual([[null], [null], [1000]]);
  expect([read(5000, [row(1000)]), read(6000, [row(1050)])]).toEqual([[200], [10]]);
});

test.each([
  ['the counter falls', row(500), row(100)],
  ['another counter falls', row(0, { other: 5 }), row(100, { other: 4 })],
  ['an epoch ends', row(0, epochs('x', 'y')), row(100, epochs('x'))],
  ['the connection is new', row(0), row(100), { connection: {}, startsAtZero: true }],
])('a rate starts again when %s', (_, before, after, more) => {
  const read = timed();
  read(0, [before]);
  expect(read(1000, [after], more)).toEqual([null]);
  expect(read(2000, [{ ...after, calls: 107 }], more)).toEqual([7]);
});

test('a new epoch is no reset, and a counter that was unknown was not zero', () => {
  const read = timed();
  read(0, [row(0, epochs('x')), { id: 'b' }]);
  expect(read(1000, [row(9, epochs('x', 'y')), { id: 'b', calls: 9 }])).toEqual([9, null]);
});

test.each([
  [true, 4],
  [false, null],
])('with startsAtZero %s, a new row has the rate %s', (startsAtZero, rate) => {
  const read = timed();
  read(0, []);
  expect(read(2000, [row(8)], { startsAtZero })).toEqual([rate]);
});

test('the top rows are chosen by the rates of all rows', () => {
  const read = timed({ by: ['rate'], count: 1 });
  read(0, [row(1000), row(0, { id: 'b' })]);
  expect(read(1000, [row(1001), row(30, { id: 'b' })])).toEqual([30]);
});
