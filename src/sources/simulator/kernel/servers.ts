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

  constructor(private size: number) {}

  get count(): number {
    return this.size;
  }

  resize(count: number): void {
    this.size = count;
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
    this.busy--;
    if (this.first) this.dispatch();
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
