import type { DliDatabase } from '../databases/database.ts';
import type { PsbSpec } from '../scenario/spec.ts';
import { Block } from './block-pool.ts';

/** A program specification block: a program's databases and pool space. */
export class Psb {
  readonly name: string;
  readonly databases: DliDatabase[] = [];
  readonly exclusive: DliDatabase[] = [];
  /** Each region that runs it needs a copy of its own, and a work area. */
  readonly copies: Block[] = [];
  readonly workAreas: Block[] = [];
  stopped: boolean;
  /** Set by a fault: the number of coming runs that never end. */
  loopsAhead = 0;
  regions = 0;
  schedules = 0;
  abends = 0;

  constructor(readonly spec: PsbSpec) {
    this.name = spec.name;
    this.stopped = spec.stopped;
  }

  /** The database on which an intent conflict keeps it from being scheduled now. */
  get conflict(): DliDatabase | undefined {
    for (const database of this.databases)
      if (database.exclusiveUsers > 0 || (database.users > 0 && this.exclusive.includes(database))) return database;
    return undefined;
  }

  use(database: DliDatabase): void {
    if (!this.databases.includes(database)) this.databases.push(database);
  }

  /** Counts one more region that runs it, or one fewer. */
  changeRegions(by: 1 | -1): void {
    this.regions += by;
    for (const database of this.databases) database.users += by;
    for (const database of this.exclusive) database.exclusiveUsers += by;
  }
}

/** One of the blocks that no region uses, if possible one that is still in its pool; or else a new one. */
export function spareBlock(blocks: Block[], kilobytes: number): Block {
  const spare = blocks.find(({ users, inPool }) => users === 0 && inPool) ?? blocks.find(({ users }) => users === 0);
  if (spare) return spare;
  const block = new Block(kilobytes);
  blocks.push(block);
  return block;
}
