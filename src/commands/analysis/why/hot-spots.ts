import { plural } from '../../../base/plural.ts';
import { largest, sumOf } from '../../../base/totals.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import type { Facts, SampledState, WorkingThread } from './facts.ts';
import type { Findings } from './findings.ts';

/** Brief lock waits matter when so many backends are in them on average, and this share of those at work. */
const HOT = { backends: 2, share: 0.3 };
/** Before the first sample, one instant must do. */
const HOT_AT_ONCE = 4;
const MOST_PLACES = 3;

/** What the backends wait for, the most wanted first. A wait for a transaction does not always say for which row. */
function placesOf(waiting: readonly WorkingThread[]): string[] {
  const places = waiting.flatMap(({ waitResource }) => waitResource || []);
  const named = places.filter((place) => !place.startsWith('transaction '));
  const count = (place: string): number => sumOf(named, (other) => Number(other === place));
  return [...new Set(named)].sort((a, b) => count(b) - count(a)).slice(0, MOST_PLACES);
}

/**
 * On PostgreSQL, locks that many transactions take in turn. No holder is to blame, and ending one would not help.
 * The subject is the wait event, since the rows and their holders change from one instant to the next.
 */
export function chargeHotSpot(
  { inConflict }: Facts,
  findings: Findings,
  work: readonly SampledState[],
  waiting: readonly WorkingThread[],
): void {
  const longest = largest(waiting, ({ lockWait }) => lockWait);
  if (!longest) return;
  const amountIn = (event: string): number =>
    sumOf(work, ({ state, amount }) => (state.startsWith(event) ? amount : 0));
  const total = amountIn('');
  const stuck = inConflict.filter(({ blockers }) => blockers).length - waiting.length;
  const amount = total > 0 ? amountIn('Lock:') - stuck : waiting.length;
  if (amount < (total > 0 ? Math.max(HOT.backends, HOT.share * total) : HOT_AT_ONCE)) return;
  const sampled = work.map(({ state }) => state).filter((state) => state.startsWith('Lock:'));
  const places = placesOf(waiting);
  findings.of({
    cause: 'lock',
    subject: largest(new Set(sampled), amountIn) ?? `Lock:${longest.waitType}`,
    headline: 'Many transactions queue for the same locks, and none holds them for long.',
    evidence: [
      ...(total > 0 ? [`${amount.toFixed(1)} backends of the ${total.toFixed(1)} at work wait, on average.`] : []),
      `${plural(waiting.length, 'backend')} waiting now, the longest for ${shortDuration(longest.lockWait ?? 0)}.`,
      ...(places.length > 0 ? [`Most wanted now: ${places.join(', ')}.`] : []),
    ],
    see: 'PDEX, XLOK',
    cure: 'Spread the work over more rows, or commit sooner after taking the lock. Ending a backend will not help.',
  }).delayed += amount;
}
