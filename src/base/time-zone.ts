import * as v from 'valibot';
import { MINUTE_MS } from './calendar.ts';

/** A change of a system's offset from UTC, such as to or from summer time. */
export interface ZoneChange {
  readonly timeMs: number;
  readonly beforeMinutes: number;
  readonly afterMinutes: number;
}

export const MAX_ZONE_CHANGES = 64;

export const zoneChangeList: v.GenericSchema<unknown, ZoneChange[]> = v.pipe(
  v.array(v.object({ timeMs: v.number(), beforeMinutes: v.number(), afterMinutes: v.number() })),
  v.maxLength(MAX_ZONE_CHANGES),
);

export interface TimeZone {
  /** How far the system's own time zone is ahead of UTC now. */
  readonly zoneMinutes: number;
  /** Changes of that offset in the viewable period, oldest first. */
  readonly zoneChanges?: readonly ZoneChange[] | undefined;
}

export function zoneMinutesAt({ zoneMinutes, zoneChanges = [] }: TimeZone, timeMs: number): number {
  const latest = zoneChanges.findLast((change) => change.timeMs <= timeMs);
  return latest?.afterMinutes ?? zoneChanges[0]?.beforeMinutes ?? zoneMinutes;
}

/** What the system's clock read at an instant, as milliseconds on a clock with no time zone. */
export function clockAt(zone: TimeZone, timeMs: number): number {
  return timeMs + zoneMinutesAt(zone, timeMs) * MINUTE_MS;
}

/** Every offset that the zone has had, the current one first. */
export function offsetsOf({ zoneMinutes, zoneChanges = [] }: TimeZone): number[] {
  const others = zoneChanges.flatMap(({ beforeMinutes, afterMinutes }) => [beforeMinutes, afterMinutes]);
  return [...new Set([zoneMinutes, ...others])];
}

/** The instant of a local time: the first or last if it occurred twice, or the offset change if it was skipped. */
export function instantAt(zone: TimeZone, clockMs: number, which: 'first' | 'last' = 'first'): number {
  const instants = offsetsOf(zone)
    .map((minutes) => clockMs - minutes * MINUTE_MS)
    .filter((timeMs) => clockAt(zone, timeMs) === clockMs);
  if (instants.length > 0) return which === 'first' ? Math.min(...instants) : Math.max(...instants);
  const skipping = zone.zoneChanges?.find(({ timeMs, afterMinutes }) => clockMs < timeMs + afterMinutes * MINUTE_MS);
  return skipping?.timeMs ?? clockMs - zone.zoneMinutes * MINUTE_MS;
}
