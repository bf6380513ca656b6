import type { Process, Rest, Task } from '../../kernel/scheduler.ts';
import { Signal } from '../../kernel/signal.ts';
import type { Machine } from '../../machine/machine.ts';

function unaccounted(): void {}

/** Work in Db2's own address spaces, charged to no thread. */
export class SystemTasks {
  cpuMicros = 0;

  constructor(
    private readonly machine: Machine,
    private readonly ioCpuMicros: number,
  ) {}

  /** Runs an asynchronous I/O. */
  startIo(io: (task: Task) => Process): Signal {
    const ended = new Signal();
    this.machine.scheduler.spawn((task) => this.runIo(task, io, ended));
    return ended;
  }

  useCpu(task: Task, micros: number): Rest {
    if (!this.machine.cpu.useAtOnce(undefined, micros)) return this.awaitCpu(task, micros);
    this.cpuMicros += micros;
    return undefined;
  }

  private *awaitCpu(task: Task, micros: number): Process {
    yield* this.machine.cpu.use({ task, cpuQueued: unaccounted, cpuDispatched: unaccounted }, micros);
    this.cpuMicros += micros;
  }

  private *runIo(task: Task, io: (task: Task) => Process, ended: Signal): Process {
    const wait = this.useCpu(task, this.ioCpuMicros);
    if (wait) yield* wait;
    yield* io(task);
    ended.finish();
  }
}
