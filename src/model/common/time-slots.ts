import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';

export const MAX_SLOTS = 48;
export const MINUTES_A_DAY = 1440;

/** A part of every day, in minutes since the system's midnight. One that crosses midnight ends before it begins. */
export interface TimeSlot {
  readonly from: number;
  readonly to: number;
}

function clockText(minutes: number): string {
  return String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
}

export function slotText({ from, to }: TimeSlot): string {
  return `${clockText(from)}-${clockText(to)}`;
}

export function includesMinute({ from, to }: TimeSlot, minute: number): boolean {
  return from < to ? from <= minute && minute < to : from <= minute || minute < to;
}

export function evenSlots(minutes: number): TimeSlot[] {
  return Array.from({ length: MINUTES_A_DAY / minutes }, (_, index) => ({
    from: index * minutes,
    to: (index + 1) * minutes,
  }));
}

/** The slots that a word stands for: `0900-1230`, `9:00-12:30`, `HOURLY` or `HALFHOURLY`. */
export function slotsFrom(word: string): TimeSlot[] {
  if (/^(HALF)?HOURLY$/i.test(word)) return evenSlots(/^HALF/i.test(word) ? 30 : 60);
  const [, fromHour, fromMinute, toHour, toMinute] = /^(\d\d?):?([0-5]\d) *- *(\d\d?):?([0-5]\d)$/.exec(word) ?? [];
  const slot = { from: Number(fromHour) * 60 + Number(fromMinute), to: Number(toHour) * 60 + Number(toMinute) };
  if (slot.from !== slot.to && slot.from < MINUTES_A_DAY && slot.to <= MINUTES_A_DAY)
    return [{ from: slot.from, to: slot.to || MINUTES_A_DAY }];
  throw new Refusal(`A slot is hhmm-hhmm, two different times from 0000 to 2400, not "${excerpt(word, 20)}".`);
}

export function checkedSlots(slots: readonly TimeSlot[]): TimeSlot[] {
  const sorted = slots.toSorted((a, b) => a.from - b.from);
  for (const [index, slot] of sorted.entries()) {
    const before = sorted.at(index - 1);
    if (before && before !== slot && includesMinute(before, slot.from))
      throw new Refusal(`${slotText(slot)} overlaps ${slotText(before)}.`);
  }
  if (sorted.length > MAX_SLOTS) throw new Refusal(`A day has ${MAX_SLOTS} slots at most, not ${sorted.length}.`);
  return sorted;
}
