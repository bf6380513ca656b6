import { scheduleArrivals } from '../../kernel/arrivals.ts';
import type { Random } from '../../kernel/random.ts';
import { type Scheduler, Timer } from '../../kernel/scheduler.ts';
import type { TransactionSpec } from '../scenario/spec.ts';

/** The input of one transaction. Its Poisson rate can be changed while the scenario runs. */
export class MessageInput {
  perSecond = 0;
  /** The exact time keeps its fraction, so that rounding does not bias a high rate. */
  private due = 0;
  private until: number;
  private readonly timer: Timer;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly spec: TransactionSpec,
    private readonly random: Random,
    private readonly arrive: () => void,
  ) {
    const count = spec.perSecond === undefined ? 1 : (spec.count ?? 1);
    this.until = spec.until ?? Number.POSITIVE_INFINITY;
    this.timer = new Timer(scheduler, () => {
      this.scheduleNext();
      for (let index = 0; index < count; index++) arrive();
    });
  }

  /** With `onceByDefault`, work that names no time arrives once at the start, as a job does. */
  start(onceByDefault: boolean): void {
    const { at, every, count, perSecond } = this.spec;
    if (perSecond !== undefined) {
      this.perSecond = perSecond;
      this.due = at ?? 0;
      this.scheduleNext();
    } else if (onceByDefault || (at ?? every ?? count) !== undefined)
      scheduleArrivals(this.scheduler, this.spec, this.random, this.arrive);
  }

  /** From now on and without end. 0 stops the Poisson input. */
  setRate(perSecond: number): void {
    this.timer.cancel();
    this.perSecond = perSecond;
    this.due = this.scheduler.now;
    this.until = Number.POSITIVE_INFINITY;
    if (perSecond > 0) this.scheduleNext();
  }

  private scheduleNext(): void {
    this.due += this.random.exponential(1e6 / this.perSecond);
    if (this.due <= this.until) this.scheduler.insert(this.timer, Math.round(this.due));
  }
}
