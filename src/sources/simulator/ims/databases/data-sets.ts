import type { ExecutionState } from '../../../../model/work.ts';
import type { Process, Task } from '../../kernel/scheduler.ts';
import type { Volume } from '../../machine/volume.ts';
import type { AddressSpace } from '../regions/address-space.ts';
import type { Region } from '../regions/region.ts';

/** One of IMS's own data sets. */
export class ImsDataSet {
  ios = 0;

  constructor(
    readonly name: string,
    readonly purpose: string,
    readonly volume: Volume,
    /** Who does its I/O, where that is not the region which needs it. */
    private readonly owner: AddressSpace | undefined,
  ) {}

  /** An I/O that a region waits for. */
  *transferFor(region: Region, state: ExecutionState, blocks = 1): Process {
    yield* region.transfer(state, this.name, this.volume, this.owner ?? region, blocks);
    this.ios++;
  }

  /** An I/O of one of IMS's own tasks. */
  *transfer(task: Task, blocks = 1): Process {
    yield* this.volume.transfer(task, blocks);
    this.ios++;
    if (this.owner) this.owner.ios++;
  }
}
