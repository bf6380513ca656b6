import {
  type baselines,
  WINDOW_BUCKETS,
  type waitSamples,
  type waitStatus,
  type workloads,
} from '../../../model/common/waits.ts';
import { quotient } from '../../../model/field.ts';
import type { RowOf } from '../../../model/table.ts';
import { isRequestTotal, type WaitProfile, type WorkRecord } from './profile.ts';
import type { Series } from './series.ts';

const { latest, recent, longTerm } = WINDOW_BUCKETS;
/** As shares of the recent mean: a burst begins above the first, and ends below the second. */
const BURST = { begins: 0.5, ends: 0.15 };

/** Four digits are more than samples can tell, and keep a recording small. */
function rounded(value: number | null): number | null {
  return value && Number(value.toPrecision(4));
}

function meansOf(
  { seconds }: WaitProfile,
  series: Series,
): Record<'latest' | 'recent' | 'longTerm' | 'usual', number | null> {
  const over = (buckets: number): number | null => rounded(quotient(series.sum(buckets), seconds.sum(buckets)));
  return {
    latest: over(latest),
    recent: over(recent),
    longTerm: over(longTerm),
    usual: rounded(quotient(series.usual, seconds.usual)),
  };
}

function burstsOf({ count }: WorkRecord): number {
  const mean = count.sum(recent) / recent;
  let bursts = 0;
  let isInBurst = false;
  for (const amount of count.buckets) {
    if (!isInBurst && amount > BURST.begins * mean) bursts++;
    isInBurst = amount > (isInBurst ? BURST.ends : BURST.begins) * mean;
  }
  return bursts;
}

export function statusRow({ seconds, samples, frozenAtMs }: WaitProfile): RowOf<typeof waitStatus> {
  return {
    seconds: rounded(seconds.sum(recent)),
    interval: rounded(quotient(seconds.sum(recent), samples.sum(recent))),
    usualSeconds: Math.round(seconds.usual),
    frozenAt: frozenAtMs,
  };
}

export function workloadRows(profile: WaitProfile): RowOf<typeof workloads>[] {
  const seconds = profile.seconds.sum(recent);
  return [...profile.works.values()].map((record) => {
    const { name, count, ended, completed, responseTime, now, levels } = record;
    const rates = meansOf(profile, ended);
    return {
      system: name.system,
      work: name.name,
      owner: name.owner,
      ...meansOf(profile, count),
      now,
      growth: rounded(quotient(now - (levels[recent] ?? 0), seconds)),
      bursts: burstsOf(record),
      rate: rates.recent,
      usualRate: rates.usual,
      response: rounded(quotient(responseTime.sum(recent), completed.sum(recent))),
      usualResponse: rounded(quotient(responseTime.usual, completed.usual)),
    };
  });
}

export function waitRows(profile: WaitProfile): RowOf<typeof waitSamples>[] {
  return [...profile.waits].map(([key, { wait, failed, count, now }]) => ({
    key,
    system: wait.work.system,
    work: wait.work.name,
    owner: wait.work.owner,
    ...meansOf(profile, count),
    failed,
    state: wait.state,
    subject: wait.subject,
    object: wait.object,
    holding: wait.holding,
    now,
    longest: now > 0 ? rounded(wait.seconds ?? null) : null,
    id: now > 0 ? wait.id : null,
    holderSystem: wait.holder?.work.system,
    holder: wait.holder?.work.name,
    holderOwner: wait.holder?.work.owner,
    holderId: wait.holder?.id,
    holderState: wait.holder?.state,
    holderSubject: wait.holder?.subject,
  }));
}

export function baselineRows(profile: WaitProfile): RowOf<typeof baselines>[] {
  return [...profile.figures.values()].flatMap(({ table, row, field, amount }) => {
    const means = meansOf(profile, amount);
    return isRequestTotal(field) || !(means.recent || means.usual)
      ? []
      : { table, row, field, recent: means.recent, usual: means.usual };
  });
}
