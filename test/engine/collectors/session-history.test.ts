import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answersFrom } from '../../../src/engine/collectors/ash/answers.ts';
import { SampleFile } from '../../../src/engine/collectors/ash/file.ts';
import { SampleStore } from '../../../src/engine/collectors/ash/store.ts';
import { SqliteDatabase } from '../../../src/files/database.ts';
import { rootBlockerOf } from '../../../src/model/common/ash.ts';
import { scratch } from '../../support/folders.ts';

const START = Date.UTC(2026, 0, 5) / 1000;
const DAY = 86_400;

function load(store, from, to, by = 'wait') {
  const [{ select }] = answersFrom(
    () => ({ store }),
    () => store.end * 1000,
  );
  const where = Object.entries({ by, from: (START + from) * 1000, to: (START + to) * 1000 });
  const rows = select(
    where.map(([field, value]) => ({ field, is: '=', value })),
    () => {},
  );
  return Object.fromEntries(rows.map(({ name, seconds }) => [name, seconds]));
}

function opened(path) {
  const [file, store] = [new SampleFile(path), new SampleStore(30)];
  file.load('postgres', store);
  return { file, store };
}

test('any period of hours, minutes and seconds has the sum of its samples, after restarts too', () => {
  const path = join(scratch(), 'a.ila');
  const samples = Array.from({ length: 10_000 }, (_, second) => ({
    second,
    wait: `w${second % 7}`,
    count: 1 + (second % 5),
  })).filter(({ second }) => second % 11 !== 0);
  let { file, store } = opened(path);
  for (const { second, ...session } of samples) {
    store.add(START + second, [session]);
    if (second % 100 === 1 || second === 9998) file.save('postgres', store);
    if (second !== 5001 && second !== 9998) continue;
    file.close();
    ({ file, store } = opened(path));
  }
  file.close();
  fc.assert(
    fc.property(fc.nat(9990), fc.integer({ min: 1, max: 10_000 }), (from, length) => {
      const expected = {};
      for (const { second, wait, count } of samples)
        if (second >= from && second < from + length) expected[wait] = (expected[wait] ?? 0) + count;
      expect(load(store, from, from + length)).toEqual(expected);
    }),
  );
});

test('seconds are kept for a day, and minutes for 30', () => {
  const path = join(scratch(), 'a.ila');
  const { file, store } = opened(path);
  const after = (seconds) => {
    store.add(START + seconds, []);
    file.save('postgres', store);
    return load(store, 10, 20);
  };
  for (let second = 0; second < 120; second++) store.add(START + second, [{ wait: 'IO' }]);
  expect(after(DAY + 10)).toEqual({ IO: 10 });
  expect(after(30 * DAY + 10)).toEqual({ IO: 60 });
  expect(after(31 * DAY - 3600)).toEqual({});
  file.close();
  const again = opened(path);
  again.file.close();
  expect(again.store.closed.map(({ start }) => start - START)).toEqual([DAY, 30 * DAY]);
});

test('past the limit of an hour, the load keeps its wait and loses its statement', () => {
  const store = new SampleStore(1);
  const sessions = Array.from({ length: 41_000 }, (_, index) => ({ wait: 'IO', statement: `s${index}` }));
  store.add(START, sessions);
  expect(load(store, 0, 1)).toEqual({ IO: 41_000 });
  expect(store.open.dictionary().values).not.toContain('s40999');
});

test('a file of another kind or a later version is left as it is, with the reason', () => {
  const [other, later] = [join(scratch(), 'a.ila'), join(scratch(), 'b.ila')];
  writeFileSync(other, 'x'.repeat(5000));
  opened(later).file.close();
  const database = new SqliteDatabase(later);
  database.script('PRAGMA user_version = 2');
  database.close();
  for (const [path, reason] of [
    [other, 'is not an infoline session history file'],
    [later, 'of version 2'],
  ]) {
    const before = readFileSync(path);
    const { file, store } = opened(path);
    store.add(START, [{ wait: 'IO' }]);
    file.save('postgres', store);
    expect(file.problem).toContain(reason);
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

test('the root blocker is the end of the chain, and in a deadlock a member of the cycle', () => {
  const blockers = { a: 'b', b: 'c', d: 'b', x: 'y', y: 'x' };
  const roots = new Map();
  const found = [...'abdcxy'].map((waiter) => rootBlockerOf(waiter, (session) => blockers[session], roots));
  expect(found).toEqual(['c', 'c', 'c', undefined, 'y', 'x']);
});
