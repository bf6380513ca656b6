// The stored form of samples: JSON that begins with its version. docs/internals/session-history.md describes it.
import { DamagedData, parseStored } from '../../../files/row-codec.ts';
import { HOUR_SECONDS, type Increment, type Slot, WIDTH } from './hour.ts';

const VERSION = 1;
const MOST_COUNTED = 2 ** 32 - 1;

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= MOST_COUNTED;
}

function isCounts(value: unknown): value is number[] {
  return Array.isArray(value) && value.every(isCount);
}

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

/** Each combination becomes its distance from the one before, which is small and so compresses well. */
function withDistances(slot: Slot): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < slot.length; at++)
    numbers.push((slot[at] ?? 0) - (at >= 4 && at % 2 === 0 ? (slot[at - 2] ?? 0) : 0));
  return numbers;
}

function slotFrom(numbers: unknown): Slot {
  if (!isCounts(numbers) || numbers.length % 2 !== 0 || (numbers[0] ?? HOUR_SECONDS) >= HOUR_SECONDS)
    throw new DamagedData('a sample has the wrong form');
  const slot = new Uint32Array(numbers);
  for (let at = 4; at < slot.length; at += 2) slot[at] = (slot[at] ?? 0) + (slot[at - 2] ?? 0);
  return slot;
}

export function encode(part: Partial<Increment>): string {
  const { knownValues = 0, knownCombinations = 0, values = [], combinations = [], slots = [] } = part;
  const listed = Array.from(combinations);
  return JSON.stringify([VERSION, knownValues, knownCombinations, values, listed, slots.map(withDistances)]);
}

/** Throws `DamagedData`. */
export function decode(json: string): Increment {
  const parsed = parseStored(json);
  const [version, knownValues, knownCombinations, values, combinations, slots]: unknown[] = Array.isArray(parsed)
    ? parsed
    : [];
  if (isCount(version) && version > VERSION)
    throw new DamagedData(`it has version ${version}, and this release reads up to version ${VERSION}`);
  const hasDictionary = isTexts(values) && isCounts(combinations) && combinations.length % WIDTH === 0;
  if (!hasDictionary || !isCount(knownValues) || !isCount(knownCombinations) || !Array.isArray(slots))
    throw new DamagedData('its samples have the wrong form');
  const isSmall = knownValues + values.length <= 2 ** 16;
  return {
    knownValues,
    knownCombinations,
    values,
    combinations: isSmall ? new Uint16Array(combinations) : new Uint32Array(combinations),
    slots: slots.map(slotFrom),
  };
}
