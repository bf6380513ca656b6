import type { Process, Task } from '../../kernel/scheduler.ts';
import type { WorkAccount } from '../../kernel/workloads.ts';
import type { Volume } from '../../machine/volume.ts';

/** At this limit the last extent grows, so that a long run never runs out of space. */
const MAX_EXTENTS = 251;
/** One cylinder of 4 KB pages. */
const LEAST_SECONDARY_PAGES = 180;

/** Page request counters, kept for each thread and each data set. */
export class PageCounts {
  getpages = 0;
  syncReads = 0;
  updates = 0;
  prefetchRequests = 0;
  prefetchPages = 0;
  prefetchIos = 0;
  immediateWrites = 0;
  syncReadMicros = 0;
  prefetchMicros = 0;
}

export interface Extent {
  readonly firstPage: number;
  pages: number;
  readIos: number;
  writeIos: number;
}

interface DataSetSpec {
  readonly database: string;
  readonly space: string;
  readonly type: 'TABLESPACE' | 'INDEX';
  readonly number: number;
  readonly volume: Volume;
  /** Its first page in the table space. */
  readonly firstPage: number;
  readonly pages: number;
  readonly primary?: number | undefined;
  readonly secondary?: number | undefined;
}

/** One partition of a table space, or its index: the unit of disk space and of I/O. */
export class DataSet {
  readonly counts = new PageCounts();
  sequentialGetpages = 0;
  sequentialSyncReads = 0;
  readIos = 0;
  writeIos = 0;
  pagesWritten = 0;
  longestSyncReadMicros = 0;

  extents: Extent[] = [];
  extends = 0;
  allocatedPages = 0;
  /** With a fraction, as rows are added one by one. */
  usedPages: number;

  residentPages = 0;
  /** Changed pages that no write has taken yet, oldest first. */
  readonly changed: number[] = [];
  pagesBeingWritten = 0;
  /** How many more of them the write engine is to take. */
  pagesToWrite = 0;
  /** Its deferred writes are charged to the work that changed it last. */
  lastWriter: WorkAccount | undefined = undefined;
  writing = false;

  private readonly secondary: number;

  constructor(readonly spec: DataSetSpec) {
    this.usedPages = spec.pages;
    this.secondary = spec.secondary ?? Math.max(LEAST_SECONDARY_PAGES, Math.ceil(spec.pages / 10));
    this.addExtent(spec.primary ?? spec.pages + this.secondary);
    while (this.full)
      this.addExtent(
        Math.max(this.secondary, this.extents.length === MAX_EXTENTS ? spec.pages - this.allocatedPages : 0),
      );
  }

  get full(): boolean {
    return this.usedPages > this.allocatedPages;
  }

  extend(): void {
    this.extends++;
    this.addExtent(this.secondary);
  }

  /** Starts afresh in one extent, as after a REORG. Its I/O so far stays counted, in that extent. */
  reallocate(): void {
    const pages = Math.ceil(Math.max(this.usedPages, this.spec.pages)) + this.secondary;
    this.extents = [{ firstPage: 0, pages, readIos: this.readIos, writeIos: this.writeIos }];
    this.allocatedPages = pages;
    this.extends = 0;
  }

  *read(task: Task, page: number, pages: number): Process {
    yield* this.spec.volume.transfer(task, pages);
    const extent = this.extentOf(page);
    if (extent) extent.readIos++;
    this.readIos++;
  }

  *write(task: Task, page: number, pages: number): Process {
    yield* this.spec.volume.transfer(task, pages);
    const extent = this.extentOf(page);
    if (extent) extent.writeIos++;
    this.writeIos++;
    this.pagesWritten += pages;
  }

  private extentOf(page: number): Extent | undefined {
    const beyondFirst = page - this.spec.firstPage - (this.extents[0]?.pages ?? 0);
    return this.extents[
      beyondFirst < 0 ? 0 : Math.min(this.extents.length - 1, 1 + Math.floor(beyondFirst / this.secondary))
    ];
  }

  private addExtent(pages: number): void {
    const last = this.extents[MAX_EXTENTS - 1];
    if (last) last.pages += pages;
    else this.extents.push({ firstPage: this.allocatedPages, pages, readIos: 0, writeIos: 0 });
    this.allocatedPages += pages;
  }
}
