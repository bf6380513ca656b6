import type { rtaSlots } from '../../../model/common/rta.ts';
import { evenSlots, includesMinute, MINUTES_A_DAY, slotText, type TimeSlot } from '../../../model/common/time-slots.ts';
import type { RowOf } from '../../../model/table.ts';
import type { Scope, Scopes } from './scopes.ts';
import type { ResponseFigures } from './tally.ts';
import { Window, worthKeeping } from './window.ts';

type SlotRow = RowOf<typeof rtaSlots>;

export const DEFAULT_SLOTS = evenSlots(60);

/** Response times by time of day. A slot keeps its figures until its next occurrence. */
export class TimeSlots {
  slots: readonly TimeSlot[] = DEFAULT_SLOTS;
  /** It runs through the gaps between slots too, and what it counts there is dropped. */
  readonly window: Window;
  private readonly finished = new Map<string, readonly SlotRow[]>();

  constructor(
    private readonly scopes: Scopes,
    private readonly zoneMinutes: () => number,
    private readonly describe: (scope: Scope, window: Window) => ResponseFigures,
    nowMs: number,
  ) {
    this.window = new Window(
      (startMs) => this.nextEdge(startMs),
      nowMs,
      () => this.finishSlot(),
    );
  }

  rows(): SlotRow[] {
    const current = this.current();
    return [...[...this.finished].flatMap(([slot, rows]) => (slot === current ? [] : rows)), ...this.currentRows()];
  }

  /** Slots that stay as they were keep their figures. */
  define(slots: readonly TimeSlot[], nowMs: number): void {
    const current = this.current();
    const kept = new Set(slots.map(slotText));
    this.slots = slots;
    for (const slot of this.finished.keys()) if (!kept.has(slot)) this.finished.delete(slot);
    if (current === undefined || !kept.has(current)) this.window.restart(nowMs);
  }

  clear(): void {
    this.finished.clear();
  }

  private minuteOfDay(timeMs: number): number {
    return (Math.floor(timeMs / 60_000) + this.zoneMinutes() + MINUTES_A_DAY) % MINUTES_A_DAY;
  }

  private nextEdge(timeMs: number): number {
    const minute = this.minuteOfDay(timeMs);
    const edges = this.slots.flatMap(({ from, to }) => [from, to]);
    const edge = Math.min(
      minute + MINUTES_A_DAY,
      ...edges.map((time) => (time > minute ? time : time + MINUTES_A_DAY)),
    );
    return (Math.floor(timeMs / 60_000) + edge - minute) * 60_000;
  }

  private current(): string | undefined {
    const minute = this.minuteOfDay(this.window.sinceMs);
    const slot = this.slots.find((each) => includesMinute(each, minute));
    return slot && slotText(slot);
  }

  private currentRows(): SlotRow[] {
    const slot = this.current();
    if (slot === undefined) return [];
    return worthKeeping(this.window, this.scopes.all()).map(({ scope }) => ({
      ...this.describe(scope, this.window),
      slot,
    }));
  }

  private finishSlot(): void {
    const slot = this.current();
    if (slot !== undefined) this.finished.set(slot, this.currentRows());
  }
}
