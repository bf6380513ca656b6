// One hour of samples. Each distinct value is stored once, and so is each distinct combination of values.
import { type ActiveSession, DIMENSIONS, NO_VALUE, OTHER_VALUES } from '../../../model/common/ash.ts';

export const HOUR_SECONDS = 3600;
export const WIDTH = DIMENSIONS.length;

/** Past these, an hour's new sessions keep only their wait, user and database, and then only their wait. */
const DETAIL_LIMITS = { combinations: 40_000, characters: 1_000_000 };
const USER_LIMIT = 50_000;

/** `[offset in the hour, seconds sampled, combination, count, combination, count, ...]`, by ascending combination. */
export type Slot = Uint32Array;

export interface Dictionary {
  readonly values: readonly string[];
  /** For each combination, the index in `values` of each dimension. */
  readonly combinations: ArrayLike<number>;
}

/** The seconds that one slot covers. */
export type Step = 1 | 60 | 3600;

export interface Hour {
  /** In seconds since 1970. */
  readonly start: number;
  readonly hasSeconds: boolean;
  dictionary(): Dictionary;
  slots(step: Step): readonly Slot[];
}

/** The samples after some point of an hour, with the entries that its dictionary has gained since. */
export interface Increment extends Dictionary {
  readonly knownValues: number;
  readonly knownCombinations: number;
  readonly slots: readonly Slot[];
}

/** How much of an hour has been written somewhere. */
export interface Progress {
  readonly values: number;
  readonly combinations: number;
  readonly slots: number;
}

export const NO_PROGRESS: Progress = { values: 0, combinations: 0, slots: 0 };

export function progressOf(hour: Hour): Progress {
  const { values, combinations } = hour.dictionary();
  return { values: values.length, combinations: combinations.length, slots: hour.slots(1).length };
}

export function incrementOf(hour: Hour, known: Progress): Increment {
  const { values, combinations } = hour.dictionary();
  const length = combinations.length - known.combinations;
  return {
    knownValues: known.values,
    knownCombinations: known.combinations,
    values: values.slice(known.values),
    combinations: Array.from({ length }, (_, index) => combinations[known.combinations + index] ?? 0),
    slots: hour.slots(1).slice(known.slots),
  };
}

function slotOf(offset: number, sampled: number, counts: ReadonlyMap<number, number>): Slot {
  const slot = new Uint32Array(2 + 2 * counts.size);
  slot[0] = offset;
  slot[1] = sampled;
  let at = 2;
  for (const id of Uint32Array.from(counts.keys()).sort()) {
    slot[at++] = id;
    slot[at++] = counts.get(id) ?? 0;
  }
  return slot;
}

/** Adds slots up into longer ones. */
function rolledUp(slots: readonly Slot[], step: Step): Slot[] {
  const result: Slot[] = [];
  const counts = new Map<number, number>();
  const startOf = (slot: Slot | undefined): number => Math.floor((slot?.[0] ?? HOUR_SECONDS) / step) * step;
  let sampled = 0;
  for (const [index, slot] of slots.entries()) {
    sampled += slot[1] ?? 0;
    for (let at = 2; at < slot.length; at += 2) {
      const id = slot[at] ?? 0;
      counts.set(id, (counts.get(id) ?? 0) + (slot[at + 1] ?? 0));
    }
    if (startOf(slots[index + 1]) === startOf(slot)) continue;
    result.push(slotOf(startOf(slot), sampled, counts));
    counts.clear();
    sampled = 0;
  }
  return result;
}

/** The hour that is being sampled. */
export class OpenHour implements Hour {
  readonly hasSeconds = true;
  private readonly values: string[] = [];
  private readonly combinations: number[] = [];
  private readonly valueIds = new Map<string, number>();
  private readonly combinationIds = new Map<string, number>();
  private readonly seconds: Slot[] = [];
  /** The minutes that have ended, and how many of `seconds` they hold. */
  private readonly minutes: Slot[] = [];
  private rolledSeconds = 0;
  private characters = 0;

  constructor(readonly start: number) {}

  dictionary(): Dictionary {
    return { values: this.values, combinations: this.combinations };
  }

  slots(step: Step): readonly Slot[] {
    if (step === 1) return this.seconds;
    if (step === HOUR_SECONDS) return rolledUp(this.slots(60), step);
    const recent = rolledUp(this.seconds.slice(this.rolledSeconds), 60);
    for (const ended of recent.slice(0, -1)) {
      this.minutes.push(ended);
      this.rolledSeconds += ended[1] ?? 0;
    }
    return [...this.minutes, ...recent.slice(-1)];
  }

  add(second: number, sessions: readonly ActiveSession[]): void {
    const counts = new Map<number, number>();
    for (const session of sessions) {
      const id = this.combinationOf(session);
      counts.set(id, (counts.get(id) ?? 0) + (session.count ?? 1));
    }
    this.seconds.push(slotOf(second - this.start, 1, counts));
  }

  /** Does nothing unless the increment follows on from what is here. */
  extend({ knownValues, knownCombinations, values, combinations, slots }: Increment): void {
    if (knownValues !== this.values.length || knownCombinations !== this.combinations.length) return;
    for (const value of values) this.addValue(value);
    const all = Array.from(combinations);
    for (let at = 0; at < all.length; at += WIDTH) this.addCombination(all.slice(at, at + WIDTH));
    for (const slot of slots) if ((slot[0] ?? 0) > (this.seconds.at(-1)?.[0] ?? -1)) this.seconds.push(slot);
  }

  private addValue(value: string): number {
    this.characters += value.length;
    this.valueIds.set(value, this.values.length);
    return this.values.push(value) - 1;
  }

  private addCombination(ids: readonly number[]): number {
    const id = this.combinations.length / WIDTH;
    this.combinations.push(...ids);
    this.combinationIds.set(ids.join(), id);
    return id;
  }

  private combinationOf(session: ActiveSession): number {
    const { valueIds, combinationIds } = this;
    const known = combinationIds.get(DIMENSIONS.map((id) => valueIds.get(session[id] || NO_VALUE)).join());
    if (known !== undefined) return known;
    const hasRoom = combinationIds.size < DETAIL_LIMITS.combinations;
    const ids = DIMENSIONS.map((id) => {
      const value = session[id] || NO_VALUE;
      const isKept =
        value === NO_VALUE ||
        id === 'wait' ||
        id === 'class' ||
        (id === 'user' || id === 'database'
          ? combinationIds.size < USER_LIMIT
          : hasRoom && (valueIds.has(value) || this.characters < DETAIL_LIMITS.characters));
      const kept = isKept ? value : OTHER_VALUES;
      return valueIds.get(kept) ?? this.addValue(kept);
    });
    return combinationIds.get(ids.join()) ?? this.addCombination(ids);
  }
}
