import { excerpt } from '../../../base/excerpt.ts';
import { plural } from '../../../base/plural.ts';
import { groupedBy, largest, sumOf } from '../../../base/totals.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { type Facts, isRecent, PAST_SECONDS, RECENT_SECONDS, type WorkingRegion, type WorkingThread } from './facts.ts';
import { type Finding, type Findings, zoomToRegion } from './findings.ts';
import { meanWaiting, type Obstruction, obstructions, wasBehind } from './past-waits.ts';
import type { Trouble } from './resources.ts';

/** Shorter waits are the everyday cost of locking, unless there are many of them. */
const LONG_WAIT_SECONDS = 1;
const MANY_WAITERS = 4;
/** Behind Db2 threads that each soon let go, this many at an instant, or on average, are more than a passing burst. */
const CROWD = { now: 12, mean: 3 };
/** A holder whose unit of work is younger than this is not sitting on its locks, and may be slow for a reason. */
const YOUNG_SECONDS = 5;
const MANY_DEADLOCKS = 3;
const MANY_TIMEOUTS = 3;
/** Past lock waits explain a plan's time in Db2 when they are this share of it. */
const WAITING_SHARE = 0.3;

type Holder = WorkingThread | WorkingRegion;

function isThread(holder: Holder): holder is WorkingThread {
  return 'plan' in holder;
}

/** How long a thread has been in its unit of work, apart from its own waits for locks. */
function holdingTime({ unitOfWorkAge, lockTime }: WorkingThread): number {
  return (unitOfWorkAge ?? 0) - (lockTime ?? 0);
}

/** A utility that waits to drain an object holds back all who come after it, whom the root alone would let through. */
function drainsAmong(waiting: readonly Holder[]): string[] {
  const threads = waiting.filter(isThread);
  const utility = threads.find(({ status, connection }) => status === 'WAIT-CLAIMER' && connection === 'UTILITY');
  if (!utility) return [];
  const behind = threads.filter(({ status }) => status === 'WAIT-DRNLOCK').length;
  return [
    `Utility ${utility.corrid} waits to drain it, with ${plural(behind, 'thread')} behind the drain. DCMD TERM UTILITY(${utility.corrid}) ends that.`,
  ];
}

/** Follows every lock wait, in Db2 and in IMS, to whatever is at its root. */
export class LockRoots {
  /** On PostgreSQL, the backends that wait briefly, behind a holder that is not to blame. */
  readonly passing: WorkingThread[] = [];
  private readonly behind: ReadonlyMap<Holder, readonly Holder[]>;
  private readonly threads: ReadonlyMap<unknown, WorkingThread>;
  private readonly regionsByThread: ReadonlyMap<unknown, WorkingRegion>;
  private readonly blamed = new Map<Holder, Finding>();
  /** The deadlock findings, by the plans that are caught in them. */
  private readonly deadlocked = new Map<unknown, Finding>();
  /** What each plan has lately waited behind, and how much of it was waiting on average. */
  private readonly obstructed: { plan: unknown; finding: Finding; waiting: number }[] = [];

  constructor(
    private readonly facts: Facts,
    private readonly findings: Findings,
    private readonly trouble: Trouble,
  ) {
    this.threads = new Map([...facts.working, ...facts.inConflict].map((thread) => [thread.id, thread]));
    this.regionsByThread = new Map(
      facts.regions.filter(({ db2Thread }) => db2Thread).map((region) => [region.db2Thread, region]),
    );
    this.findDeadlocks();
    const waiters = [
      ...facts.inConflict.filter(({ blockers }) => blockers),
      ...facts.regions.filter(({ activity }) => activity === 'LOCK'),
    ];
    this.behind = groupedBy(waiters, (waiter) => this.rootOf(waiter));
    const { behind } = this;
    const past = obstructions(facts, [...this.threads.values()]);
    // When a holder lets go, those that waited for it go on to wait for each other.
    const convoys = new Map<Holder, Obstruction | undefined>(
      [...behind.keys()].map((root) => [root, isThread(root) ? past.find((each) => wasBehind(each, root)) : undefined]),
    );
    for (const [root, waiting] of behind) if (!convoys.get(root)) this.blame(root, waiting);
    const causes = new Map(past.map((obstruction) => [obstruction, this.blamePast(obstruction)]));
    for (const [root, waiting] of behind) {
      const obstruction = convoys.get(root);
      if (obstruction) this.blame(root, waiting, causes.get(obstruction));
    }
  }

