import * as v from 'valibot';
import { checked, mapping, type Placed } from '../../../files/yaml-file.ts';
import { Random } from '../kernel/random.ts';
import { isMapping } from './layers.ts';
import { duration, list } from './values.ts';

const plain = v.union([v.string(), v.number()], 'text or a number');
const CHOICES = 'a list to choose from, or from and to';
const choices = v.pipe(list(v.union([plain, v.record(v.string(), plain)], CHOICES)), v.minLength(1, 'needs a choice'));

/** What differs from seed to seed: one of a list, one of a list of sets that belong together, or a time in a range. */
export const variation = v.record(
  v.pipe(v.string(), v.regex(/^\w+$/, 'has a name that is not letters and digits')),
  v.union([choices, mapping({ from: duration, to: duration })], CHOICES),
  'a mapping from names to choices',
);

export type ChosenValues = Map<string, string | number>;

/** Adds the file's choices for this seed. A name that is chosen already, by a file that extends this one, stays. */
export function choose(file: Placed, seed: number, chosen: ChosenValues): void {
  if (!isMapping(file.data) || (file.data.vary ?? '') === '') return;
  const { vary } = checked(file, v.object({ vary: variation }));
  for (const [name, options] of Object.entries(vary)) {
    const random = new Random(seed, `vary ${name.toUpperCase()}`);
    const value = Array.isArray(options)
      ? random.pick(options)
      : `${Math.round((options.from + random.next() * (options.to - options.from)) / 1e6)}s`;
    for (const [key, item] of Object.entries(typeof value === 'object' ? value : { [name]: value ?? '' })) {
      if (!chosen.has(key.toUpperCase())) chosen.set(key.toUpperCase(), item);
    }
  }
}

/** The data with each `$NAME` that was chosen replaced. Any other dollar sign is left, as SQL and names have them. */
export function substituted(data: unknown, chosen: ChosenValues): unknown {
  if (chosen.size === 0) return data;
  if (Array.isArray(data)) return data.map((item) => substituted(item, chosen));
  if (isMapping(data))
    return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, substituted(item, chosen)]));
  if (typeof data !== 'string') return data;
  const whole = data.startsWith('$') ? chosen.get(data.slice(1).toUpperCase()) : undefined;
  return (
    whole ?? data.replace(/\$(\w+)/g, (written, name: string) => String(chosen.get(name.toUpperCase()) ?? written))
  );
}
