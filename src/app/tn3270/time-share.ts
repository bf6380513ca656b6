import { setImmediate as giveWay, setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../base/errors.ts';

/** How long a session keeps the thread before the others get it. One command is never interrupted. */
const SLICE_MS = 5;
/** A session may take this share of the thread's time, after a first `BURST_MS` at full speed. */
const SHARE = 0.25;
const BURST_MS = 4000;

/** Resolves once every promise callback that is ready has run, with no turn of the event loop. */
function settled(): Promise<void> {
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}

/** Runs one session's work in measured turns, so that no screen can keep the server's thread from other users. */
export class TimeShare {
  private readonly waiting: (() => void)[] = [];
  private readonly waitingLast: (() => void)[] = [];
  private isServing = false;
  /** Set during a turn. */
  private turnBeganMs: number | undefined;
  private sliceMs = 0;
  private cycleMs = 0;
  /** When the session's share of time is no longer overdrawn. */
  private clearMs = 0;

  constructor(private readonly maxCycleMs: number) {}

  get isOverdue(): boolean {
    return this.turnBeganMs === undefined || this.sliceMs + performance.now() - this.turnBeganMs > SLICE_MS;
  }

  beginCycle(): Promise<void> {
    this.cycleMs = 0;
    return this.turn();
  }

  turn(): Promise<void> {
    return this.wait(this.waiting);
  }

  lastTurn(): Promise<void> {
    return this.wait(this.waitingLast);
  }

  checkTime(): void {
    if (this.cycleMs > this.maxCycleMs)
      throw new Refusal(
        `This did not run: a screen may use ${this.maxCycleMs / 1000} s of the server's time in a cycle. Use fewer commands.`,
      );
  }

  private wait(queue: (() => void)[]): Promise<void> {
    const turn = new Promise<void>((resolve) => queue.push(resolve));
    if (!this.isServing) void this.serve();
    return turn;
  }

  private async serve(): Promise<void> {
    this.isServing = true;
    this.sliceMs = 0;
    await settled();
    while (this.waiting.length + this.waitingLast.length > 0) {
      const owedMs = this.clearMs - performance.now() - BURST_MS;
      if (owedMs > 0 || this.sliceMs > SLICE_MS) {
        await (owedMs > 0 ? sleep(owedMs) : giveWay());
        this.sliceMs = 0;
      }
      const beganMs = performance.now();
      this.turnBeganMs = beganMs;
      (this.waiting.shift() ?? this.waitingLast.shift())?.();
      await settled();
      const usedMs = performance.now() - beganMs;
      this.turnBeganMs = undefined;
      this.sliceMs += usedMs;
      this.cycleMs += usedMs;
      this.clearMs = Math.max(this.clearMs, beganMs) + usedMs / SHARE;
    }
    this.isServing = false;
  }
}
