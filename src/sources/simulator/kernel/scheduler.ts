import { type Event, EventQueue } from './event-queue.ts';
import { invariant } from './invariant.ts';
import type { WorkAccount } from './workloads.ts';

/** A process yields this to sleep until another wakes it. */
export const PARK = -1;

/** Makes V8 store a field as a double from the start, which avoids recompiling. See docs/internals/tuning.md. */
export const DOUBLE_ZERO = -0;

/** Simulated work. It yields the microseconds that it waits, or PARK. */
export type Process<Result = void> = Generator<number, Result, void>;

/**
 * The remainder of a step that seldom waits, or undefined if it is done. The busiest steps return this, as a generator
 * costs more than their work. The caller must `yield*` it at once: dropped-steps.test.ts checks that.
 */
export type Rest = Process | undefined;

type Next = (() => Rest) | (() => void);

function* inTurn(first: Process, next: Next): Process {
  yield* first;
  yield* next() ?? [];
}

/** Calls `next` after `first` has run, or at once if there is no `first`. */
export function andThen(first: Rest, next: Next): Rest {
  return first ? inTurn(first, next) : (next() ?? undefined);
}

/** A scheduled call, which can be canceled. */
export class Timer implements Event {
  slot = -1;
  time = DOUBLE_ZERO;
  order = 0;
  later: Event | undefined = undefined;

  constructor(
    private readonly scheduler: Scheduler,
    readonly fire: () => void,
  ) {}

  cancel(): void {
    this.scheduler.remove(this);
  }
}

/** A running process. */
export class Task implements Event {
  slot = -1;
  time = DOUBLE_ZERO;
  order = 0;
  later: Event | undefined = undefined;
  done = false;
  /** For the wait collector: whose work it does, the volume that it last used, and whether it is queued for CPU. */
  account: WorkAccount | undefined = undefined;
  volume: string | undefined = undefined;
  awaitsCpu = false;
  private interruption: Error | undefined;
  private readonly process: Process;

  constructor(
    private readonly scheduler: Scheduler,
    start: (task: Task) => Process,
  ) {
    this.process = start(this);
  }

  /** Resumes a parked process, at this instant but after the running one yields. */
  wake(): void {
    if (!this.done && this.slot < 0) this.scheduler.insert(this, this.scheduler.now);
  }

  /** Ends the current wait by throwing `reason` into the process. Its `finally` blocks release what it holds. */
  interrupt(reason: Error): void {
    this.interruption = reason;
    this.scheduler.remove(this);
    this.wake();
  }

  fire(): void {
    const { scheduler, process } = this;
    for (;;) {
      const reason = this.interruption;
      this.interruption = undefined;
      const step = reason ? process.throw(reason) : process.next();
      if (step.done) break;
      if (this.slot >= 0 || step.value === PARK) return;
      if (!scheduler.isClearFor(step.value)) {
        scheduler.insert(this, scheduler.now + step.value);
        return;
      }
      scheduler.now += step.value;
    }
    this.done = true;
    scheduler.remove(this);
  }
}

/** Observers run after all work of the same microsecond, whenever they were set. */
const OBSERVER_ORDER = 2 ** 52;
/** About as long as an I/O. Most events are due within it. */
const SOON_MICROS = 10_000;
/** More events than this at one instant mean an infinite loop in the scenario. */
const MAX_EVENTS_IN_AN_INSTANT = 5_000_000;

/** Simulated time in whole microseconds. Events of one instant run in the order that they were scheduled. */
export class Scheduler {
  now = DOUBLE_ZERO;
  private horizon = 0;
  private scheduled = 0;
  private readonly events = new EventQueue();

  constructor() {
    this.now = 0;
  }

  spawn(start: (task: Task) => Process, delayMicros = 0): Task {
    const task = new Task(this, start);
    this.insert(task, this.now + delayMicros);
    return task;
  }

  after(delayMicros: number, call: () => void): Timer {
    const timer = new Timer(this, call);
    this.insert(timer, this.now + delayMicros);
    return timer;
  }

  /** Calls an observer at `firstMicros` and every interval after. It must not change the model. */
  observe(firstMicros: number, intervalMicros: number, call: () => void): Timer {
    const timer: Timer = new Timer(this, () => {
      this.insert(timer, this.now + intervalMicros, timer.order);
      call();
    });
    this.insert(timer, firstMicros, OBSERVER_ORDER + this.scheduled++);
    return timer;
  }

  /** Runs everything up to and including that time. */
  runUntil(micros: number): void {
    const { events } = this;
    this.horizon = micros;
    let inThisInstant = 0;
    for (let next = events.first; next !== undefined && events.firstTime <= micros; next = events.first) {
      const time = events.firstTime;
      invariant(time >= this.now, 'time never runs backwards');
      inThisInstant = time === this.now ? inThisInstant + 1 : 0;
      if (inThisInstant > MAX_EVENTS_IN_AN_INSTANT) throw new Error('The scenario runs for ever without time passing.');
      events.remove(next);
      this.now = time;
      next.fire();
    }
    this.now = Math.max(this.now, micros);
  }

  /** Whether no other event is due within this delay. If so, the running task may advance the clock itself. */
  isClearFor(micros: number): boolean {
    const time = this.now + micros;
    return time <= this.horizon && time !== this.now && time < this.events.firstTime;
  }

  insert(event: Event, time: number, order = this.scheduled++): void {
    event.time = time;
    event.order = order;
    this.events.add(event, time - this.now <= SOON_MICROS);
  }

  remove(event: Event): void {
    this.events.remove(event);
  }
}