  /** What holds a thread up, if anything does. */
  ofThread(thread: WorkingThread | undefined): Finding | undefined {
    const status = thread?.status ?? '';
    if (/^WAIT-(SYNC|ASYNC|LOG$|WRITE)|COMMIT/.test(status)) return this.trouble.db2Io;
    return status === 'WAIT-CPU' ? this.trouble.cpu : thread && this.blamed.get(thread);
  }

  /** What holds a region up, if anything does. */
  ofRegion(region: WorkingRegion): Finding | undefined {
    const { trouble } = this;
    const { activity, volume, database, db2Thread } = region;
    if (trouble.loops.has(region)) return trouble.loops.get(region);
    if (activity === 'DB2') return this.blamed.get(region) ?? this.ofThread(this.threads.get(db2Thread));
    if (activity === 'IO') return trouble.volumes.get(volume ?? '') ?? trouble.databases.get(database ?? '');
    if (activity === 'PAGING') return trouble.paging;
    return activity?.startsWith('CPU') ? trouble.cpu : this.blamed.get(region);
  }

  /** The finding for a region that is in the way of others by what it holds. */
  heldBy({ name, psb, transaction, sinceSync, uncommitted, activity, status }: WorkingRegion): Finding {
    return this.findings.of({
      cause: 'lock',
      subject: name ?? '',
      headline: `Region ${name}, running ${transaction || psb}, is blocking other work.`,
      evidence: [
        `Its last sync point was ${shortDuration(sinceSync ?? 0)} ago. It has ${plural(uncommitted ?? 0, 'change')} uncommitted, and is ${activity === 'OTHER' ? 'waiting outside IMS' : status}.`,
      ],
      see: 'CONF, RGNA',
      cure: `ICMD /STOP REGION ${name} ABDUMP`,
      zoom: zoomToRegion(name),
    });
  }

  /** Notes what holds some regions up, for the queues behind them. */
  explain(regions: readonly WorkingRegion[], finding: Finding): void {
    for (const region of regions) this.blamed.set(region, finding);
  }

  private blockerOf(holder: Holder): Holder | undefined {
    if (isThread(holder)) {
      const region = this.regionsByThread.get(holder.id);
      if (!holder.blockers) return region?.activity === 'LOCK' ? region : undefined;
      return largest(
        holder.blockers.split(',').flatMap((id) => this.threads.get(id) ?? []),
        ({ unitOfWorkAge }) => unitOfWorkAge,
      );
    }
    if (!('activity' in holder)) return undefined;
    if (holder.activity === 'LOCK') return this.facts.regions.find(({ name }) => name === holder.blocker);
    const thread = this.threads.get(holder.db2Thread);
    return thread?.blockers ? thread : undefined;
  }

  private rootOf(waiter: Holder): Holder {
    const seen = new Set([waiter]);
    let root = waiter;
    for (let next = this.blockerOf(root); next && !seen.has(next); next = this.blockerOf(root)) {
      seen.add(next);
      root = next;
    }
    return root;
  }

