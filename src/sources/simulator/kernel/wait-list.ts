import { PARK, type Process, type Task } from './scheduler.ts';

/** A condition variable: each task checks its condition again when it is woken. */
export class WaitList {
  /** Most lists are never waited on. */
  private tasks: Set<Task> | undefined = undefined;

  get length(): number {
    return this.tasks?.size ?? 0;
  }

  *wait(task: Task): Process {
    this.tasks ??= new Set();
    this.tasks.add(task);
    try {
      yield PARK;
    } finally {
      this.tasks.delete(task);
    }
  }

  wakeAll(): void {
    if (this.tasks?.size) for (const task of this.tasks) task.wake();
  }
}
