import { plural } from '../../../base/plural.ts';
import { groupedBy, largest, mostOf, sumOf } from '../../../base/totals.ts';
import { STATE_GROUPS, STATES } from '../../../model/ims/execution-states.ts';
import { roundUp } from '../../kit/layout/scale.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { type Facts, type Means, type SampledState, sampled, type WorkingRegion, type WorkingThread } from './facts.ts';
import { type Finding, type Findings, zoomToTransaction } from './findings.ts';
import type { LockRoots } from './locks.ts';
import type { Trouble } from './resources.ts';

/** Servers are full because of something else when it takes this share of their time. */
const HELD_UP_SHARE = 0.3;
/** The queues, in messages, that a moderate load hardly ever has: as a mean of the samples, and at one instant. */
const LONG_QUEUE = { mean: 3, now: 20 };
/** A message that has waited this long is not in a passing burst, and one that has waited less than that is in no queue. */
const WAITED_SECONDS = { long: 15, least: 0.1 };
/** How full regions are when they are short: lately, or else in the long term and steadily; and in the last seconds. */
const FULL = { lately: 0.9, longTerm: 0.85, steady: 0.75, now: 0.6 };
/** A cure makes a limit so many times as large. */
const ROOM = 4;
const REGION_WAITS: readonly unknown[] = [STATES.waitForMpp.name, STATES.waitForGu.name, STATES.waitForIfp.name];
const POOL_STATES = new Map([
  [STATES.psbPool.name, 'PSB'],
  [STATES.dmbPool.name, 'DMB'],
  [STATES.psbwPool.name, 'PSBW'],
]);

/** Some of the servers' time, and what wasted it, if anything did. */
type Use = readonly [cause: Finding | undefined, amount: number];

function heldUpBy(uses: readonly Use[]): Finding | undefined {
  const wasted = new Map<Finding, number>();
  for (const [cause, amount] of uses) if (cause) wasted.set(cause, (wasted.get(cause) ?? 0) + amount);
  const share = sumOf([...wasted.values()], Number) / sumOf(uses, ([, amount]) => amount);
  return share >= HELD_UP_SHARE ? largest(wasted, ([, amount]) => amount)?.[0] : undefined;
}

function isLongQueue(transactions: Facts['transactions']): boolean {
  const queued = sumOf(transactions, (each) => each.queued);
  const waited = mostOf(transactions, ({ oldest }) => oldest);
  if (queued >= LONG_QUEUE.now) return waited > WAITED_SECONDS.least;
  const processing = mostOf(transactions, ({ processingTime, completed }) => (processingTime ?? 0) / (completed || 1));
  return queued >= LONG_QUEUE.mean && waited > Math.max(WAITED_SECONDS.long, LONG_QUEUE.mean * processing);
}

/** Work that waits for a thread, a pool or a region. It is charged to whatever holds up those who have one. */
export class Queues {
  private threadQueue: Finding | undefined;
  private readonly poolQueues = new Map<string, Finding>();

  constructor(
    private readonly facts: Facts,
    private readonly findings: Findings,
    private readonly trouble: Trouble,
    private readonly locks: LockRoots,
    private readonly work: readonly SampledState[],
  ) {}

  charge(): void {
    this.forThreads();
    this.forPools();
    this.forRegions();
  }

