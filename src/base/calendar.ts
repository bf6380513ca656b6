// Dates and times as users type them. Results are milliseconds on a clock with no time zone.

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

const DATE_FORMS: readonly [RegExp, year: number, month: number, day: number][] = [
  [/^(\d\d?)\/(\d\d?)\/(\d{4}|\d\d)$/, 3, 1, 2],
  [/^(\d\d?)\.(\d\d?)\.(\d{4}|\d\d)$/, 3, 2, 1],
  [/^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/, 1, 3, 4],
  [/^(\d{4})(\d\d)(\d\d)$/, 1, 2, 3],
];

export const DATE_AND_TIME_FORM = 'a time as hh:mm or hh.mm, after a date as mm/dd/yyyy, dd.mm.yyyy or yyyy-mm-dd';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const NAMED_MONTH_FORMS = [
  /\b(?<day>\d\d?)(?:st|nd|rd|th)?\.?[ -]?(?<month>[a-z]{3,9})\.?,?[ -]?(?<year>\d{4})(?!\d)/i,
  /\b(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?!\d)/i,
];

/** The text with a date such as `4 Mar 2026` or `March 4, 2026` as `2026-3-4`. */
function withNumberedMonth(text: string): string {
  for (const form of NAMED_MONTH_FORMS) {
    const { day, month, year } = form.exec(text)?.groups ?? {};
    const number = month ? MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1 : 0;
    if (number > 0) return text.replace(form, `${year}-${number}-${day}`);
  }
  return text;
}

function dateOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day && date.getTime() >= 0
    ? date.getTime()
    : undefined;
}

export function parseDate(text: string): number | undefined {
  for (const [form, ...places] of DATE_FORMS) {
    const match = form.exec(withNumberedMonth(text));
    if (!match) continue;
    const [year = 0, month = 0, day = 0] = places.map((place) => Number(match[place]));
    return dateOf(year, month, day);
  }
  return undefined;
}

export function parseTimeOfDay(text: string): number | undefined {
  const match = /^([01]?\d|2[0-3])([:.])([0-5]\d)(?:\2([0-5]\d))?$/.exec(text);
  return match ? ((Number(match[1]) * 60 + Number(match[3])) * 60 + Number(match[4] ?? 0)) * 1000 : undefined;
}

export interface DateAndTime {
  readonly dateMs?: number;
  readonly timeOfDayMs?: number;
}

/** A date, a time of day, or both. A word that could be either, such as 09.10.26, is a time. */
export function parseDateAndTime(text: string): DateAndTime | undefined {
  const [first = '', second, ...rest] = withNumberedMonth(text.trim().replace(/\s+/g, ' ')).split(/[\s,T]+/i);
  const timeOfDayMs = parseTimeOfDay(second ?? first);
  if (second === undefined && timeOfDayMs !== undefined) return { timeOfDayMs };
  const dateMs = parseDate(first);
  if (dateMs === undefined || rest.length > 0) return undefined;
  if (second === undefined) return { dateMs };
  return timeOfDayMs === undefined ? undefined : { dateMs, timeOfDayMs };
}

/** A file may have been written in any country, so a date with the year last must have only one reading. */
function parseWrittenDate(text: string): number | 'ambiguous' | undefined {
  const [, first, separator, second, year = ''] = /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)$/.exec(text) ?? [];
  if (year.length === 2) return 'ambiguous';
  if (first === undefined || separator === '.') return parseDate(text);
  const dayFirst = dateOf(Number(year), Number(second), Number(first));
  const monthFirst = dateOf(Number(year), Number(first), Number(second));
  return dayFirst !== undefined && monthFirst !== undefined && dayFirst !== monthFirst
    ? 'ambiguous'
    : (dayFirst ?? monthFirst);
}

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const WRITTEN_INSTANT =
  /^(?<date>[\d/.-]+)(?:(?:T|,? )(?<time>\d\d?[:.]\d\d(?:[:.]\d\d)?)(?<fraction>\.\d+)? ?(?<half>[ap]m)? ?(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<hours>[01]\d):?(?<minutes>[0-5]\d)?)?)?$/i;

/** A date in a file, with a time or else at midnight, as an instant. It is in UTC unless it gives an offset. */
export function parseWrittenInstant(written: string): number | 'ambiguous' | undefined {
  const text = withNumberedMonth(written.trim().replace(/\s+/g, ' ').replace(WEEKDAY, ''));
  const { date = '', time = '0:00', fraction, half, sign, hours, minutes } = WRITTEN_INSTANT.exec(text)?.groups ?? {};
  const [dateMs, clockMs] = [parseWrittenDate(date), parseTimeOfDay(time)];
  if (typeof dateMs !== 'number') return dateMs;
  if (clockMs === undefined || (half && clockMs >= 13 * 60 * MINUTE_MS)) return undefined;
  const timeOfDayMs = half ? (clockMs % (DAY_MS / 2)) + (/p/i.test(half) ? DAY_MS / 2 : 0) : clockMs;
  const offsetMs = (sign === '-' ? -1 : 1) * (Number(hours ?? 0) * 60 + Number(minutes ?? 0)) * MINUTE_MS;
  return dateMs + timeOfDayMs + Math.round(Number(fraction ?? 0) * 1000) - offsetMs;
}
