import type { Process, Scheduler, Task } from '../kernel/scheduler.ts';
import { Servers } from '../kernel/servers.ts';

/** Work that uses processors, and keeps its own account of it. */
export interface CpuUser {
  readonly task: Task;
  cpuQueued(): void;
  cpuDispatched(): void;
}

/** The machine's processors: one first-come, first-served queue, and no time slices. */
export class Processors {
  readonly servers: Servers;
  private usedMicros = 0;
  private running = 0;
  private changedAt = 0;

  constructor(
    private readonly scheduler: Scheduler,
    count: number,
  ) {
    this.servers = new Servers(count);
  }

  /** Processor time used so far, with the part of each burst that is under way. */
  get busyMicros(): number {
    return this.usedMicros + this.running * (this.scheduler.now - this.changedAt);
  }

  *use(user: CpuUser, micros: number): Process {
    if (micros <= 0) return;
    if (!this.servers.take()) {
      user.cpuQueued();
      user.task.awaitsCpu = true;
      try {
        yield* this.servers.wait(user.task);
      } finally {
        user.task.awaitsCpu = false;
      }
    }
    user.cpuDispatched();
    this.changeRunning(1);
    try {
      yield micros;
    } finally {
      this.end();
    }
  }

  /** The fast path of `use`, if a processor is free and no other event is due meanwhile. */
  useAtOnce(user: CpuUser | undefined, micros: number): boolean {
    if (micros <= 0) return true;
    if (!this.servers.anyFree || !this.scheduler.isClearFor(micros)) return false;
    user?.cpuDispatched();
    this.usedMicros += micros;
    this.scheduler.now += micros;
    return true;
  }

  /** Takes a processor if one is free, without a generator. The caller must always call `end`. */
  tryBegin(): boolean {
    if (!this.servers.take()) return false;
    this.changeRunning(1);
    return true;
  }

  end(): void {
    this.changeRunning(-1);
    this.servers.release();
  }

  private changeRunning(by: number): void {
    this.usedMicros = this.busyMicros;
    this.changedAt = this.scheduler.now;
    this.running += by;
  }
}
