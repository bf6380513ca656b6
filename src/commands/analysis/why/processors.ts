import { plural } from '../../../base/plural.ts';
import { groupedBy, largest, sumOf } from '../../../base/totals.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import {
  type Facts,
  isRecent,
  PAST_SECONDS,
  type SampledState,
  sampled,
  type WorkingRegion,
  type WorkingThread,
} from './facts.ts';
import { type Finding, type Findings, zoomToRegion } from './findings.ts';

/** A program that has called neither IMS nor Db2 for this long, and uses this much of a processor, is in a loop. */
const LOOP_SECONDS = 10;
const LOOP_CPU_PERCENT = 10;
/** A run is not a loop until it is this many times as long as its transaction usually takes. */
const LOOP_TIMES_USUAL = 8;
/** How busy the processors are when they are full, and when a queue that comes and goes still matters. */
const BUSY_PERCENT = { full: 90, chronic: 65 };
/** The queues, in tasks, that a moderate load hardly ever has: as a mean of the samples, and at one instant. */
const LONG_QUEUE = { mean: 3, now: 10 };
/** A thread younger than this has a rate that says little, and is judged by those of its plan that have ended. */
const SETTLED_SECONDS = 5;

export function loopsIn({ regions, transactions }: Facts, findings: Findings): Map<WorkingRegion, Finding> {
  const usual = new Map(
    transactions.map(({ code, processingTime, completed }) => [code, (processingTime ?? 0) / (completed || 1)]),
  );
  const looping = regions.filter(
    ({ activity, sinceCall, cpuRate, transaction }) =>
      (cpuRate ?? 0) > LOOP_CPU_PERCENT &&
      activity?.startsWith('CPU') &&
      (sinceCall ?? 0) > Math.max(LOOP_SECONDS, LOOP_TIMES_USUAL * (usual.get(transaction) ?? 0)),
  );
  return new Map(
    looping.map((region) => {
      const { name, transaction, psb, sinceCall } = region;
      const finding = findings.of({
        cause: 'cpu',
        subject: transaction || psb || '',
        headline: `Program ${psb} seems to be in a loop.`,
        evidence: [],
        see: 'RGNA',
        cure: `ICMD /STOP REGION ${looping
          .filter((other) => other.psb === psb)
          .map((other) => other.name)
          .join(' ')} ABDUMP`,
        zoom: zoomToRegion(name),
      });
      finding.delayed++;
      finding.evidence[0] = `In ${plural(finding.delayed, 'region')} it has used a processor without a call to IMS or Db2, in ${name} for ${shortDuration(sinceCall ?? 0)}.`;
      return [region, finding];
    }),
  );
}

interface User {
  readonly name: string;
  /** Of one processor. */
  readonly percent: number;
  readonly thread?: string | undefined;
}

function shareOut(percent: number, weights: readonly (readonly [name: string, weight: number])[]): User[] {
  const total = sumOf(weights, ([, weight]) => weight);
  return total > 0 ? weights.map(([name, weight]) => ({ name, percent: (percent * weight) / total })) : [];
}

function percentOf(rows: readonly { cpuRate?: number | null }[]): number {
  return sumOf(rows, ({ cpuRate }) => cpuRate);
}

/** The regions and threads that have run long enough to have a rate of their own. */
function longRunning({ regions, working }: Facts): { batch: WorkingRegion[]; settled: WorkingThread[] } {
  return {
    batch: regions.filter(({ type }) => type === 'BMP'),
    settled: working.filter(({ connection, elapsed }) => connection !== 'IMS' && (elapsed ?? 0) > SETTLED_SECONDS),
  };
}

/** The samples and the ended threads reach further back than the rates do, so they only share out what is used now. */
function biggestUser(facts: Facts, work: readonly SampledState[], usedPercent: number): User | undefined {
  const { regions, ended, subsystem } = facts;
  const { batch, settled } = longRunning(facts);
  const uses: User[] = [
    ...batch.map(({ psb, cpuRate }) => ({ name: psb ?? '', percent: cpuRate ?? 0 })),
    ...settled.map(({ plan, cpuRate, id }) => ({ name: plan ?? '', percent: cpuRate ?? 0, thread: id ?? undefined })),
    ...shareOut(
      percentOf(regions) - percentOf(batch),
      work.filter(({ state }) => state.startsWith('Using CPU')).map(({ transaction, amount }) => [transaction, amount]),
    ),
    ...shareOut(
      Math.min(percentOf(subsystem), usedPercent - percentOf(regions)) - percentOf(settled),
      ended
        .filter(({ endTime }) => isRecent(facts, endTime, PAST_SECONDS))
        .map(({ plan, cpuTime }) => [plan ?? '', cpuTime ?? 0]),
    ),
  ];
  const users = [...groupedBy(uses, ({ name }) => name)].map(([name, own]) => {
    const percent = sumOf(own, (use) => use.percent);
    // Cancelling one of a plan's many threads would cure nothing.
    return { name, percent, thread: own.find((use) => use.percent > percent / 5 && use.thread)?.thread };
  });
  return largest(users, ({ percent }) => percent);
}

/**
 * Full processors are a doubtful cause until their own queue is long or long jobs take most of them: the queue may be
 * for the regions instead.
 */
export function cpuShortage(
  facts: Facts,
  findings: Findings,
  loops: ReadonlyMap<WorkingRegion, Finding>,
  work: readonly SampledState[],
): Finding | undefined {
  const [{ cpus, cpuBusy, cpuQueue, cpuTime, cpuCapacity } = {}] = facts.machine;
  const [busy, now] = [cpuBusy ?? 0, cpuQueue ?? 0];
  const lately = sumOf(work, ({ state, amount }) => (state.startsWith('CPU Wait') ? amount : 0));
  const waiting = Math.max(lately, (lately + now) / 2);
  if (!cpus || waiting < 0.5) return undefined;
  const { longTerm } = sampled(facts, ({ state }) => state?.startsWith('CPU Wait') === true);
  const longMean = Math.max(LONG_QUEUE.mean, cpus / 2);
  const isChronic = longTerm >= longMean || 100 * (cpuTime ?? 0) >= BUSY_PERCENT.full * (cpuCapacity ?? 0);
  if (busy < (isChronic ? BUSY_PERCENT.chronic : BUSY_PERCENT.full)) return undefined;
  const top = biggestUser(facts, work, busy * cpus);
  const name = top?.name ?? 'CPU';
  const { batch, settled } = longRunning(facts);
  const isTakenByJobs = percentOf([...batch, ...settled]) >= BUSY_PERCENT.chronic * cpus;
  const finding =
    loops.values().next().value ??
    findings.of({
      cause: 'cpu',
      subject: name,
      headline: `The processors are full${top ? `, and ${name} uses the most of them` : ''}.`,
      evidence: top ? [`${name} takes about ${Math.round(Math.min(top.percent / cpus, busy))}% of them.`] : [],
      see: top?.thread ? 'THDA, MSYS' : 'PDEX, MSYS',
      cure: top?.thread
        ? 'If it can wait, zoom here and choose P to cancel it.'
        : 'Stop or tune work that can wait, or add processors.',
      zoom: top?.thread ? { kind: 'THREAD', id: top.thread, name } : undefined,
      isDoubtful: !isChronic && !isTakenByJobs && lately < longMean && now < Math.max(LONG_QUEUE.now, cpus),
    });
  finding.delayed += waiting;
  finding.evidence.push(
    `${plural(cpus, 'processor')}, ${busy.toFixed(0)}% busy, with ${plural(waiting, 'task')} waiting.`,
  );
  return finding;
}
