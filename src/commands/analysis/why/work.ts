// The samples of work and its waits, as a diagnosis uses them.
import { mostOf } from '../../../base/totals.ts';
import {
  hasBaseline,
  type WorkloadComparison,
  type WorkName,
  waitSamples,
  waitStatus,
  workKeyOf,
  workloads,
} from '../../../model/common/waits.ts';
import type { RowOf } from '../../../model/table.ts';
import { type Facts, Reading } from './facts.ts';
import type { ObservedWait } from './rules.ts';

/** Mean counts over the windows of the wait collector. For a failure they are rates per second. */
export interface Counts {
  latest: number;
  recent: number;
  longTerm: number;
  usual: number;
  now: number;
}

/** A transaction, plan or job. */
export interface Work extends WorkName, Counts {
  readonly waits: Wait[];
  readonly failures: Wait[];
  readonly comparison: WorkloadComparison;
  readonly hasBaseline: boolean;
  readonly growth: number;
  readonly bursts: number;
  readonly response: number | undefined;
  readonly usualResponse: number | undefined;
}

/** The time of one workload in one state, for one resource and behind one root blocker. */
export interface Wait extends Counts {
  readonly work: Work;
  readonly state: string;
  readonly subject: string;
  readonly object: string;
  readonly failed: boolean;
  readonly holder: Work | undefined;
  longest: number;
  id: string | undefined;
  holderId: string | undefined;
  /** Its parts, by the limits that they count against and by what the blocker was doing. */
  readonly parts: (Counts & { holding: string[]; holderState: string; holderSubject: string })[];
}

const STATUS = new Reading(waitStatus);
const WORKLOADS = new Reading(workloads);
const SAMPLES = new Reading(waitSamples);
export const WORK_READINGS = [STATUS, WORKLOADS, SAMPLES];

/** What an observed wait stands for, in seconds. */
const OBSERVED_SECONDS = 30;
const COUNTS = ['latest', 'recent', 'longTerm', 'usual', 'now'] as const;

function countsOf({ latest, recent, longTerm, usual, now }: RowOf<typeof workloads | typeof waitSamples>): Counts {
  return { latest: latest ?? 0, recent: recent ?? 0, longTerm: longTerm ?? 0, usual: usual ?? 0, now: now ?? 0 };
}

function addCounts(total: Counts, more: Counts): void {
  for (const window of COUNTS) total[window] += more[window];
}

function rowOf({ work, holder, seconds, count, longTerm, ...wait }: ObservedWait): RowOf<typeof waitSamples> {
  return {
    ...wait,
    ...{ system: work.system, work: work.name, owner: work.owner, longest: seconds },
    ...{ now: count, latest: count, recent: count, longTerm },
    ...{ holderSystem: holder?.work.system, holder: holder?.work.name, holderOwner: holder?.work.owner },
    ...{ holderId: holder?.id, holderState: holder?.state, holderSubject: holder?.subject },
  };
}

export function sampledSeconds(facts: Facts): number | undefined {
  const [status] = facts.rows(STATUS);
  return status && (status.seconds ?? 0);
}

/** All work, from the wait collector's tables and from the waits that were observed without it. */
export function workIn(facts: Facts, observed: readonly ObservedWait[]): Work[] {
  const [status] = facts.rows(STATUS);
  const works = new Map<string, Work>();
  const workOf = (row: RowOf<typeof workloads>): Work => {
    const name = { system: row.system ?? '', name: row.work ?? '', owner: row.owner ?? '' };
    const known = works.get(workKeyOf(name));
    if (known) return known;
    const comparison = {
      seconds: status?.seconds || OBSERVED_SECONDS,
      response: row.response ?? 0,
      usualResponse: row.usualResponse ?? 0,
      interval: status?.interval ?? 1,
      usualSeconds: status?.usualSeconds ?? 0,
      ...{ count: row.recent ?? 0, rate: row.rate ?? 0, usualCount: row.usual ?? 0, usualRate: row.usualRate ?? 0 },
    };
    const work = {
      ...name,
      ...countsOf(row),
      ...{ waits: [], failures: [], comparison, hasBaseline: hasBaseline(comparison) },
      ...{ growth: row.growth ?? 0, bursts: row.bursts ?? 0 },
      ...{ response: row.response ?? undefined, usualResponse: row.usualResponse ?? undefined },
    };
    works.set(workKeyOf(name), work);
    return work;
  };
  for (const row of facts.rows(WORKLOADS)) workOf(row);

  const add = (row: RowOf<typeof waitSamples>): Work => {
    const work = workOf({ system: row.system, work: row.work, owner: row.owner });
    const holder = row.holderSystem
      ? workOf({ system: row.holderSystem, work: row.holder, owner: row.holderOwner })
      : undefined;
    const [state, subject, object, failed] = [
      row.state ?? '',
      row.subject ?? '',
      row.object ?? '',
      row.failed === true,
    ];
    const list = failed ? work.failures : work.waits;
    let wait = list.find(
      (each) => each.state === state && each.subject === subject && each.object === object && each.holder === holder,
    );
    if (!wait) {
      wait = {
        ...countsOf({}),
        work,
        state,
        subject,
        object,
        failed,
        holder,
        longest: 0,
        id: undefined,
        holderId: undefined,
        parts: [],
      };
      list.push(wait);
    }
    const counts = countsOf(row);
    const isLongest = counts.now > 0 && (row.longest ?? 0) >= wait.longest;
    if (isLongest) wait.id = row.id ?? undefined;
    if (isLongest || (wait.now === 0 && counts.recent >= mostOf(wait.parts, ({ recent }) => recent)))
      wait.holderId = row.holderId ?? undefined;
    wait.longest = Math.max(wait.longest, row.longest ?? 0);
    addCounts(wait, counts);
    const holding = row.holding?.split(',') ?? [];
    wait.parts.push({ ...counts, holding, holderState: row.holderState ?? '', holderSubject: row.holderSubject ?? '' });
    return work;
  };
  for (const row of facts.rows(SAMPLES)) add(row);
  for (const row of observed.map(rowOf)) addCounts(add(row), countsOf(row));
  return [...works.values()];
}

/** Requests per second, whether or not they end. */
export function arrivalRate({ comparison, growth }: Work): number {
  return Math.max(0, comparison.rate + growth);
}

/** Work that arrives less often than this, per second, is a job: nobody at a terminal waits for it. */
const ONLINE_RATE = 0.2;

export function isJob(work: Work): boolean {
  return Math.max(arrivalRate(work), work.comparison.usualRate) < ONLINE_RATE;
}
