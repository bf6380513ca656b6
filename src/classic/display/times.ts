import { clockAt, type TimeZone } from '../../base/time-zone.ts';

/** A system's time zone. A plain offset in minutes is right only for the instant at which it held. */
export type Zone = TimeZone | number;

export function twoDigits(value: number): string {
  return String(Math.floor(value)).padStart(2, '0');
}

/** The instant as a date whose UTC fields read as the system's own clock. */
function local(timeMs: number, zone: Zone): Date {
  return new Date(clockAt(typeof zone === 'number' ? { zoneMinutes: zone } : zone, timeMs));
}

export function formatDate(timeMs: number, zone: Zone, format: 'USA' | 'EUROPEAN' = 'USA'): string {
  const date = local(timeMs, zone);
  const [month, day] = [twoDigits(date.getUTCMonth() + 1), twoDigits(date.getUTCDate())];
  return `${format === 'USA' ? `${month}/${day}` : `${day}/${month}`}/${twoDigits(date.getUTCFullYear() % 100)}`;
}

export function formatTime(timeMs: number, zone: Zone): string {
  const date = local(timeMs, zone);
  return `${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}:${twoDigits(date.getUTCSeconds())}`;
}

/** `mm/dd` */
export function formatDay(timeMs: number, zone: Zone): string {
  return formatDate(timeMs, zone).slice(0, 5);
}
