import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scheduler } from '../../../src/sources/simulator/kernel/scheduler.ts';
import { conflict, LEVELS } from '../../../src/sources/simulator/locks/levels.ts';
import { LockSpace } from '../../../src/sources/simulator/locks/lock.ts';
import { LockTable } from '../../../src/sources/simulator/locks/lock-table.ts';

const NAMES = ['IS', 'IX', 'S', 'U', 'SIX', 'X'];
/** The textbook matrix for hierarchical locks, in the order of NAMES. */
const GRANTED_TOGETHER = { IS: 'yyyyy-', IX: 'yy----', S: 'y-yy--', U: 'y-y---', SIX: 'y-----', X: '------' };
const compatible = (a, b) => GRANTED_TOGETHER[a][NAMES.indexOf(b)] === 'y';

/** Runs programs of lock requests and pauses to their end, and reports what each came to. */
function play(programs, { deadlockMicros, timeoutMicros = Number.POSITIVE_INFINITY, check = () => {} } = {}) {
  const scheduler = new Scheduler();
  const table = new LockTable(scheduler, { deadlockMicros });
  const space = new LockSpace('DB.SPACE', 'DPAG', String);
  const outcomes = programs.map(() => 'lost');
  const grants = [];
  programs.forEach(({ start, steps }, serial) => {
    scheduler.spawn(function* (task) {
      const owner = { task, serial, grants: [], request: undefined, lockTimeoutMicros: timeoutMicros, rollbackCost: 0 };
      let outcome = 'finished';
      for (const { key, level, pause } of steps) {
        const verdict =
          table.ask(owner, space, key, LEVELS[level]) === 'must wait' ? yield* table.wait(owner) : 'granted';
        check(space);
        if (verdict !== 'granted') {
          outcome = verdict;
          break;
        }
        grants.push({ serial, level, at: scheduler.now });
        yield pause;
      }
      table.release(owner);
      check(space);
      outcomes[serial] = outcome;
    }, start);
  });
  scheduler.runUntil(1e9);
  return { outcomes, grants, table, space };
}

const step = fc.record({ key: fc.nat(3), level: fc.constantFrom(...NAMES), pause: fc.nat(50) });
const programs = fc.array(fc.record({ start: fc.nat(100), steps: fc.array(step, { minLength: 1, maxLength: 5 }) }), {
  minLength: 2,
  maxLength: 12,
});
const settings = fc.record({
  deadlockMicros: fc.constantFrom(undefined, 30),
  timeoutMicros: fc.constantFrom(undefined, 70),
});

test('levels conflict as the textbook says', () => {
  for (const a of NAMES)
    for (const b of NAMES) expect(conflict(LEVELS[a], LEVELS[b]), `${a} with ${b}`).toBe(!compatible(a, b));
});

test('incompatible locks are never held together', () => {
  const check = (space) => {
    for (const { holders } of space.locks.values()) {
      const clash = holders.find((a) => holders.some((b) => a !== b && !compatible(a.level.name, b.level.name)));
      expect(clash).toBeUndefined();
    }
  };
  fc.assert(
    fc.property(programs, settings, (all, options) => void play(all, { ...options, check })),
    { seed: 1, numRuns: 500 },
  );
});

test('no waiter is lost and every deadlock is broken, with or without timeouts', () => {
  let deadlocks = 0;
  fc.assert(
    fc.property(programs, settings, (all, options) => {
      const { outcomes, table, space } = play(all, options);
      deadlocks += outcomes.filter((outcome) => outcome === 'deadlock').length;
      expect(outcomes).not.toContain('lost');
      expect([table.waiting.size, space.locks.size]).toEqual([0, 0]);
    }),
    { seed: 2, numRuns: 2000 },
  );
  expect(deadlocks).toBeGreaterThan(100);
});

test('programs that lock in one order and never promote have no victims', () => {
  const ordered = ({ start, steps }) => ({ start, steps: steps.map((each, key) => ({ ...each, key })) });
  fc.assert(
    fc.property(
      programs,
      (all) => void expect(new Set(play(all.map(ordered)).outcomes)).toEqual(new Set(['finished'])),
    ),
    { seed: 3, numRuns: 500 },
  );
});

test('a reader does not pass a writer that waits', () => {
  const once = (start, level) => ({ start, steps: [{ key: 0, level, pause: 100 }] });
  expect(play([once(0, 'S'), once(1, 'X'), once(2, 'S')]).grants.map(({ serial, at }) => [serial, at])).toEqual([
    [0, 0],
    [1, 100],
    [2, 200],
  ]);
});

test('a promotion goes before a new request', () => {
  const reader = { start: 0, steps: [{ key: 0, level: 'S', pause: 100 }] };
  const promoter = {
    start: 0,
    steps: [
      { key: 0, level: 'S', pause: 10 },
      { key: 0, level: 'X', pause: 100 },
    ],
  };
  const writer = { start: 5, steps: [{ key: 0, level: 'X', pause: 1 }] };
  expect(
    play([reader, promoter, writer])
      .grants.slice(2)
      .map(({ serial, at }) => [serial, at]),
  ).toEqual([
    [1, 100],
    [2, 200],
  ]);
});
