import fc from 'fast-check';
import { expect, test } from 'vitest';
import { baseOf, DamagedData, decodeRows, encodeRows } from '../../../src/files/row-codec.ts';
import { counter, duration, flag, ratio, sql, text } from '../../../src/model/field.ts';
import { maskLiterals, maskRows } from '../../../src/model/sql/literals.ts';
import { defineTable } from '../../../src/model/table.ts';

const table = defineTable({
  name: 'things',
  help: '',
  key: ['id'],
  fields: {
    id: text('', ''),
    sql: sql('', ''),
    on: flag('', ''),
    count: counter('', ''),
    time: duration('', ''),
    share: ratio('', ''),
  },
});

const orNothing = (value) => fc.oneof(value, value, fc.constantFrom(null, undefined));
const figure = orNothing(
  fc.oneof(
    fc.nat(3),
    fc.maxSafeInteger(),
    fc.nat().map((micros) => micros / 1e6),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
  ),
);
const rows = fc.array(
  fc.record({
    id: fc.constantFrom(...'abcdef'),
    sql: orNothing(fc.string({ unit: 'binary' })),
    on: orNothing(fc.boolean()),
    count: figure,
    time: figure,
    share: figure,
  }),
  { maxLength: 8 },
);

test('any rows come back exactly, alone and as differences from any others', () => {
  fc.assert(
    fc.property(rows, rows, (earlier, later) => {
      const base = decodeRows(table, encodeRows(table, earlier));
      const line = encodeRows(table, later, baseOf(table, earlier));
      expect(base).toEqual(earlier);
      expect(decodeRows(table, line, base)).toEqual(later);
      expect(line).not.toContain('\n');
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test.each(['', '{}', '[[1],0]', '[[0],[{}]]', '[[0]]', '[["a"]]'])('%j is damage, not rows', (line) => {
  expect(() => decodeRows(table, line)).toThrow(DamagedData);
});

test.each([
  ["UPDATE t1 SET a = 'it''s', b = -1.5e3 WHERE c2 = $1", 'UPDATE t1 SET a = ?, b = -? WHERE c2 = $1'],
  ["SELECT E'a\\'b', X'1F', $$it's$$, $q$ $$ $q$, .5, 0x1F", 'SELECT ?, X?, ?, ?, ?, ?'],
  ['SELECT "col 1\'s" FROM t -- card 4111\nWHERE a = :H /* pin 1 */', 'SELECT "col 1\'s" FROM t ?\nWHERE a = :H ?'],
  ['SELECT /* a */ b /* c /* d */ e */ FROM t', 'SELECT ? b ? FROM t'],
  ["INSERT INTO t VALUES ('cut sho", 'INSERT INTO t VALUES (?'],
])('masking %j', (sql, masked) => {
  expect(maskLiterals(sql)).toBe(masked);
});

test('masking finds SQL in any text, and leaves other numbers alone', () => {
  const ids = ['Update rate is 120', 'Plan 7 runs DELETE FROM t WHERE a = 5', "CALL pay('Ann')"];
  expect(
    maskRows(
      table,
      ids.map((id) => ({ id, sql: 'LOCK 1' })),
    ),
  ).toEqual([
    { id: 'Update rate is 120', sql: 'LOCK ?' },
    { id: 'Plan 7 runs DELETE FROM t WHERE a = ?', sql: 'LOCK ?' },
    { id: 'CALL pay(?)', sql: 'LOCK ?' },
  ]);
});
