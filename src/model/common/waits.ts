import { duration, flag, gauge, instant, rate, ratio, text } from '../field.ts';
import { defineTable } from '../table.ts';

/** A transaction, a plan or a job. */
export interface WorkName {
  /** The kind of system that runs it. */
  readonly system: string;
  readonly name: string;
  /** A second name that an operator knows it by: its job, its remote location, or a transaction's plan. */
  readonly owner: string;
}

/** What one thread, region or queued request is doing. */
export interface WorkState {
  readonly work: WorkName;
  readonly state: string;
  /** The resource of that state: a volume, a limit, a location. */
  readonly subject?: string | undefined;
  /** The table space or database that it is working on. */
  readonly object?: string | undefined;
  /** The thread's id or the region's name. */
  readonly id?: string | undefined;
}

export interface SampledWait extends WorkState {
  /** The limits that it counts against, with commas between. */
  readonly holding?: string | undefined;
  /** For a lock wait, the root blocker. */
  readonly holder?: WorkState | undefined;
  readonly seconds?: number | undefined;
}

/** How the wait collector watches a source. Each workload must keep one `WorkName` object. */
export interface WaitFeed {
  /** Visits all active and queued work. Returns how many threads and regions it had to look at. */
  sample(visit: (wait: SampledWait, count: number) => void): number;
  /** Visits running totals: `ended`, `completed`, `responseTime`, and the use of resources, such as `volume DATA01`. */
  totals(visit: (work: WorkName, counter: string, total: number) => void): void;
  /** The state is the reason that a request failed. */
  onFailure(listener: (failure: SampledWait) => void): void;
}

export const BUCKET_SECONDS = 5;
/** The windows of the tables below, in whole buckets. Each also has the bucket under way. */
export const WINDOW_BUCKETS = { latest: 2, recent: 6, longTerm: 36 } as const;

const workFields = {
  system: text('System', 'The kind of system that runs the work.'),
  work: text('Work', 'The transaction, plan or job.'),
  owner: text('Owner', 'Its job or remote location, or the plan of a transaction.'),
};

const counts = {
  latest: ratio('Latest', 'The mean count over the last 10 to 15 seconds.'),
  recent: ratio('Recent', 'The mean count over the last 30 to 35 seconds.'),
  longTerm: ratio('Long', 'The mean count over the last 3 minutes.'),
  usual: ratio('Usual', 'The mean count in the baseline.'),
};

const repeats = ['threads', 'imsRegions'];

export const waitStatus = defineTable({
  name: 'waitStatus',
  help: 'The wait collector, which samples all work about ten times a second and keeps a baseline.',
  key: [],
  fields: {
    seconds: duration('Recent', 'The length of the recent window.'),
    interval: duration('Interval', 'The mean time between samples in that window.'),
    usualSeconds: duration('Baseline', 'The time that the baseline covers, up to 30 minutes.'),
    frozenAt: instant('Frozen', 'When work slowed down, and the baseline stopped taking in new samples.'),
  },
});

export const workloads = defineTable({
  name: 'workloads',
  help: 'Each transaction, plan and job: how much of it is active or queued, and how fast it ends, beside its baseline.',
  key: ['system', 'work', 'owner'],
  repeats,
  fields: {
    ...workFields,
    ...counts,
    now: gauge('Now', 'The count in the latest sample.'),
    growth: rate('Growth', 'The change of that count per second, over the recent window.'),
    bursts: gauge('Bursts', 'Separate peaks of that count in the last 3 minutes.'),
    rate: rate('Rate', 'Requests that ended per second, over the recent window.'),
    usualRate: rate('Usual Rate', 'Requests that ended per second, in the baseline.'),
    response: duration('Response', 'The mean response time of those that did not fail.'),
    usualResponse: duration('Usual', 'The same, in the baseline.'),
  },
});

