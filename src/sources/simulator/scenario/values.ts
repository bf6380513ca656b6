import * as v from 'valibot';
import { DURATION_FORM, parseDuration } from '../../../base/durations.ts';
import { suggestion } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { wholeNumber } from '../../../base/ranges.ts';
import { mapping, spellingOf } from '../../../files/yaml-file.ts';
import type { RandomDuration } from '../kernel/random.ts';

// The building blocks of a scenario's schema. A message is the words that follow "must be" in an error.

const MAX_DURATION_SECONDS = 400 * 86_400;
const MAX_LIST_ITEMS = 1000;

function microsIn(written: string | 0): number {
  const seconds = parseDuration(String(written)) ?? Number.NaN;
  return seconds <= MAX_DURATION_SECONDS ? Math.round(seconds * 1e6) : Number.NaN;
}

function durationFrom(leastMicros: number, expected: string): v.GenericSchema<unknown, number> {
  return v.pipe(
    v.union([v.string(), v.literal(0)], expected),
    v.check((written) => microsIn(written) >= leastMicros, expected),
    v.transform(microsIn),
  );
}

/** Whole microseconds, from text such as `80ms`. */
export const duration = durationFrom(0, DURATION_FORM);
export const interval = durationFrom(1000, `${DURATION_FORM}, and at least 1ms`);

export function whole(least: number, most: number): v.GenericSchema<unknown, number> {
  return wholeNumber({ least, most }, 'a whole number from ');
}

function positive(most: number): v.GenericSchema<unknown, number> {
  const expected = 'a number above 0';
  return v.pipe(v.number(expected), v.gtValue(0, expected), v.maxValue(most, `at most ${most}`));
}

const SHARE = 'a number from 0 to 1';
export const share = v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.maxValue(1, SHARE));

export const yesOrNo = v.boolean('true or false');

export function words(most: number): v.GenericSchema<unknown, string> {
  return v.pipe(v.string('text'), v.trim(), v.maxLength(most, `at most ${most} characters`));
}

/** A mainframe name, converted to upper case. */
export function name(most = 8): v.GenericSchema<unknown, string> {
  const expected = `a name of 1 to ${most} letters, digits, @, #, $ or _`;
  return v.pipe(
    v.union([v.string(), v.number()], expected),
    v.transform((written) => String(written).trim().toUpperCase()),
    v.regex(new RegExp(`^[A-Z0-9@#$_]{1,${most}}$`), expected),
  );
}

/** One of some words, in any letter case. */
export function choice<const Options extends readonly string[]>(
  options: Options,
): v.GenericSchema<unknown, Options[number]> {
  const expected = `one of ${options.join(', ')}`;
  const respell = (written: string): string =>
    options.find((option) => option.toLowerCase() === written.trim().toLowerCase()) ?? written;
  return v.pipe(v.string(expected), v.examples(options), v.transform(respell), v.picklist(options, expected));
}

export function list<Item extends v.GenericSchema>(item: Item, most = MAX_LIST_ITEMS) {
  return v.pipe(v.array(item, 'a list'), v.maxLength(most, `has more than ${most} items`));
}

/** A short form or a long one, told apart by shape so that an error is about the form that was meant. */
function shortOrLong<Short extends v.GenericSchema, Long extends v.GenericSchema>(short: Short, long: Long) {
  const either = v.union([short, long]);
  return v.lazy((input) => {
    // Without input, the schema is being published.
    if (input === undefined) return either;
    return typeof input === 'object' && input !== null ? long : short;
  });
}

/** One value or a list to choose from at random; either way it comes out as a list. */
export function oneOrMore<Item extends v.GenericSchema>(item: Item) {
  return shortOrLong(
    v.pipe(
      item,
      v.transform((only: v.InferOutput<Item>) => [only]),
    ),
    v.pipe(list(item), v.minLength(1, 'needs at least one item')),
  );
}

/** A constant duration, or a mean with a distribution. */
export const span: v.GenericSchema<unknown, RandomDuration> = shortOrLong(
  v.pipe(
    duration,
    v.transform((meanMicros): RandomDuration => ({ meanMicros, distribution: 'constant' })),
  ),
  v.pipe(
    mapping({
      mean: duration,
      distribution: v.optional(choice(['constant', 'exponential', 'uniform']), 'exponential'),
    }),
    v.transform(({ mean, distribution }): RandomDuration => ({ meanMicros: mean, distribution })),
  ),
);

/** When work arrives, as keys to spread into a mapping. */
export const arrivalKeys = {
  at: v.optional(duration),
  perSecond: v.optional(positive(100_000)),
  every: v.optional(interval),
  until: v.optional(duration),
  count: v.optional(whole(1, 20_000)),
};

/** A step with an operand, such as `cpu: 5ms`. It comes out as `{ kind: 'cpu', operand }`. */
export function step<const Kind extends string, Operand>(kind: Kind, operand: v.GenericSchema<unknown, Operand>) {
  const written: v.GenericSchema<unknown, Readonly<Record<string, unknown>>> = mapping({ [kind]: operand });
  const schema = v.pipe(
    written,
    // The mapping has just checked and converted this one key.
    v.transform((checked) => ({ kind, operand: checked[kind] as Operand })),
  );
  return { kind, schema };
}

/** A step that is one word, such as `commit`. */
export function bareStep<const Kind extends string>(kind: Kind) {
  return {
    kind,
    schema: v.pipe(
      v.string('is written as one word, without a colon'),
      v.examples([kind]),
      v.transform(() => ({ kind })),
    ),
  };
}

export interface StepKind<Step> {
  readonly kind: string;
  readonly schema: v.GenericSchema<unknown, Step>;
}

export type StepOf<Kinds extends readonly StepKind<unknown>[]> = v.InferOutput<Kinds[number]['schema']>;

/** A list of steps of these kinds. */
export function steps<Step>(kinds: readonly StepKind<Step>[]): v.GenericSchema<unknown, Step[]> {
  const names = kinds.map(({ kind }) => kind);
  const any = v.union(kinds.map(({ schema }) => schema));
  return list(
    v.lazy((input) => {
      if (input === undefined) return any;
      const [word = ''] = typeof input === 'object' && input !== null ? Object.keys(input) : [String(input).trim()];
      const known = kinds.find(({ kind }) => kind.toLowerCase() === spellingOf(word).toLowerCase());
      if (known) return known.schema;
      const advice = suggestion(word, names) || ` The steps are ${names.join(', ')}.`;
      return v.never(`has an unknown step, "${excerpt(word, 40)}".${advice}`);
    }),
  );
}