  private blame(root: Holder, waiting: readonly Holder[], known?: Finding): void {
    const longest = largest(waiting, ({ lockWait }) => lockWait);
    const waited = longest?.lockWait ?? 0;
    const isPassing = isThread(root) && holdingTime(root) < LONG_WAIT_SECONDS;
    if (this.facts.isPostgres && isPassing && waited < LONG_WAIT_SECONDS) {
      this.passing.push(...waiting.filter(isThread));
      return;
    }
    const isDoubtful = isPassing && !this.facts.isPostgres && waited < YOUNG_SECONDS && waiting.length < CROWD.now;
    const matters = waited >= LONG_WAIT_SECONDS || waiting.length >= MANY_WAITERS;
    const finding = known ?? this.causeOf(root, matters, isDoubtful);
    if (!finding || !longest) return;
    finding.isDoubtful &&= isDoubtful || !matters;
    const resource = isThread(longest) ? longest.waitResource : 'resource' in longest && longest.resource;
    const who = isThread(longest) ? (this.facts.isPostgres ? 'backend' : 'thread') : 'region';
    if (finding.evidence.length < 4)
      finding.evidence.push(
        `${plural(waiting.length, who)} behind it, the longest for ${shortDuration(longest.lockWait ?? 0)}, on ${resource}.`,
      );
    finding.evidence.push(...drainsAmong(waiting));
    finding.delayed += waiting.length;
    for (const waiter of waiting) this.blamed.set(waiter, finding);
  }

  private blamePast({ plan, waits, holder, isOver }: Obstruction): Finding | undefined {
    const { cpu, paging, volumes, databases, loops } = this.trouble;
    // Where a resource is in trouble, locks are held longer because of it.
    const slowed = (cpu && !cpu.isDoubtful) || paging || volumes.size + databases.size + loops.size > 0;
    if (this.deadlocked.has(plan) || (slowed && (holder?.unitOfWorkAge ?? 0) < YOUNG_SECONDS)) return undefined;
    const timeouts = waits.filter(({ reason }) => reason === 'TIMEOUT').length;
    // By time and not by number: a long hold is followed by many short waits, as its convoy clears.
    const longWaits = waits.filter(({ lockWait }) => (lockWait ?? 0) >= LONG_WAIT_SECONDS);
    const isBrief = meanWaiting(longWaits) < meanWaiting(waits) / 2;
    const finding =
      (holder && this.causeOf(holder, true, false)) ??
      this.findings.of({
        cause: 'lock',
        subject: plan,
        headline: `Plan ${plan} ${isOver ? 'released its locks, and left a backlog' : 'keeps blocking other work'}.`,
        evidence: [],
        see: 'LTRE, XLOK',
        cure: isOver ? 'Wait for the queue to drain.' : 'Have it commit sooner, or run it less often.',
        isDoubtful: isOver || (isBrief && timeouts === 0 && meanWaiting(waits) < CROWD.mean),
      });
    const longest = largest(waits, ({ lockWait }) => lockWait);
    finding.evidence.push(
      `${plural(waits.length, 'wait')} ended in the last ${PAST_SECONDS} seconds${timeouts ? `, ${timeouts} by timeout` : ''}, the longest after ${shortDuration(longest?.lockWait ?? 0)}, on ${longest?.waitResource}.`,
    );
    if (holder ? timeouts >= MANY_TIMEOUTS : !isOver)
      finding.delayed = Math.max(finding.delayed, meanWaiting(waits), Number(timeouts >= MANY_TIMEOUTS));
    for (const victim of new Set(waits.map((wait) => wait.plan)))
      this.obstructed.push({
        plan: victim,
        finding,
        waiting: meanWaiting(waits.filter((wait) => wait.plan === victim)),
      });
    return finding;
  }

  private causeOf(root: Holder, matters: boolean, isDoubtful: boolean): Finding | undefined {
    const thread = isThread(root) ? root : undefined;
    const region = 'activity' in root ? root : this.regionsByThread.get(thread?.id);
    const age = thread ? holdingTime(thread) : (region?.sinceSync ?? 0);
    const young = age < YOUNG_SECONDS;
    const slowedBy = young
      ? (this.deadlocked.get(thread?.plan) ?? (region ? this.ofRegion(region) : this.ofThread(thread)))
      : region && this.trouble.loops.get(region);
    if (slowedBy || !matters) return slowedBy;
    return thread ? this.heldByThread(thread, isDoubtful) : region && this.heldBy(region);
  }