export const waitSamples = defineTable({
  name: 'waitSamples',
  help: 'The mean count of each workload in each state, with the resource that it waits for and the root blocker.',
  key: ['key'],
  repeats,
  fields: {
    key: text('Key', 'Identifies the row.'),
    ...workFields,
    ...counts,
    failed: flag('Failed', 'Whether the row counts failures per second, and its state is their reason.'),
    state: text('State', 'What the work was doing or waiting for.'),
    subject: text('Subject', 'The resource of that state: a volume, a limit or a location.'),
    object: text('Object', 'The table space or database that it was working on.'),
    holding: text('Holding', 'The limits that it counted against, with commas between.'),
    now: gauge('Now', 'The count in the latest sample.'),
    longest: duration('Longest', 'The longest wait in that sample.'),
    id: text('Id', 'The thread or region that had it.'),
    holderSystem: workFields.system,
    holder: text('Blocker', 'The transaction, plan or job of the root blocker.'),
    holderOwner: workFields.owner,
    holderId: text('Blocker Id', 'Its thread or region, when it was last seen.'),
    holderState: text('Blocker State', 'What the root blocker was doing.'),
    holderSubject: text('Blocker Subject', 'The resource of that state.'),
  },
});

export const baselines = defineTable({
  name: 'baselines',
  help: "Figures of resources, and each workload's use of them, beside their baselines. A counter is given per second.",
  key: ['table', 'row', 'field'],
  repeats,
  fields: {
    table: text('Table', 'The table that the figure is from, or workloads for the use of a resource.'),
    row: text('Row', 'The key of its row.'),
    field: text('Field', 'Its field, or the resource that is used.'),
    recent: ratio('Recent', 'Its mean over the last 30 seconds.'),
    usual: ratio('Usual', 'Its mean in the baseline.'),
  },
});

export function workKeyOf({ system, name, owner }: WorkName): string {
  return `${system} ${name} ${owner}`;
}

/** A workload over a window and over its baseline. Counts are means, and rates are per second. */
export interface WorkloadComparison {
  readonly seconds: number;
  /** The time between samples. */
  readonly interval: number;
  readonly count: number;
  readonly rate: number;
  readonly usualSeconds: number;
  readonly usualCount: number;
  readonly usualRate: number;
  /** Of the requests that completed. */
  readonly response: number;
  readonly usualResponse: number;
}

/** The requests that must have ended in a baseline. */
const LEAST_BASELINE = 5;
/** The standard deviation of a response time, as a multiple of its mean. */
const VARIATION = 1.5;
const STANDARD_ERRORS = 4;
const LEAST_SLOWDOWN = 0.5;
/** Less added time than this in a window, in seconds, is one unlucky request. */
const LEAST_ADDED_SECONDS = 1;

export function hasBaseline({ usualRate, usualSeconds }: WorkloadComparison): boolean {
  return usualRate * usualSeconds >= LEAST_BASELINE;
}

/** Whether the requests that completed took longer than in the baseline, by this share and by more than chance. */
export function respondsSlower(comparison: WorkloadComparison, slowdown: number): boolean {
  const { seconds, rate, response, usualSeconds, usualRate, usualResponse } = comparison;
  const [ended, usualEnded] = [rate * seconds, usualRate * usualSeconds];
  const noise = STANDARD_ERRORS * VARIATION * Math.sqrt(1 / ended + 1 / usualEnded);
  const added = response - usualResponse;
  return added * ended > LEAST_ADDED_SECONDS && added > Math.max(noise, slowdown) * usualResponse;
}

/**
 * Whether requests take longer than in the baseline, by more than chance. By Little's law a request's time is the
 * count over the rate, which includes requests that have not ended. `allowance` is more slowdown to tolerate.
 */
export function isSlower(comparison: WorkloadComparison, allowance = 0): boolean {
  if (!hasBaseline(comparison)) return false;
  if (respondsSlower(comparison, LEAST_SLOWDOWN + allowance)) return true;
  const { seconds, interval, count, rate, usualSeconds, usualCount, usualRate, usualResponse } = comparison;
  // Samples can miss short requests, whose response times are known exactly.
  const usualTotal = Math.max(usualSeconds * Math.max(usualCount, usualRate * usualResponse), interval);
  const usualTime = usualTotal / (usualRate * usualSeconds);
  const ended = rate * seconds;
  const expected = ended * usualTime;
  const ofRequests = (ended + 2) * (VARIATION * usualTime) ** 2;
  const ofSampling = expected * interval;
  const ofBaseline = expected ** 2 * (VARIATION ** 2 / (usualRate * usualSeconds) + interval / usualTotal);
  const noise = STANDARD_ERRORS * Math.sqrt(ofRequests + ofSampling + ofBaseline);
  const added = count * seconds - expected;
  return added > Math.max(LEAST_ADDED_SECONDS, Math.hypot(noise, (LEAST_SLOWDOWN + allowance) * expected));
}
