import { MAX_REPLY_NUMBER } from '../../../../model/db2/actions.ts';
import type { Process, Task } from '../../kernel/scheduler.ts';
import { Signal } from '../../kernel/signal.ts';
import { PAGE_BYTES } from '../storage/table-space.ts';
import type { Db2 } from '../subsystem.ts';
import type { Db2Log } from './log.ts';

const OFFLOAD_PAGES = 64;

/** The log range in one active log data set. */
export interface Segment {
  readonly number: number;
  readonly from: number;
  to: number | undefined;
  status: 'CURRENT' | 'NOT ARCHIVED' | 'TAPE MOUNT' | 'ARCHIVING' | 'REUSABLE';
  archivedBytes: number;
}

/** The ring of active logs. A full one is copied to the archive, and until then it cannot be used again. */
export class ActiveLogs {
  readonly count: number;
  readonly sizeBytes: number;
  current: Segment = { number: 0, from: 0, to: undefined, status: 'CURRENT', archivedBytes: 0 };
  /** The latest `count` of them, oldest first. */
  readonly segments: Segment[] = [this.current];
  /** Set while every one is full. */
  stalled: Signal | undefined;
  offloading: Segment | undefined;
  archivesWritten = 0;
  pagesOffloaded = 0;
  /** The console request that an offload waits on. */
  mountRequest: { readonly reply: number; readonly mounted: Signal } | undefined;
  private lastReply = 0;
  /** Set once the operator has mounted a tape, which then takes every later archive. */
  private tapeStaysMounted = false;

  constructor(
    private readonly db2: Db2,
    private readonly log: Db2Log,
  ) {
    const { active } = db2.spec.log;
    this.count = active?.count ?? Number.POSITIVE_INFINITY;
    this.sizeBytes = (active?.megabytes ?? Number.POSITIVE_INFINITY) * 2 ** 20;
  }

  /** The current one counts, while it has room. */
  get available(): number {
    return this.stalled
      ? 0
      : this.count - this.segments.filter(({ status }) => status !== 'CURRENT' && status !== 'REUSABLE').length;
  }

  /** The log before this byte is only in the archive. */
  get oldestByte(): number {
    return this.segments[0]?.from ?? 0;
  }

  /** Moves on to the next data set, if the present one is full. */
  switchIfFull(): void {
    while (!this.stalled && this.log.appendedBytes >= this.current.from + this.sizeBytes)
      this.switchAt(this.current.from + this.sizeBytes);
  }

  switchAt(byte: number): void {
    this.current.to = byte;
    this.current.status = 'NOT ARCHIVED';
    this.startOffload();
    if (this.segments.length < this.count || this.segments[0]?.status === 'REUSABLE') this.startNext(byte);
    else {
      this.stalled = new Signal();
      this.db2.tellOperator('DSNJ111E', 'OUT OF SPACE IN ACTIVE LOG DATA SETS');
    }
  }

  private startNext(from: number): void {
    this.current = { number: this.current.number + 1, from, to: undefined, status: 'CURRENT', archivedBytes: 0 };
    if (this.segments.push(this.current) > this.count) this.segments.shift();
    this.db2.tellOperator('DSNJ002I', `FULL ACTIVE LOG DATA SET; NOW WRITING ${this.nameOf(this.current.number)}`);
    this.log.checkpoint();
  }

  nameOf(number: number): string {
    return `${this.db2.spec.name}.LOGCOPY1.DS${String(1 + (number % this.count)).padStart(2, '0')}`;
  }

  /** The operator's answer to the mount request. */
  mountTape(): void {
    this.tapeStaysMounted = true;
    this.mountRequest?.mounted.finish();
    this.mountRequest = undefined;
  }

  /** Unanswered, the request ends when the scenario's mount time has passed. */
  private *awaitTape(task: Task, segment: Segment): Process {
    const { db2 } = this;
    const mounted = new Signal();
    this.lastReply = 1 + (this.lastReply % MAX_REPLY_NUMBER);
    this.mountRequest = { reply: this.lastReply, mounted };
    segment.status = 'TAPE MOUNT';
    const reply = String(this.lastReply).padStart(2, '0');
    db2.tellOperator('DSNJ008E', `WAITING FOR A TAPE TO ARCHIVE ${this.nameOf(segment.number)}; REPLY ${reply},Y`);
    const unanswered = db2.machine.scheduler.after(db2.spec.log.tapeMount, () => mounted.finish());
    yield* mounted.wait(task);
    unanswered.cancel();
    this.mountRequest = undefined;
  }

  private startOffload(): void {
    if (this.offloading) return;
    const next = this.segments.find(({ status }) => status === 'NOT ARCHIVED');
    this.offloading = next;
    if (next) this.db2.machine.scheduler.spawn((task) => this.offload(task, next));
  }

  private *offload(task: Task, segment: Segment): Process {
    const { db2, log } = this;
    const bytes = (segment.to ?? 0) - segment.from;
    this.archivesWritten++;
    if (db2.spec.log.tapeMount > 0 && !this.tapeStaysMounted) yield* this.awaitTape(task, segment);
    segment.status = 'ARCHIVING';
    while (segment.archivedBytes < bytes) {
      const chunk = Math.min(OFFLOAD_PAGES * PAGE_BYTES, bytes - segment.archivedBytes);
      const pages = Math.ceil(chunk / PAGE_BYTES);
      yield* log.transfer(task, log.volume, pages);
      yield* log.transfer(task, log.archiveVolume, pages);
      segment.archivedBytes += chunk;
      this.pagesOffloaded += pages;
    }
    segment.status = 'REUSABLE';
    db2.tellOperator('DSNJ139I', `LOG OFFLOAD OF ${this.nameOf(segment.number)} ENDED`);
    this.offloading = undefined;
    this.startOffload();
    const { stalled } = this;
    if (!stalled) return;
    this.stalled = undefined;
    this.startNext(this.current.to ?? 0);
    this.switchIfFull();
    stalled.finish();
  }
}
