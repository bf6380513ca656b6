import * as v from 'valibot';
import { Refusal } from './errors.ts';
import { excerpt } from './excerpt.ts';

/** The whole numbers that a value may be. A command, its action and a file can share one. */
export interface Range {
  readonly least: number;
  readonly most: number;
  /** What the numbers count, such as `minutes`. */
  readonly unit?: string;
}

export function describeRange({ least, most, unit }: Range): string {
  return `${least} to ${most}${unit ? ` ${unit}` : ''}`;
}

export function wholeNumber(range: Range, lead = 'must be '): v.GenericSchema<unknown, number> {
  const expected = `${lead}${describeRange(range)}`;
  return v.pipe(
    v.number(expected),
    v.integer(expected),
    v.minValue(range.least, expected),
    v.maxValue(range.most, expected),
  );
}

/** The number that was typed for `name`. */
export function numberTyped(name: string, typed: string, range: Range): number {
  const value = /^\d{1,9}$/.test(typed) ? Number(typed) : Number.NaN;
  if (value >= range.least && value <= range.most) return value;
  throw new Refusal(`${name} must be ${describeRange(range)}, not "${excerpt(typed, 20)}".`);
}
