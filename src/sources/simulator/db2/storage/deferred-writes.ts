import type { Process, Task } from '../../kernel/scheduler.ts';
import type { SystemTasks } from '../threads/system-tasks.ts';
import type { BufferPool } from './buffer-pool.ts';
import type { DataSet } from './data-set.ts';
import type { TableSpace } from './table-space.ts';

const PAGES_PER_WRITE = 32;
const PAGES_PER_THRESHOLD = 128;
/** The size on which an unlimited pool's thresholds are based. */
const NOMINAL_POOL_PAGES = 640;

const CHANGED = 1;
const BEING_WRITTEN = 2;

function pagesAt(pool: BufferPool, percent: number): number {
  return ((Number.isFinite(pool.size) ? pool.size : NOMINAL_POOL_PAGES) * percent) / 100;
}

/** Writes changed pages in batches, long after their commits. Each data set has one write engine. */
export class DeferredWrites {
  constructor(private readonly system: SystemTasks) {}

  /** Whether changing this page would tie up one more buffer. */
  isClean(space: TableSpace, page: number): boolean {
    return space.pageStates[page] === 0;
  }

  noteChange(space: TableSpace, dataSet: DataSet, page: number): void {
    const { pool, pageStates } = space;
    const state = pageStates[page] ?? 0;
    if (state & CHANGED) return;
    if (state === 0) pool.inUse++;
    pageStates[page] = state | CHANGED;
    dataSet.changed.push(page);
    this.checkThresholds(space, dataSet);
  }

  /** Starts to write everything that is changed now, as for a checkpoint or a close. */
  flush(space: TableSpace): void {
    for (const dataSet of space.partitions) this.schedule(space, dataSet, dataSet.changed.length);
  }

  private checkThresholds(space: TableSpace, dataSet: DataSet): void {
    const { pool } = space;
    if (dataSet.pagesToWrite > 0 || dataSet.changed.length === 0) return;
    if (dataSet.changed.length >= pagesAt(pool, pool.vdwqt)) {
      pool.vdwqtReached++;
      this.schedule(space, dataSet, PAGES_PER_THRESHOLD);
    } else if (pool.inUse >= pagesAt(pool, pool.dwqt)) {
      pool.dwqtReached++;
      for (const other of pool.spaces)
        for (const part of other.partitions) this.schedule(other, part, PAGES_PER_THRESHOLD);
    }
  }

  private schedule(space: TableSpace, dataSet: DataSet, pages: number): void {
    dataSet.pagesToWrite = Math.max(dataSet.pagesToWrite, Math.min(pages, dataSet.changed.length));
    if (dataSet.writing || dataSet.pagesToWrite === 0) return;
    dataSet.writing = true;
    this.system.startIo((task) => this.writeBatch(task, space, dataSet));
  }

  private *writeBatch(task: Task, space: TableSpace, dataSet: DataSet): Process {
    const { pageStates, pool } = space;
    const pages = dataSet.changed.splice(0, Math.min(PAGES_PER_WRITE, dataSet.pagesToWrite));
    for (const page of pages) pageStates[page] = BEING_WRITTEN;
    dataSet.pagesBeingWritten = pages.length;
    task.account = dataSet.lastWriter;
    yield* dataSet.write(task, pages[0] ?? 0, pages.length);
    for (const page of pages) {
      pageStates[page] = (pageStates[page] ?? 0) & CHANGED;
      if (pageStates[page] === 0) pool.inUse--;
    }
    dataSet.pagesBeingWritten = 0;
    dataSet.pagesToWrite -= pages.length;
    dataSet.writing = false;
    this.schedule(space, dataSet, 0);
    this.checkThresholds(space, dataSet);
  }
}
