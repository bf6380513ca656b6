import { invariant } from './invariant.ts';
import { PARK, type Process, type Task } from './scheduler.ts';

interface Waiter {
  readonly task: Task;
  state: 'waiting' | 'served' | 'gone';
  next: Waiter | undefined;
}

/** Some identical servers with one first-come, first-served queue: processors, paths to a volume, thread slots. */
export class Servers {
  busy = 0;
  waiting = 0;
  private first: Waiter | undefined;
  private last: Waiter | undefined;

  private largestSize: number;

  constructor(private size: number) {
    this.largestSize = size;
  }

  get count(): number {
    return this.size;
  }

  resize(count: number): void {
    this.size = count;
    this.largestSize = Math.max(this.largestSize, count);
    this.dispatch();
  }

  get anyFree(): boolean {
    return this.busy < this.size;
  }

  /** Takes a server if one is free. If not, `wait` for one. */
  take(): boolean {
    if (!this.anyFree) return false;
    this.busy++;
    return true;
  }

  *wait(task: Task): Process {
    const waiter: Waiter = { task, state: 'waiting', next: undefined };
    if (this.last) this.last.next = waiter;
    else this.first = waiter;
    this.last = waiter;
    this.waiting++;
    try {
      yield PARK;
    } catch (interruption) {
      if (waiter.state === 'served') this.release();
      else this.waiting--;
      waiter.state = 'gone';
      throw interruption;
    }
  }

  release(): void {
    invariant(this.busy > 0, 'only a busy server is released');
    this.busy--;
    if (this.first) this.dispatch();
  }

  /** After its number is lowered, more than that may be busy until they are released. */
  check(name: string): void {
    invariant(this.busy >= 0 && this.busy <= this.largestSize, 'busy servers are within their number', name);
    invariant(this.waiting >= 0 && (this.waiting === 0 || !this.anyFree), 'nothing waits while a server is free', name);
  }

  private dispatch(): void {
    while (this.first && this.busy < this.size) {
      const waiter = this.first;
      this.first = waiter.next;
      if (!this.first) this.last = undefined;
      if (waiter.state === 'gone') continue;
      waiter.state = 'served';
      this.waiting--;
      this.busy++;
      waiter.task.wake();
    }
  }
}
