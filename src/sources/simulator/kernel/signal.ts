import { PARK, type Process, type Task } from './scheduler.ts';

/** Something that happens once, such as the end of an I/O. Any number of tasks may wait for it. */
export class Signal {
  done = false;
  private waiters: Task[] = [];

  *wait(task: Task): Process {
    if (this.done) return;
    this.waiters.push(task);
    try {
      yield PARK;
    } finally {
      if (!this.done) this.waiters = this.waiters.filter((waiter) => waiter !== task);
    }
  }

  finish(): void {
    if (this.done) return;
    this.done = true;
    for (const task of this.waiters) task.wake();
  }
}
