const SECONDS_IN: Readonly<Record<string, number>> = { us: 1e-6, ms: 1e-3, s: 1, m: 60, h: 3600, d: 86_400 };
const PART = /(\d+(?:\.\d*)?|\.\d+)\s*(us|ms|s|m|h|d)\s*/gy;

/** The limit on a duration that an option takes, and on a key in a file that stands for such an option. */
export const MAX_OPTION_DAYS = 31;

export const DURATION_FORM = 'a duration such as 250ms, 5s or 1h30m';

/** Seconds, from text such as `80ms` or `1h30m`. Only zero may go without a unit. */
export function parseDuration(written: string): number | undefined {
  const lower = written.trim().toLowerCase();
  if (lower === '0') return 0;
  let seconds = 0;
  let length = 0;
  for (const [part, amount, unit = 's'] of lower.matchAll(PART)) {
    seconds += Number(amount) * (SECONDS_IN[unit] ?? 1);
    length += part.length;
  }
  return length > 0 && length === lower.length && Number.isFinite(seconds) ? seconds : undefined;
}
