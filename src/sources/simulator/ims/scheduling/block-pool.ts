import { WaitList } from '../../kernel/wait-list.ts';

/** A control block that takes room in a pool: a copy of a PSB, a DMB, a work area, a screen format. */
export class Block {
  users = 0;
  inPool = false;
  /** When it was last released, as a count of releases in its pool. */
  releasedAt = 0;
  /** False from when it gets its room until it has been read. */
  loaded = false;

  constructor(readonly kilobytes: number) {}
}

/** A storage pool. Unused blocks stay until their space is needed, and the oldest is evicted first. */
export class BlockPool {
  readonly waiters = new WaitList();
  kilobytesInUse = 0;
  kilobytesLoaded = 0;
  highWater = 0;
  requests = 0;
  loads = 0;
  waits = 0;
  private readonly blocks = new Set<Block>();
  private releases = 0;

  constructor(
    readonly name: string,
    public kilobytes = Number.POSITIVE_INFINITY,
  ) {}

  /** Allocates all of the blocks or none, so that two callers cannot deadlock. */
  take(blocks: readonly Block[]): boolean {
    let inUse = this.kilobytesInUse;
    for (const block of blocks) if (block.users === 0) inUse += block.kilobytes;
    if (inUse > this.kilobytes && inUse > this.kilobytesInUse) return false;
    this.kilobytesInUse = inUse;
    this.highWater = Math.max(this.highWater, inUse);
    for (const block of blocks) {
      this.requests++;
      block.users++;
      if (block.inPool) continue;
      this.blocks.add(block);
      block.inPool = true;
      this.loads++;
      this.kilobytesLoaded += block.kilobytes;
    }
    this.castOut();
    return true;
  }

  release(blocks: readonly Block[]): void {
    for (const block of blocks) {
      if (--block.users > 0) continue;
      this.kilobytesInUse -= block.kilobytes;
      block.releasedAt = ++this.releases;
    }
    this.waiters.wakeAll();
  }

  resize(kilobytes: number): void {
    this.kilobytes = kilobytes;
    this.castOut();
    this.waiters.wakeAll();
  }

  private castOut(): void {
    if (this.kilobytesLoaded <= this.kilobytes) return;
    const unused = [...this.blocks].filter(({ users }) => users === 0);
    for (const block of unused.sort((a, b) => a.releasedAt - b.releasedAt)) {
      this.blocks.delete(block);
      block.inPool = false;
      block.loaded = false;
      this.kilobytesLoaded -= block.kilobytes;
      if (this.kilobytesLoaded <= this.kilobytes) return;
    }
  }
}
