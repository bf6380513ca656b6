import { largest, mostOf, sumOf } from '../../../base/totals.ts';
import { type Facts, isRecent, PAST_SECONDS, type WorkingThread } from './facts.ts';

type Wait = Facts['pastWaits'][number];

/** A holder that itself waited this share as long as those behind it only passed the wait on. */
const PASSED_ON_SHARE = 0.5;

/** The lock waits that ended lately behind one plan. */
export interface Obstruction {
  readonly plan: string;
  readonly waits: readonly Wait[];
  /** The thread that they timed out behind, if it is still in the same unit of work. */
  readonly holder: WorkingThread | undefined;
  /** The plan has let go for good, and all that can be left is a backlog. */
  readonly isOver: boolean;
}

function longest(waits: readonly Wait[]): number {
  return mostOf(waits, ({ lockWait }) => lockWait);
}

/** How many were waiting on average, by Little's law. */
export function meanWaiting(waits: readonly Wait[]): number {
  return sumOf(waits, ({ lockWait }) => lockWait) / PAST_SECONDS;
}

function rootOf(plan: string, waits: readonly Wait[], seen: readonly string[] = []): string {
  const own = waits.filter((wait) => wait.plan === plan && ![plan, ...seen].includes(wait.holderPlan ?? plan));
  const worst = largest(own, ({ lockWait }) => lockWait);
  const caused = longest(waits.filter(({ holderPlan }) => holderPlan === plan));
  if (!worst?.holderPlan || (worst.lockWait ?? 0) < PASSED_ON_SHARE * caused) return plan;
  return rootOf(worst.holderPlan, waits, [...seen, plan]);
}

/**
 * Whether a plan has let go and got in the way again. Behind a single holder, all that were granted the lock were there
 * together. The pattern is taken to be over once it has been absent for longer than it was seen.
 */
function recurs(waits: readonly Wait[], nowMs: number): boolean {
  const granted = waits.filter(({ reason }) => reason === 'NORMAL');
  const ends = granted.map(({ endTime }) => endTime ?? 0);
  const starts = granted.map(({ endTime, elapsed }) => (endTime ?? 0) - 1000 * (elapsed ?? 0));
  const lastEnd = Math.max(...ends);
  return Math.max(...starts) > Math.min(...ends) && nowMs - lastEnd < lastEnd - Math.min(...starts);
}

/** An instant can fall between two waits: just after a timeout, or between two runs of the job that holds the lock. */
export function obstructions(facts: Facts, threads: readonly WorkingThread[]): Obstruction[] {
  const { nowMs } = facts;
  const all = facts.pastWaits.filter(({ endTime }) => isRecent(facts, endTime, PAST_SECONDS));
  const holders = new Set(all.flatMap(({ holderPlan }) => holderPlan || []));
  const roots = new Map<unknown, string>([...holders].map((plan) => [plan, rootOf(plan, all)]));
  return [...new Set(roots.values())].map((plan) => {
    const direct = all.filter(({ holderPlan }) => holderPlan === plan);
    const timeout = direct.find(({ reason, endTime }) => reason === 'TIMEOUT' && isRecent(facts, endTime));
    const holder = threads.find(
      (thread) =>
        timeout &&
        thread.plan === plan &&
        !thread.blockers &&
        1000 * (thread.unitOfWorkAge ?? 0) > nowMs - (timeout.endTime ?? 0),
    );
    const waits = all.filter(({ holderPlan }) => roots.get(holderPlan) === plan);
    return { plan, waits, holder, isOver: !holder && !recurs(direct, nowMs) };
  });
}

/** Whether a thread has spent its time waiting for locks, as others of its plan have behind this other plan. */
export function wasBehind({ plan, waits }: Obstruction, thread: WorkingThread): boolean {
  return (
    plan !== thread.plan &&
    (thread.lockTime ?? 0) >= PASSED_ON_SHARE * (thread.elapsed ?? 0) &&
    waits.some((wait) => wait.plan === thread.plan && wait.holderPlan === plan)
  );
}