  private forThreads(): void {
    const { facts } = this;
    const running = [...facts.working, ...facts.inConflict].filter(({ status }) => status !== 'WAIT-CTHREAD');
    const queue = (
      waiting: number | null | undefined,
      subject: string,
      limit: number | null | undefined,
      cure: (more: number) => string,
      holds: (thread: WorkingThread) => boolean,
    ): Finding | undefined => {
      if (!waiting || waiting < 2) return undefined;
      const finding =
        heldUpBy(running.filter(holds).map((thread) => [this.locks.ofThread(thread), 1])) ??
        this.findings.of({
          cause: 'threads',
          subject,
          headline: `The limit of ${subject}, ${limit} threads, is too low for the work.`,
          evidence: [],
          see: 'THDQ, DSYS',
          cure: cure(roundUp(ROOM * (limit || 1))),
        });
      finding.isDoubtful = false;
      finding.delayed += waiting;
      finding.evidence.push(`${plural(waiting, 'request')} queued for a thread at the limit of ${subject}.`);
      return finding;
    };
    const [{ threadsQueued, threadLimit } = {}] = facts.subsystem;
    const [ddf = {}] = facts.ddf;
    this.threadQueue = queue(
      threadsQueued,
      'CTHREAD',
      threadLimit,
      (more) => `DCMD SET SYSPARM CTHREAD(${more})`,
      ({ connection }) => connection !== 'DDF',
    );
    queue(
      ddf.waiting,
      'MAXDBAT',
      ddf.limit,
      (more) => `DCMD SET SYSPARM MAXDBAT(${more})`,
      ({ connection }) => connection === 'DDF',
    );
    for (const { region, entry, plan, limit, waiting } of facts.cicsEntries) {
      const own = (thread: WorkingThread): boolean =>
        thread.jobName === region && (entry === 'POOL' || thread.plan === plan);
      // A CICS transaction keeps its place in the entry while it waits for Db2 to give it a thread.
      if (this.threadQueue) this.threadQueue.delayed += waiting ?? 0;
      else
        queue(
          waiting,
          `${region} ${entry}`,
          limit,
          (more) => `OCMD F ${region},DSNC MODIFY TRAN ${entry} ${more}`,
          own,
        );
    }
  }

  private forPools(): void {
    const { regions, imsPools, transactions } = this.facts;
    for (const [state, pool] of POOL_STATES) {
      const { waiters, size, used } = imsPools.find((each) => each.pool === pool) ?? {};
      if (!waiters && !transactions.some(({ queueState, queued }) => queued && queueState === state)) continue;
      const holders = regions.filter(({ busy, activity }) => busy && activity !== 'POOL');
      const finding =
        heldUpBy(holders.map((region) => [this.ofRegion(region), 1])) ??
        this.findings.of({
          cause: 'pool',
          subject: pool,
          headline: `The ${pool} pool of IMS is too small.`,
          evidence: [],
          see: 'PDEX, ICMD /DISPLAY POOL',
          cure: `ICMD /CHANGE POOL ${pool} SIZE ${roundUp(ROOM * (size || 1))}`,
        });
      finding.isDoubtful = false;
      finding.delayed += waiters ?? 0;
      finding.evidence.push(
        `${plural(waiters ?? 0, 'region')} waiting for room in the ${pool} pool, with ${used}K of ${size}K in use.`,
      );
      this.poolQueues.set(state, finding);
    }
  }

  private ofRegion(region: WorkingRegion): Finding | undefined {
    if (region.db2Status === 'WAIT-CTHREAD') return this.threadQueue;
    return this.poolQueues.get(region.state ?? '') ?? this.locks.ofRegion(region);
  }

  /** What wastes the time that was sampled in one state. Where the state cannot say, the regions that are in it now do. */
  private ofSighting({ transaction, state, subject, amount }: SampledState): Finding | undefined {
    const { trouble, facts } = this;
    if (/^(CPU Wait|Using CPU)/.test(state) && trouble.cpu) return trouble.cpu;
    if (/ Page\b/.test(state)) return trouble.paging;
    if (trouble.databases.has(subject)) return trouble.databases.get(subject);
    const now = facts.regions.filter(
      (region) => region.busy && region.state === state && region.transaction === transaction,
    );
    const inDb2 = facts.states.some((each) => each.state === state && each.group === STATE_GROUPS.external);
    const plan = facts.transactions.find(({ code }) => code === transaction)?.plan;
    return (
      heldUpBy(now.map((region) => [this.ofRegion(region), 1])) ??
      (inDb2 ? (this.locks.latelyInWayOf(plan, amount) ?? trouble.db2Io) : undefined)
    );
  }

