import type { Process, Task } from '../../kernel/scheduler.ts';
import { Servers } from '../../kernel/servers.ts';
import type { JobSpec } from '../scenario/spec.ts';
import { Account } from '../threads/accounts.ts';

const NO_LIMIT = Number.POSITIVE_INFINITY;

/** A region's pool of threads, or the threads of one transaction. */
export class CicsEntry {
  readonly servers: Servers;
  /** The totals of its finished transactions. */
  readonly account = new Account();
  tasks = 0;
  waits = 0;
  overflowing = 0;
  creates = 0;
  reuses = 0;
  protectedThreads = 0;
  activeHighWater = 0;
  waitingHighWater = 0;

  constructor(
    readonly name: string,
    limit: number | undefined,
    readonly job?: JobSpec,
  ) {
    this.servers = new Servers(limit ?? NO_LIMIT);
  }
}

/** The attachment of one CICS region. Transactions queue here for a thread, unseen by Db2. */
export class CicsRegion {
  readonly servers: Servers;
  readonly pool: CicsEntry;
  readonly entries: CicsEntry[];

  constructor(
    readonly name: string,
    threadLimit?: number,
    poolThreads?: number,
  ) {
    this.servers = new Servers(threadLimit ?? NO_LIMIT);
    this.pool = new CicsEntry('POOL', poolThreads);
    this.entries = [this.pool];
  }

  entryFor(job: JobSpec): CicsEntry {
    if (job.entry === undefined && job.reuse === undefined) return this.pool;
    const usual = job.transaction ?? job.plan;
    const taken = this.entries.some(({ name }) => name === usual);
    const entry = new CicsEntry(taken ? `${usual.slice(0, 5)}${this.entries.length}` : usual, job.entry?.threads, job);
    this.entries.push(entry);
    return entry;
  }

  /** The fast path of `acquire`, when no wait is needed. */
  takeAtOnce(entry: CicsEntry): CicsEntry | undefined {
    if (!this.servers.anyFree || !entry.servers.take()) return undefined;
    entry.tasks++;
    entry.activeHighWater = Math.max(entry.activeHighWater, entry.servers.busy);
    this.servers.take();
    return entry;
  }

  /** Returns the entry whose thread the transaction gets, which may be the pool, or nothing if it must abend. */
  *acquire(task: Task, entry: CicsEntry): Process<CicsEntry | undefined> {
    const { servers } = entry;
    entry.tasks++;
    if (!servers.take()) {
      entry.waits++;
      if (entry.job?.entry?.wait === 'abend') return undefined;
      if (entry.job?.entry?.wait === 'pool') {
        entry.overflowing++;
        return yield* this.acquire(task, this.pool);
      }
      entry.waitingHighWater = Math.max(entry.waitingHighWater, servers.waiting + 1);
      yield* servers.wait(task);
    }
    entry.activeHighWater = Math.max(entry.activeHighWater, servers.busy);
    if (!this.servers.take()) yield* this.servers.wait(task);
    return entry;
  }

  release(wanted: CicsEntry, given: CicsEntry, account: Account): void {
    if (given !== wanted) wanted.overflowing--;
    given.account.add(account);
    given.servers.release();
    this.servers.release();
  }
}
