import { parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import { formatTime, type Zone } from '../../../classic/display/times.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { Field, FieldType, Value } from '../../../model/field.ts';
import { type Comparison, type Condition, matchesPattern, satisfies } from '../../../model/query.ts';
import { formatValue, leastWidth } from '../layout/values.ts';
import type { Column } from './columns.ts';

/** A comparison of a column's value with what the user typed. */
export interface ValueTest {
  passes(value: Value, zone: Zone): boolean;
  /** The same test as the engine makes it, where it can. */
  readonly condition?: Pick<Condition, 'is' | 'value'>;
}

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:([KMGTP])(?:i?B)?)?$/i;
const CLOCK_DURATION = /^(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)$/;
const TIME_OF_DAY = /^([01]?\d|2[0-3])(:[0-5]\d(?::[0-5]\d)?)$/;
const FLAGS: ReadonlyMap<string, boolean> = new Map([
  ...['YES', 'Y', 'TRUE', 'ON'].map((word) => [word, true] as const),
  ...['NO', 'N', 'FALSE', 'OFF'].map((word) => [word, false] as const),
]);
const FORMS: Partial<Record<FieldType, string>> = {
  duration: 'a duration such as 5s, 250ms or 1:30',
  time: 'a time of day such as 09:15 or 09:15:30',
  percent: 'a percentage such as 12.5',
  code: 'a number',
  flag: 'YES or NO',
};

/** The texts that a value may have on the screen: in its narrowest column, and in one with room to spare. */
export function textsOf(field: Field, value: Value | undefined, zone: Zone): string[] {
  const spares = typeof value === 'number' ? [0, 1, 2, 12] : [0];
  return spares.map((spare) => formatValue(field, value, leastWidth(field) + spare, zone));
}

function numberOf({ type }: Field, written: string): number | undefined {
  const [, digits, prefix] = NUMBER.exec(type === 'percent' ? written.replace(/%$/, '') : written) ?? [];
  if (digits !== undefined && prefix === undefined) return Number(digits);
  if (type === 'duration') {
    const [clock, hours = 0, minutes, seconds] = CLOCK_DURATION.exec(written) ?? [];
    return clock ? Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds) : parseDuration(written);
  }
  if (prefix === undefined || type === 'code' || type === 'percent') return undefined;
  return Number(digits) * (type === 'bytes' ? 1024 : 1000) ** ('KMGTP'.indexOf(prefix.toUpperCase()) + 1);
}

function holds(actual: Value, is: Comparison, value: Value): boolean {
  return satisfies({ actual }, { field: 'actual', is, value });
}

function textTest(is: Comparison, written: string): ValueTest {
  if (is === '=')
    return {
      passes: (value) => value !== null && matchesPattern(written, String(value).trim()),
      condition: { is: 'like', value: written },
    };
  return {
    // Some ids, such as a PID, are numbers that are kept as text.
    passes: (value) =>
      /^\d+$/.test(written) && /^\d+$/.test(String(value))
        ? holds(Number(value), is, Number(written))
        : value !== null && holds(String(value).toUpperCase(), is, written.toUpperCase()),
  };
}

/** The test for any comparison but `!=`, which is the opposite of `=`. Throws `Refusal` if the value does not suit. */
export function valueTest({ field, heading }: Column, is: Comparison, written: string): ValueTest {
  const refusal = (): Refusal =>
    new Refusal(`${heading} takes ${FORMS[field.type] ?? 'a number such as 100 or 1.5K'}, not ${quoted(written)}.`);
  const upper = written.toUpperCase();
  if (is === '=' && upper === 'N/A') return { passes: (value) => value === null || value === 'N/A' };
  if (field.type === 'text') return textTest(is, written);
  if (field.type === 'flag') {
    const wanted = FLAGS.get(upper);
    if (is !== '=') throw new Refusal(`${heading} takes = or <>, not ${is}.`);
    if (wanted === undefined) throw refusal();
    return { passes: (value) => value === wanted, condition: { is, value: wanted } };
  }
  const shown = field.type === 'percent' ? written.replace(/%?$/, '%') : written;
  const looksSo = (value: Value, zone: Zone): boolean =>
    value !== null && textsOf(field, value, zone).some((text) => matchesPattern(shown, text));
  if (is === '=' && /^[\d:.-]*[*?][\d:.*?]*$/.test(written)) return { passes: looksSo };
  if (field.type === 'time') {
    const [, hours, rest] = TIME_OF_DAY.exec(written) ?? [];
    if (hours === undefined) throw refusal();
    const wanted = hours.padStart(2, '0') + rest;
    const length = is === '=' ? wanted.length : undefined;
    const bound = is === '=' || wanted.length > 5 ? wanted : `${wanted}:00`;
    return {
      passes: (value, zone) => typeof value === 'number' && holds(formatTime(value, zone).slice(0, length), is, bound),
    };
  }
  const wanted = numberOf(field, written);
  if (wanted === undefined) throw refusal();
  if (is !== '=' || field.type === 'code')
    return { passes: (value) => holds(value, is, wanted), condition: { is, value: wanted } };
  // A figure is rounded on the screen, and is equal to what is shown for it.
  return { passes: (value, zone) => value === wanted || looksSo(value, zone) };
}