  private forRegions(): void {
    const { facts } = this;
    const queueOf = (codes: readonly unknown[]): Means =>
      sampled(facts, ({ transaction, state }) => REGION_WAITS.includes(state) && codes.includes(transaction));
    const seenQueued = new Set(
      facts.samples.filter(({ state }) => REGION_WAITS.includes(state)).map(({ transaction }) => transaction),
    );
    const waiting = facts.transactions.filter(({ code, competing, queued, queueState }) =>
      queued ? competing && queueState !== STATES.intentConflict.name : seenQueued.has(code),
    );
    const behind = new Map<Finding, Facts['transactions']>();
    for (const [number, own] of groupedBy(waiting, (transaction) => transaction.class)) {
      const codes = own.map(({ code }) => code);
      const regions = facts.regions.filter(
        ({ classes, transaction }) => classes?.split(' ').includes(String(number)) || codes.includes(transaction),
      );
      const served = new Set([
        ...codes,
        ...facts.transactions
          .filter((each) => regions.some(({ classes }) => classes?.split(' ').includes(String(each.class))))
          .map(({ code }) => code),
      ]);
      const lately = this.work.filter(({ transaction }) => served.has(transaction));
      const cause =
        heldUpBy(lately.map((sighting) => [this.ofSighting(sighting), sighting.amount])) ??
        heldUpBy(regions.filter(({ busy }) => busy).map((region) => [this.ofRegion(region), 1]));
      const queue = queueOf(codes);
      const queued = sumOf(own, (transaction) => transaction.queued);
      const isLong = isLongQueue(own);
      const isChronic = this.isChronic(regions, served, queue);
      const isShort = isLong || isChronic;
      if (!isShort && (!queued || !cause || cause.isDoubtful)) continue;
      const finding = cause ?? this.tooFewRegions(Number(number), own, regions, lately);
      finding.isDoubtful = false;
      finding.delayed += isChronic ? Math.max(queued, queue.lately) : queued;
      behind.set(finding, [...(behind.get(finding) ?? []), ...own]);
    }
    for (const [finding, own] of behind) {
      const queued = sumOf(own, (transaction) => transaction.queued);
      const oldest = mostOf(own, (transaction) => transaction.oldest);
      const codes = own.slice(0, 4).map(({ code }) => code);
      const what = `(${codes.join(', ')}) queued for ${finding.cause === 'regions' ? 'a region' : 'the regions that it ties up'}`;
      finding.evidence.push(
        queued
          ? `${plural(queued, 'message')} ${what}, the oldest for ${shortDuration(oldest)}.`
          : `${plural(queueOf(own.map(({ code }) => code)).lately, 'message')} ${what} on average, though none at this instant.`,
      );
    }
  }

  /** Whether regions have been full for some time, with a queue that is long on average, however it stands now. */
  private isChronic(regions: readonly WorkingRegion[], served: ReadonlySet<unknown>, queue: Means): boolean {
    const { states } = this.facts;
    const executing = new Set(states.filter(({ kind }) => kind === 'executing').map(({ state }) => state));
    const busy = sampled(this.facts, ({ transaction, state }) => served.has(transaction) && executing.has(state));
    const count = regions.length;
    const longMean = Math.max(LONG_QUEUE.mean, count / 2);
    return (
      sumOf(regions, ({ occupancy }) => occupancy) >= 100 * FULL.now * count &&
      ((busy.lately >= FULL.lately * count && queue.lately >= longMean) ||
        (busy.longTerm >= FULL.longTerm * count && queue.longTerm >= longMean && busy.lately >= FULL.steady * count))
    );
  }

  private tooFewRegions(
    number: number,
    own: Facts['transactions'],
    regions: readonly WorkingRegion[],
    work: readonly SampledState[],
  ): Finding {
    const usual = largest(
      groupedBy(work, ({ state }) => state),
      ([, each]) => sumOf(each, ({ amount }) => amount),
    )?.[0];
    const worst = largest(own, ({ queued }) => queued);
    const idle = regions.filter(({ busy }) => !busy).length;
    const capped = idle > 0 && worst?.maxRgn && worst.regions === worst.maxRgn;
    return this.findings.of({
      cause: 'regions',
      subject: `CLASS ${number}`,
      headline: capped
        ? `${worst.code} may use only ${plural(worst.maxRgn ?? 0, 'region')} of class ${number}.`
        : `Class ${number} has too few regions for its work.`,
      evidence: [
        `${plural(regions.length, 'region')}, ${(sumOf(regions, ({ occupancy }) => occupancy) / (regions.length || 1)).toFixed(0)}% occupied${usual ? `, mostly in ${usual}` : ''}. Nothing else holds them up.`,
      ],
      see: 'IRSP, PDEX, RGNA',
      cure: capped ? `ICMD /ASSIGN TRAN ${worst.code} MAXRGN ${regions.length}` : `ICMD /START REGION CLASS ${number}`,
      zoom: zoomToTransaction(worst?.code),
    });
  }
}
