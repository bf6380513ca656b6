import type { Scope } from './scopes.ts';
import { ResponseTally } from './tally.ts';

/** Every window ends on a multiple of this, when the collector's timer fires. */
export const TICK_MS = 10_000;

/** The end of the window that starts at a time. */
export type Schedule = (startMs: number) => number;

/** Windows that end on the clock's multiples of their length, plus an offset. */
export function onTheClock(lengthMs: number, offsetMs = 0): Schedule {
  return (startMs) => (Math.floor((startMs - offsetMs) / lengthMs) + 1) * lengthMs + offsetMs;
}

/** Windows that run from whenever they were cleared. */
export function fromTheStart(lengthMs: number): Schedule {
  return (startMs) => Math.floor(startMs / TICK_MS) * TICK_MS + lengthMs;
}

/** Each scope's work in a time window. It resets just after its last instant. */
export class Window {
  sinceMs = 0;
  endMs = 0;
  private closedMs: number | undefined;
  private readonly tallies = new WeakMap<Scope, ResponseTally>();
  private used: ResponseTally[] = [];

  constructor(
    private readonly schedule: Schedule,
    nowMs: number,
    private readonly onClose?: (window: Window) => void,
  ) {
    this.restart(nowMs);
  }

  /** Nothing if no work of the scope has ended in it. */
  tallyOf(scope: Scope): ResponseTally | undefined {
    const tally = this.tallies.get(scope);
    return tally?.ended ? tally : undefined;
  }

  restart(startMs: number): void {
    for (const tally of this.used) tally.clear();
    this.used = [];
    this.sinceMs = startMs;
    this.endMs = this.schedule(startMs);
    this.closedMs = undefined;
  }

  /** Moves on to `nowMs`, and takes the pending work of these scopes. */
  advance(nowMs: number, scopes: readonly Scope[]): void {
    if (this.closedMs !== undefined && nowMs > this.closedMs)
      this.restart(Math.max(this.endMs, Math.floor(this.closedMs / TICK_MS) * TICK_MS));
    for (const scope of scopes) {
      let tally = this.tallies.get(scope);
      if (!tally) {
        tally = new ResponseTally();
        this.tallies.set(scope, tally);
      }
      if (tally.ended === 0) this.used.push(tally);
      tally.take(scope.pending, scope.buckets);
    }
    if (this.closedMs !== undefined || nowMs < this.endMs) return;
    this.closedMs = nowMs;
    this.onClose?.(this);
  }
}

/** The most transactions kept per trend step or finished slot. */
const TRANSACTIONS_KEPT = 50;

/** All work, the groups and the busiest transactions, each with its tally. */
export function worthKeeping(window: Window, scopes: readonly Scope[]): { scope: Scope; tally: ResponseTally }[] {
  const wholes: { scope: Scope; tally: ResponseTally }[] = [];
  const transactions: typeof wholes = [];
  for (const scope of scopes) {
    const tally = window.tallyOf(scope);
    if (tally) (scope.name.scope === 'TRAN' ? transactions : wholes).push({ scope, tally });
  }
  if (transactions.length > TRANSACTIONS_KEPT) transactions.sort((a, b) => b.tally.ended - a.tally.ended);
  return [...wholes, ...transactions.slice(0, TRANSACTIONS_KEPT)];
}
