import { Refusal } from '../../../base/errors.ts';
import type { Random } from '../kernel/random.ts';
import type { Process, Task } from '../kernel/scheduler.ts';
import type { Volume } from './volume.ts';

export const MEGABYTE = 1024 * 1024;
/** Frames that are kept free. With more page-ins under way than this, a fault must wait for one to be stolen. */
const FREE_FRAMES = 3;

export interface StorageSpec {
  readonly megabytes: number;
  /** Storage used by work outside the model. */
  readonly otherWork: number;
  /** Distinct pages that a program references per CPU second. */
  readonly pagesPerCpuSecond: number;
  readonly volume: string;
}

/** Real storage. When working sets add up to more than there is, each loses the same share, and faults on it. */
export class Storage {
  readonly bytes: number;
  demandBytes = 0;
  /** The share of every working set that is not in storage. */
  missing = 0;
  pageIns = 0;
  private underWay = 0;
  private outsideBytes = 0;

  constructor(
    private readonly spec: StorageSpec | undefined,
    readonly volume: Volume | undefined,
    private readonly random: Random,
  ) {
    this.bytes = (spec?.megabytes ?? Number.POSITIVE_INFINITY) * MEGABYTE;
    this.claim((spec?.otherWork ?? 0) * MEGABYTE);
  }

  get outOfFrames(): boolean {
    return this.underWay >= FREE_FRAMES;
  }

  /** Adds to the demand for storage; a negative amount releases it. */
  claim(bytes: number): void {
    this.demandBytes += bytes;
    this.missing = this.demandBytes > this.bytes ? 1 - this.bytes / this.demandBytes : 0;
  }

  /** Adds outside demand until this share of every working set is paged out. 0 removes it. */
  squeeze(missing: number): void {
    if (this.spec === undefined) throw new Refusal('This scenario has no storage section, so its machine cannot page.');
    if (!(missing >= 0 && missing < 1)) throw new Refusal('The share that is paged out must be from 0 to below 1.');
    this.claim(-this.outsideBytes);
    this.outsideBytes = missing > 0 ? Math.max(0, Math.round(this.bytes / (1 - missing)) - this.demandBytes) : 0;
    this.claim(this.outsideBytes);
  }

  /** The processor time that a program gets before its next fault. */
  microsToFault(): number {
    if (this.missing === 0 || this.spec === undefined) return Number.POSITIVE_INFINITY;
    return Math.ceil(this.random.exponential(1e6 / (this.spec.pagesPerCpuSecond * this.missing)));
  }

  *pageIn(task: Task): Process {
    if (this.volume === undefined) return;
    const mustSteal = this.outOfFrames;
    this.underWay++;
    try {
      if (mustSteal) yield* this.volume.transfer(task);
      yield* this.volume.transfer(task);
      this.pageIns++;
    } finally {
      this.underWay--;
    }
  }
}