  private heldByThread(thread: WorkingThread, isDoubtful: boolean): Finding {
    const { id, plan, corrid, jobName, status, connection, unitOfWorkAge, uncommittedUpdates } = thread;
    const { isPostgres, blockersSql } = this.facts;
    const subject = (isPostgres ? corrid : plan) ?? '';
    const who = isPostgres
      ? `PID ${corrid} (${plan})`
      : `${connection === 'UTILITY' ? 'Utility' : 'Plan'} ${plan} (${jobName ?? corrid})`;
    const escalated = (thread.escalationsToExclusive ?? 0) + (thread.escalationsToShared ?? 0) > 0;
    const waiters = this.behind.get(thread)?.length;
    const blocked = waiters ? plural(waiters, isPostgres ? 'session' : 'waiter') : 'other work';
    const sql = blockersSql.find((each) => each.id === id)?.sql;
    const open = `It is ${status}, ${shortDuration(unitOfWorkAge ?? 0)} into its ${isPostgres ? 'transaction' : 'unit of work'}`;
    const cure = isPostgres
      ? 'Have it commit, or zoom here and choose K to terminate it.'
      : connection === 'UTILITY'
        ? `Let it finish, or DCMD TERM UTILITY(${corrid})`
        : 'Have it commit, or zoom here and choose P to cancel it.';
    return this.findings.of({
      cause: 'lock',
      subject,
      headline: `${who} ${escalated ? 'holds a whole table space, after a lock escalation' : `is blocking ${blocked}`}.`,
      evidence: [
        `${open}${uncommittedUpdates ? `, with ${plural(uncommittedUpdates, 'update')} uncommitted` : ''}.`,
        ...(sql ? [`SQL: ${excerpt(sql, 140)}`] : []),
      ],
      see: 'LTRE, XLOK',
      cure: status === 'IN-ABORT' ? 'It is rolling back, and lets go when that is done.' : cure,
      zoom: { kind: 'THREAD', id: id ?? '', name: plan ?? '' },
      isDoubtful,
    });
  }

  /** A run of deadlocks is charged to the plan that was most often in the victims' way. */
  private findDeadlocks(): void {
    const { facts } = this;
    const deadlocks = facts.refusals.filter(({ kind, time }) => kind === 'DEADLOCK' && isRecent(facts, time));
    const plans = new Set(deadlocks.map(({ holderPlan }) => holderPlan));
    const plan = largest(plans, (each) => sumOf(deadlocks, ({ holderPlan }) => Number(holderPlan === each)));
    if (deadlocks.length < MANY_DEADLOCKS || !plan) return;
    const victims = [...new Set(deadlocks.map((deadlock) => deadlock.plan))];
    const thread = largest(
      [...this.threads.values()].filter((each) => each.plan === plan),
      ({ elapsed }) => elapsed,
    );
    const finding = this.findings.of({
      cause: 'lock',
      subject: plan,
      headline: `Plan ${plan} keeps deadlocking with ${victims.join(' and ')}.`,
      evidence: [
        `${plural(deadlocks.length, 'deadlock')} in the last ${RECENT_SECONDS} seconds, the latest on ${deadlocks[0]?.object}.`,
      ],
      see: 'DCNS, XLOK',
      cure: 'They lock in opposite orders. Keep them apart. If it is a job, zoom here and choose P to cancel it.',
      zoom: thread?.id ? { kind: 'THREAD', id: thread.id, name: plan } : undefined,
    });
    finding.delayed += Math.max(1, sumOf(deadlocks, ({ waited }) => waited) / RECENT_SECONDS);
    for (const caught of [plan, ...victims]) this.deadlocked.set(caught, finding);
  }

  /** The deadlocks or past waits that explain why a plan has had so much work in Db2, though none of it waits now. */
  latelyInWayOf(plan: unknown, amount: number): Finding | undefined {
    const own = this.obstructed.filter((each) => each.plan === plan && each.waiting >= WAITING_SHARE * amount);
    return this.deadlocked.get(plan) ?? largest(own, ({ waiting }) => waiting)?.finding;
  }
}
