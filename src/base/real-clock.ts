import type { Clock } from './clock.ts';

/** A live source's clock. Before each tick it waits for `prepare`, and a tick that falls due meanwhile is skipped. */
export class RealClock implements Clock {
  private readonly stops = new Set<() => void>();

  constructor(private readonly prepare: () => Promise<void>) {}

  now(): number {
    return Date.now();
  }

  every(intervalMs: number, tick: () => void): () => void {
    let timer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      clearTimeout(timer);
      this.stops.delete(stop);
    };
    const schedule = (): void => {
      const delayMs = intervalMs - (Date.now() % intervalMs);
      // A timer can fire a millisecond early, and would then be due again at once.
      timer = setTimeout(async () => {
        await this.prepare();
        if (!this.stops.has(stop)) return;
        schedule();
        tick();
      }, delayMs + 2);
    };
    this.stops.add(stop);
    schedule();
    return stop;
  }

  stop(): void {
    for (const stop of this.stops) stop();
  }
}
