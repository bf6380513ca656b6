import type { Scheduler } from './kernel/scheduler.ts';

/** Between requests, the model catches up this often. */
const CATCH_UP_INTERVAL_MS = 1000;
/** The real time limit of one catch-up. A slower model falls behind, and requests are still answered. */
const CATCH_UP_BUDGET_MS = 200;
const SLICE_MICROS = 1_000_000;

/** Keeps simulated time in step with real time. The model's results do not depend on how it is stepped. */
export class Pacer {
  private lastRealMs = 0;
  private speedBeforePause = 1;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private currentSpeed: number,
  ) {}

  get speed(): number {
    return this.currentSpeed;
  }

  start(): void {
    this.lastRealMs = performance.now();
    this.schedule(CATCH_UP_INTERVAL_MS);
  }

  /** Without a speed, it goes on as before the pause. */
  setSpeed(speed = this.currentSpeed || this.speedBeforePause): void {
    this.catchUp();
    this.speedBeforePause = this.currentSpeed || this.speedBeforePause;
    this.currentSpeed = speed;
  }

  /** Returns whether it caught up. */
  catchUp(): boolean {
    const realMs = performance.now();
    const target = this.scheduler.now + Math.round((realMs - this.lastRealMs) * 1000 * this.currentSpeed);
    this.lastRealMs = realMs;
    while (this.scheduler.now < target && performance.now() - realMs < CATCH_UP_BUDGET_MS) {
      this.scheduler.runUntil(Math.min(target, this.scheduler.now + SLICE_MICROS));
    }
    return this.scheduler.now >= target;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private schedule(delayMs: number): void {
    const interval = (): number => CATCH_UP_INTERVAL_MS / Math.min(20, Math.max(1, this.currentSpeed));
    this.timer = setTimeout(() => this.schedule(this.catchUp() ? interval() : 0), delayMs).unref();
  }
}
