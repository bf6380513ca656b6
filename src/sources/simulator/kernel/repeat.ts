import type { Process, Rest, Scheduler } from './scheduler.ts';

/** A step that repeats other steps. */
export function repeated<Worker>(
  scheduler: Scheduler,
  times: number,
  body: readonly ((worker: Worker) => Rest)[],
): (worker: Worker) => Process {
  return function* (worker) {
    for (let round = 0; round < times; round++) {
      const startedAt = scheduler.now;
      for (const step of body) yield* step(worker) ?? [];
      // Yield, so that the scheduler can detect a loop that takes no time.
      if (scheduler.now === startedAt) yield 0;
    }
  };
}
