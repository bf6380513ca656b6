// Waits for something that other work holds until it commits.
import { plural } from '../../../base/plural.ts';
import { largest, sumOf } from '../../../base/totals.ts';
import type { WaitGraph } from './graph.ts';
import { linkOf } from './own-time.ts';
import { type Cause, type Link, type Path, type Resource, rootedAt, zoomToCommand } from './rules.ts';
import { amount, time, titleOf } from './text.ts';
import type { Wait, Work } from './work.ts';

/** Shorter waits are the everyday cost of locking, unless they are this many times the rest of a request's time. */
const LONG_WAIT_SECONDS = 1;
const TIMES_THE_REST = 3;
/** A job that has kept others waiting this long is not about to commit, however its own work is slowed. */
const LONG_HOLD_SECONDS = 5;
/** A holder passes the blame on if it is itself delayed for this share of the time that others wait for it. */
const DELAYED_SHARE = 0.5;
/** Or if it has itself waited behind other work for this share of that time. */
const CONVOY_SHARE = 0.25;
const LEAST_DEADLOCKS = 3;

export interface LockRule {
  /** The command that shows the waiters. */
  readonly panel: string;
  /** The state of a failure that is a deadlock. */
  readonly deadlock?: string;
  /** The subject of a finding that blames this holder. */
  subjectOf(holder: Work, wait: Wait): string;
  /** What a holder should change, if that is not to commit sooner. */
  advice?(holder: Work): string | undefined;
  /** More that the system's own tables show. */
  evidence?(wait: Wait, graph: WaitGraph): string[];
  culprits?(wait: Wait, graph: WaitGraph): NonNullable<Cause['culprits']>;
}

function locksOf({ waits }: Work, graph: WaitGraph): Wait[] {
  return waits.filter((wait) => graph.resourceOf(wait).kind === 'lock');
}

function abnormal(wait: Wait, graph: WaitGraph): number {
  // Work that has only just come behind a long hold will wait as long as the rest.
  const behind =
    wait.now > 0
      ? graph.waits.filter(({ holder, holderId }) => holder === wait.holder && holderId === wait.holderId)
      : [];
  if (behind.some(({ longest }) => longest >= LONG_WAIT_SECONDS)) return 1;
  const waiting = sumOf(locksOf(wait.work, graph), ({ longTerm }) => longTerm);
  const rest = sumOf(wait.work.waits, (each) =>
    /service|device/.test(graph.resourceOf(each).kind) ? each.longTerm : 0,
  );
  return Number(waiting > 0 && waiting >= TIMES_THE_REST * rest);
}

/** The holder's own delays, each weighted by how long others waited for it meanwhile. */
function delaysOfHolder(
  { holder, parts, longest, recent: total }: Wait,
  graph: WaitGraph,
): (readonly [Wait, number])[] {
  return parts.flatMap(({ holderState, holderSubject, recent }) => {
    const own = largest(
      holder?.waits.filter(({ state, subject }) => state === holderState && subject === holderSubject) ?? [],
      (wait) => wait.recent,
    );
    if (!own) return [];
    const { kind, isOutside } = graph.resourceOf(own);
    const isBrief = holder?.hasBaseline || longest < LONG_HOLD_SECONDS || isOutside;
    const passesOn =
      kind === 'stopped' || (kind === 'service' ? graph.abnormalShare(own) > 0 : kind !== 'lock' && isBrief);
    return passesOn ? [[own, (recent / total) * graph.excessShare(own)] as const] : [];
  });
}

/** When a holder lets go, those that waited for it go on to wait for each other. */
function convoyOf({ holder, longTerm }: Wait, graph: WaitGraph): Wait | undefined {
  const earlier =
    holder &&
    largest(
      locksOf(holder, graph).filter((wait) => wait.holder !== holder),
      (wait) => wait.longTerm - wait.usual,
    );
  return earlier && earlier.longTerm >= CONVOY_SHARE * longTerm ? earlier : undefined;
}

/** The deadlocks that the waiter or the holder of a lock has had on its object, or with the other. */
function deadlocksOf({ work, holder, object }: Wait, state: string | undefined, graph: WaitGraph): Wait[] {
  return graph.works
    .flatMap(({ failures }) => failures)
    .filter((failure) => {
      const involved = [failure.work, failure.holder].filter((each) => each === work || each === holder).length;
      return (
        failure.state === state &&
        (involved === 2 || (failure.object === object && [failure.work, failure.holder].includes(holder)))
      );
    });
}

