import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventQueue } from '../../../src/sources/simulator/kernel/event-queue.ts';
import { NumberMap } from '../../../src/sources/simulator/kernel/number-map.ts';
import { Scheduler } from '../../../src/sources/simulator/kernel/scheduler.ts';
import { Processors } from '../../../src/sources/simulator/machine/processors.ts';

const SEEDED = { seed: 1, numRuns: 200 };
const many = (item) => fc.array(item, { maxLength: 400, size: 'max' });

test('a NumberMap holds what a Map would, also for the keys of rows, which outgrow 32 bits', () => {
  const key = fc.tuple(fc.nat(40), fc.constantFrom(1, 256, 2 ** 32)).map(([number, scale]) => number * scale);
  fc.assert(
    fc.property(many(fc.tuple(fc.boolean(), key)), (changes) => {
      const [ours, theirs] = [new NumberMap(), new Map()];
      for (const [at, [adds, changed]] of changes.entries()) {
        for (const map of [ours, theirs]) {
          if (adds) map.set(changed, { at });
          else map.delete(changed);
        }
      }
      expect(changes.map(([, each]) => ours.get(each))).toEqual(changes.map(([, each]) => theirs.get(each)));
      expect([ours.size, ours.values().length]).toEqual([theirs.size, theirs.size]);
    }),
    SEEDED,
  );
});

test('a NumberMap that was large works on after it has emptied', () => {
  const map = new NumberMap();
  const keys = Array.from({ length: 5000 }, (_, page) => page * 256);
  for (const key of keys) map.set(key, { key });
  expect(keys.filter((key) => map.get(key)?.key !== key)).toEqual([]);
  for (const key of keys) map.delete(key);
  map.set(7, { key: 7 });
  expect(map.values()).toEqual([{ key: 7 }]);
});

test('the first event is the earliest, and of those the first in order, whatever was guessed of it', () => {
  const change = fc.record({
    time: fc.nat(20),
    rank: fc.nat(1),
    soon: fc.boolean(),
    removes: fc.constantFrom(-1, -1, -1, 0, 3, 15),
  });
  fc.assert(
    fc.property(many(change), (changes) => {
      const queue = new EventQueue();
      const sorted = [];
      for (const [index, { time, rank, soon, removes }] of changes.entries()) {
        if (removes >= 0) for (const event of sorted.splice(removes, 1)) queue.remove(event);
        else {
          sorted.push({ slot: -1, later: undefined, time, order: 1000 * rank + index, fire() {} });
          queue.add(sorted.at(-1), soon);
          sorted.sort((a, b) => a.time - b.time || a.order - b.order);
        }
        expect([queue.first?.order, queue.firstTime]).toEqual([sorted[0]?.order, sorted[0]?.time ?? Infinity]);
      }
    }),
    SEEDED,
  );
});

test('a task whose wait ends at the time of an earlier timer goes on after it', () => {
  const scheduler = new Scheduler();
  const told = [];
  scheduler.after(10, () => told.push('timer'));
  scheduler.spawn(function* () {
    yield 10;
    told.push('task');
  });
  scheduler.runUntil(20);
  expect(told).toEqual(['timer', 'task']);
});

test('bursts end at the same times, and an observer sees the same, whether or not they are used at once', () => {
  const story = (programs, atOnce) => {
    const scheduler = new Scheduler();
    const cpu = new Processors(scheduler, 2);
    const told = [];
    for (const [id, steps] of programs.entries()) {
      scheduler.spawn(function* (task) {
        const user = { task, cpuQueued() {}, cpuDispatched: () => told.push(['begun', id, scheduler.now]) };
        for (const [think, burst] of steps) {
          yield think;
          if (!(atOnce && cpu.useAtOnce(user, burst))) yield* cpu.use(user, burst);
          told.push(['ended', id, scheduler.now]);
        }
      });
    }
    scheduler.observe(0, 50, () => told.push(['seen', cpu.busyMicros]));
    for (let until = 33; until < 2000; until += 33) {
      scheduler.runUntil(until);
      told.push(['asked', scheduler.now, cpu.busyMicros]);
    }
    return told;
  };
  fc.assert(
    fc.property(fc.array(fc.array(fc.tuple(fc.nat(60), fc.nat(20))), { maxLength: 6 }), (programs) => {
      expect(story(programs, true)).toEqual(story(programs, false));
    }),
    SEEDED,
  );
});
