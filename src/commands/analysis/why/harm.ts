// Which work is delayed or failing, and by how much. A diagnosis starts here.
import { sumOf } from '../../../base/totals.ts';
import { isSlower } from '../../../model/common/waits.ts';
import type { WaitGraph } from './graph.ts';
import { isJob, type Wait, type Work } from './work.ts';

/** Without a baseline to show it, work is harmed when this share of its time is abnormal, and this many seconds. */
const ABNORMAL = { share: 0.4, seconds: 1 };
/** Once there is trouble, a smaller share is enough for a further cause. */
const FURTHER_SHARE = 0.15;
/** Queues vary more than service does, so work that usually waits is allowed this much more, by its share of waits. */
const WAITING_ALLOWANCE = 2;
/** Failures matter from this many in the window: at one share of requests if they have risen, and at the other anyway. */
const FAILURES = { least: 3, risenShare: 0.02, timesUsual: 3, share: 0.1 };
/** A single burst of delay is over when the latest window has this share of it. */
const OVER_SHARE = 0.15;

export interface Harm {
  readonly work: Work;
  /** The added count in each wait. A failure counts as one for as long as it is recent. */
  readonly excess: readonly (readonly [Wait, number])[];
  readonly total: number;
}

function delaysOf(work: Work, graph: WaitGraph, share: number): (readonly [Wait, number])[] {
  const { waits, comparison, recent, latest, usual, bursts } = work;
  const waiting = sumOf(waits, (wait) => (/queue|lock/.test(graph.resourceOf(wait).kind) ? wait.usual : 0));
  if (isSlower(comparison, (WAITING_ALLOWANCE * waiting) / (usual || 1))) {
    const isOver =
      bursts <= 1 && recent > 2 * usual && Math.max(latest, work.now / 2) - usual < OVER_SHARE * (recent - usual);
    if (!isOver) return waits.map((wait) => [wait, wait.recent * graph.excessShare(wait)]);
  }
  const current = waits.filter((wait) => bursts > 1 || Math.max(wait.latest, wait.now) >= OVER_SHARE * wait.recent);
  const abnormal = current.map((wait) => [wait, wait.recent * graph.abnormalShare(wait)] as const);
  const total = sumOf(abnormal, ([, count]) => count);
  // A queue that was always too long comes and goes, so it is judged over the long term too.
  const chronic = sumOf(current, (wait) =>
    wait.usual >= wait.longTerm / 2 ? wait.longTerm * graph.abnormalShare(wait) : 0,
  );
  const isHarmed = total >= share * recent || (chronic > 0 && chronic >= share * work.longTerm);
  return isHarmed && total * comparison.seconds >= ABNORMAL.seconds ? abnormal : [];
}

function failuresOf({ failures, comparison: { seconds, rate } }: Work): (readonly [Wait, number])[] {
  const [recent, usual] = [sumOf(failures, (each) => each.recent), sumOf(failures, (each) => each.usual)];
  const isOver = sumOf(failures, ({ latest }) => latest) === 0 && recent * seconds >= 3 * FAILURES.least;
  const least = rate * (recent > FAILURES.timesUsual * usual ? FAILURES.risenShare : FAILURES.share);
  if (isOver || recent < least || Math.round(recent * seconds) < FAILURES.least) return [];
  return failures.map((failure) => [failure, failure.recent * seconds]);
}

function harmsAt(graph: WaitGraph, share: number): Harm[] {
  return graph.works.flatMap((work) => {
    const excess = [...delaysOf(work, graph, share), ...failuresOf(work)];
    const total = sumOf(excess, ([, count]) => count);
    return total > 0 ? { work, excess, total } : [];
  });
}

export function harmsIn(graph: WaitGraph): Harm[] {
  const harms = harmsAt(graph, ABNORMAL.share);
  return harms.some(({ work }) => !isJob(work)) ? harmsAt(graph, FURTHER_SHARE) : harms;
}