/** Of two workloads that deadlock, the newer is blamed, or else the one that runs less often. */
function deadlockCause(rule: LockRule, wait: Wait, holder: Work, count: number, graph: WaitGraph): Cause {
  const { work } = wait;
  const [blamed, other] = work.comparison.usualRate < holder.comparison.usualRate ? [work, holder] : [holder, work];
  const who = graph.identify(blamed);
  return {
    ...who,
    cause: 'lock',
    subject: rule.subjectOf(blamed, { ...wait, holderId: undefined }),
    headline: `${blamed.name} keeps deadlocking with ${other === blamed ? 'itself' : other.name}.`,
    culprits: [...(who.culprits ?? []), other.name, wait.object],
    evidence: [
      `${plural(Math.round(count), 'deadlock')} in the last ${time(work.comparison.seconds)}, on ${wait.object}.`,
    ],
    see: `${rule.panel}, CONS`,
    cure: { ...who.cure, advice: `They lock in opposite orders, so keep them apart. ${who.cure.advice}` },
  };
}

function heldBy(rule: LockRule, wait: Wait, holder: Work, graph: WaitGraph): Cause {
  const who = graph.identify(holder, wait.holderId);
  const isHotSpot = holder === wait.work && wait.longest < LONG_HOLD_SECONDS && holder.comparison.rate > 0;
  const subject = rule.subjectOf(holder, wait);
  const isWaitedFor = graph.waits.some((each) => each.holder === holder && each.now > 0);
  const name = subject === holder.name ? titleOf(holder) : `${subject} (${holder.name})`;
  const timeouts = sumOf(
    graph.works.flatMap(({ failures }) => failures),
    (each) => (each.holder === holder ? each.recent : 0),
  );
  const { seconds } = holder.comparison;
  return {
    ...who,
    cause: 'lock',
    subject,
    headline: isHotSpot
      ? `Requests of ${name} queue for the same lock in ${wait.object}.`
      : `${name} ${isWaitedFor ? 'is blocking other work' : 'blocked other work in the last 30 seconds'}.`,
    culprits: [...(who.culprits ?? []), ...(rule.culprits?.(wait, graph) ?? []), wait.object],
    evidence: [
      ...(who.evidence ?? []),
      ...(timeouts > 0
        ? [`${plural(Math.round(timeouts * seconds), 'wait')} behind it failed in the last ${time(seconds)}.`]
        : []),
      ...(rule.evidence?.(wait, graph) ?? []),
    ],
    see: rule.panel,
    cure: isHotSpot
      ? { advice: 'Spread the work over more rows, or commit sooner after taking the lock.' }
      : { ...who.cure, advice: `${rule.advice?.(holder) ?? 'Have it commit sooner.'} ${who.cure.advice}` },
  };
}

function lockLink({ panel }: LockRule, wait: Wait, graph: WaitGraph): Link {
  const { work, state, recent, now, longest, object, holder } = wait;
  const where = `${object ? ` on ${object}` : ''}${holder ? `, behind ${holder.name}` : ''}`;
  const waiting = now > 0 ? `: ${amount(now)} waiting now, the longest for ${time(longest)}` : '';
  const text = wait.failed
    ? `${work.name} has ${amount(recent)} a second of ${state}${where}.`
    : linkOf(wait, graph, where + waiting).text;
  return { text, zoom: zoomToCommand(panel) };
}

/** A lock. Its root blocker is to blame, unless that is itself being delayed. */
export function lock(rule: LockRule): Resource {
  function trace(wait: Wait, graph: WaitGraph): readonly Path[] {
    const { holder } = wait;
    if (!holder) return [];
    const link = lockLink(rule, wait, graph);
    const deadlocks = deadlocksOf(wait, rule.deadlock, graph);
    const count = sumOf(deadlocks, ({ recent }) => recent) * holder.comparison.seconds;
    const worst = largest(deadlocks, (each) => each.recent * (each.holder === each.work ? 1e-3 : 1));
    if (worst?.holder && count >= LEAST_DEADLOCKS)
      return rootedAt(deadlockCause(rule, worst, worst.holder, count, graph), link);
    const timed = wait.failed ? locksOf(wait.work, graph).filter((each) => each.object === wait.object) : [];
    const delays = wait.failed ? timed.map((each) => [each, each.recent] as const) : delaysOfHolder(wait, graph);
    const convoy = wait.longest < LONG_HOLD_SECONDS || holder === wait.work ? convoyOf(wait, graph) : undefined;
    const isDelayed = wait.failed || sumOf(delays, ([, share]) => share) >= DELAYED_SHARE;
    const paths = isDelayed ? graph.follow(delays, link) : convoy ? graph.follow([[convoy, 1]]) : [];
    return paths.length > 0 ? paths : rootedAt(heldBy(rule, wait, holder, graph), link);
  }
  return { kind: 'lock', abnormal, trace };
}
