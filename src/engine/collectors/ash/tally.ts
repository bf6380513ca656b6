// Counting the samples of a period by one dimension.
import { DIMENSIONS, type Dimension, HIDDEN_CLASS, NO_VALUE } from '../../../model/common/ash.ts';
import { type Condition, satisfies } from '../../../model/query.ts';
import { type Dictionary, HOUR_SECONDS, type Hour, type Slot, WIDTH } from './hour.ts';

/** In seconds since 1970. `to` is not part of it. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

export interface Tally extends Period {
  sampled: number;
  /** Session seconds, by the value of the dimension. */
  readonly counts: Map<string, number>;
  /** Why some sessions could not be seen. */
  readonly hidden: Set<string>;
}

export interface Cut {
  readonly by: Dimension;
  readonly filters: readonly (Condition & { readonly field: Dimension })[];
}

const [WAIT, CLASS] = [DIMENSIONS.indexOf('wait'), DIMENSIONS.indexOf('class')];
const [LEFT_OUT, HIDDEN] = [-1, -2];

function firstAtOrAfter(slots: readonly Slot[], offset: number): number {
  let [low, high] = [0, slots.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((slots[middle]?.[0] ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The fewest slots that make up an hour's part of a period. */
export function slotsIn(hour: Hour, period: Period): Slot[] {
  const [from, to] = [Math.max(0, period.from - hour.start), Math.min(HOUR_SECONDS, period.to - hour.start)];
  const between = (step: 1 | 60, first: number, end: number): Slot[] => {
    const slots = first < end ? hour.slots(step) : [];
    return slots.slice(firstAtOrAfter(slots, first), firstAtOrAfter(slots, end));
  };
  if (to - from === HOUR_SECONDS) return [...hour.slots(HOUR_SECONDS)];
  const [firstMinute, lastMinute] = [Math.ceil(from / 60) * 60, Math.floor(to / 60) * 60];
  if (firstMinute >= lastMinute) return between(1, from, to);
  return [...between(1, from, firstMinute), ...between(60, firstMinute, lastMinute), ...between(1, lastMinute, to)];
}

/** For each combination, the index of its value of the dimension, or why it is not counted. */
function targetsOf({ values, combinations }: Dictionary, { by, filters }: Cut): Int32Array {
  const targets = new Int32Array(combinations.length / WIDTH);
  const [column, hidden] = [DIMENSIONS.indexOf(by), values.indexOf(HIDDEN_CLASS)];
  for (let id = 0; id < targets.length; id++)
    targets[id] = combinations[id * WIDTH + CLASS] === hidden ? HIDDEN : (combinations[id * WIDTH + column] ?? 0);
  for (const filter of filters) {
    const filtered = DIMENSIONS.indexOf(filter.field);
    const verdicts: boolean[] = new Array(values.length);
    for (let id = 0; id < targets.length; id++) {
      const value = combinations[id * WIDTH + filtered] ?? 0;
      verdicts[value] ??= satisfies({ [filter.field]: values[value] }, filter);
      if (!verdicts[value] && targets[id] !== HIDDEN) targets[id] = LEFT_OUT;
    }
  }
  return targets;
}

function addHour(hour: Hour, cut: Cut, tallies: readonly Tally[]): void {
  const dictionary = hour.dictionary();
  const { values, combinations } = dictionary;
  const targets = targetsOf(dictionary, cut);
  const sums = new Float64Array(values.length);
  for (const tally of tallies) {
    const seen: number[] = [];
    for (const slot of slotsIn(hour, tally)) {
      tally.sampled += slot[1] ?? 0;
      for (let at = 2; at < slot.length; at += 2) {
        const id = slot[at] ?? 0;
        const target = targets[id] ?? LEFT_OUT;
        if (target >= 0) {
          if (sums[target] === 0) seen.push(target);
          sums[target] = (sums[target] ?? 0) + (slot[at + 1] ?? 0);
        } else if (target === HIDDEN) tally.hidden.add(values[combinations[id * WIDTH + WAIT] ?? 0] ?? '');
      }
    }
    for (const target of seen) {
      const name = values[target] ?? NO_VALUE;
      tally.counts.set(name, (tally.counts.get(name) ?? 0) + (sums[target] ?? 0));
      sums[target] = 0;
    }
  }
}

export function overlaps({ start }: Hour, { from, to }: Period): boolean {
  return from < start + HOUR_SECONDS && to > start;
}

export function talliesOf(hours: readonly Hour[], cut: Cut, periods: readonly Period[]): Tally[] {
  const tallies = periods.map(
    ({ from, to }): Tally => ({ from, to, sampled: 0, counts: new Map(), hidden: new Set() }),
  );
  for (const hour of hours) {
    const own = tallies.filter((tally) => overlaps(hour, tally));
    if (own.length > 0) addHour(hour, cut, own);
  }
  return tallies;
}
