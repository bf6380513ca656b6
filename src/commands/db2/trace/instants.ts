import { DAY_MS, parseDate, parseTimeOfDay } from '../../../base/calendar.ts';
import { Refusal } from '../../../base/errors.ts';
import { clockAt, instantAt } from '../../../base/time-zone.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { Setting, Settings } from '../../../classic/settings/settings.ts';

/** The instant that a date and a time name, by the system's own clock. With an `edge`, a date alone will do. */
export function instantOf(
  { session: { status } }: Call,
  values: Settings,
  [date, time]: readonly [Setting<string>, Setting<string>],
  edge?: 'first' | 'last',
): number | undefined {
  const [typedDate, typedTime] = [values.get(date), values.get(time)];
  if (typedDate === '' && typedTime === '') return undefined;
  const today = Math.floor(clockAt(status, status.timeMs) / DAY_MS) * DAY_MS;
  const day = typedDate === '' ? today : parseDate(typedDate);
  if (day === undefined)
    throw new Refusal(`${date.keyword} must be a date such as 01/25/2026 or 25.01.2026, not "${typedDate}".`);
  if (typedTime === '' && edge) return edge === 'first' ? instantAt(status, day) : instantAt(status, day + DAY_MS) - 1;
  const timeOfDayMs = parseTimeOfDay(typedTime);
  if (timeOfDayMs === undefined) throw new Refusal(`${time.keyword} must be a time such as 14:30, not "${typedTime}".`);
  return instantAt(status, day + timeOfDayMs, edge) + (edge === 'last' ? 999 : 0);
}
