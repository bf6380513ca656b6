import type { WorkName } from '../../../model/common/waits.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import type { Wait } from './work.ts';

export { shortDuration as time };

/** A workload with its second name, which tells apart the jobs and locations that share a plan. */
export function titleOf({ name, owner }: WorkName): string {
  return owner && owner !== name ? `${name} (${owner})` : name;
}

export function percent(share: number): string {
  return `${Math.min(100, Math.round(100 * share))}%`;
}

/** A count or a rate, with no more digits than samples can tell. */
export function amount(value: number): string {
  return value >= 10 ? Math.round(value).toLocaleString('en-US') : String(Number(value.toPrecision(2)));
}

/** `ORD1 spends 80% of its time in Sync Point Wait`, of the time that it is not queued for a region or a thread. */
export function timeIn({ work, state, recent, longTerm }: Wait, share: number): string {
  if (recent === 0) return `${work.name} had ${amount(longTerm)} in ${state}, on average over 3 minutes`;
  return `${work.name} spends ${percent(share)} of its time in ${state}`;
}
