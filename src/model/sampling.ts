import { Refusal, SourceFailure } from '../base/errors.ts';
import { can, type Source } from './source.ts';

/** A sample that is later than this many intervals after the one before ends a gap. */
export const GAP_INTERVALS = 1.9;

/** Brings these tables up to date and calls `take`, unless the source is down. */
export async function sampleOnce(source: Source, tables: Iterable<string>, take: () => void): Promise<void> {
  try {
    await source.refresh(new Set(tables));
    take();
  } catch (error) {
    if (!(error instanceof SourceFailure || error instanceof Refusal)) throw error;
  }
}

/** Refreshes the tables and calls `take` each interval, unless the source is down or busy. Returns its canceller. */
export function sampleEvery(
  source: Source,
  intervalMs: number,
  tables: () => Iterable<string>,
  take: () => void,
): () => void {
  let busy = false;
  let stopped = false;
  const refreshAndTake = async (): Promise<void> => {
    busy = true;
    try {
      await sampleOnce(source, tables(), () => stopped || take());
    } finally {
      busy = false;
    }
  };
  const tick = (): void => {
    if (can(source, 'virtualClock')) {
      // Ticks of one instant run in subscription order. Resubscribing keeps this one behind collectors that started
      // later, so it sees what a user would.
      stop();
      stop = source.clock.every(intervalMs, tick);
      take();
    } else if (!busy) void refreshAndTake();
  };
  let stop = source.clock.every(intervalMs, tick);
  return () => {
    stopped = true;
    stop();
  };
}
