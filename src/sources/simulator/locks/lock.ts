import { invariant } from '../kernel/invariant.ts';
import { NumberMap } from '../kernel/number-map.ts';
import type { Task, Timer } from '../kernel/scheduler.ts';
import { conflict, covers, LEVEL_NAMES, type LockLevel } from './levels.ts';

const COMPATIBLE_HOLDERS = 'incompatible locks are never held together';

export interface LockOwner<Owner extends LockOwner<Owner>> {
  readonly task: Task;
  /** How long it may wait for a lock. */
  readonly lockTimeoutMicros: number;
  /** The work that a rollback would undo. In a deadlock, the owner with the least is the victim. */
  readonly rollbackCost: number;
  /** Kept by the lock table. */
  readonly grants: Grant<Owner>[];
  request: LockRequest<Owner> | undefined;
}

/** A set of resources that are named by number, such as the pages of one table space. */
export class LockSpace<Owner extends LockOwner<Owner>> {
  readonly locks = new NumberMap<Lock<Owner>>();

  constructor(
    readonly object: string,
    readonly type: string,
    readonly describe: (key: number) => string,
  ) {}
}

export interface Grant<Owner extends LockOwner<Owner>> {
  readonly owner: Owner;
  readonly lock: Lock<Owner>;
  readonly since: number;
  level: LockLevel;
  /** Its index among the lock's holders. */
  slot: number;
}

export type LockOutcome = 'granted' | 'timeout' | 'deadlock';

export interface LockRequest<Owner extends LockOwner<Owner>> {
  readonly owner: Owner;
  readonly lock: Lock<Owner>;
  readonly level: LockLevel;
  /** The weaker lock that the owner has, if this is a promotion. */
  readonly held: Grant<Owner> | undefined;
  readonly since: number;
  /** Its place in the lock's queue. */
  slot: number;
  timer: Timer | undefined;
  outcome: LockOutcome | undefined;
}

/** One resource, with its holders and waiters. */
export class Lock<Owner extends LockOwner<Owner>> {
  holders: Grant<Owner>[] = [];
  queue: LockRequest<Owner>[] = [];
  /** Holders per level. Allocated only for a second holder, which most locks never have. */
  private held: number[] | undefined = undefined;
  private heldLevels = 0;

  constructor(
    readonly space: LockSpace<Owner>,
    readonly key: number,
  ) {}

  get id(): string {
    return `${this.space.object}/${this.space.type}/${this.key}`;
  }

  /** Whether the holders, apart from the requester, allow this level. */
  admits(level: LockLevel, own: Grant<Owner> | undefined): boolean {
    const alone = own !== undefined && (this.held?.[own.level.index] ?? 1) === 1;
    return ((alone ? this.heldLevels & ~own.level.bit : this.heldLevels) & level.conflicts) === 0;
  }

  grantOf(owner: Owner): Grant<Owner> | undefined {
    const shorter = this.holders.length < owner.grants.length ? this.holders : owner.grants;
    for (const grant of shorter) if (grant.owner === owner && grant.lock === this) return grant;
    return undefined;
  }

  add(grant: Grant<Owner>): void {
    invariant(this.admits(grant.level, undefined), COMPATIBLE_HOLDERS);
    grant.slot = this.holders.length;
    if (grant.slot === 0) this.holders = [grant];
    else {
      this.held ??= LEVEL_NAMES.map((_name, index) => (this.heldLevels >> index) & 1);
      this.holders.push(grant);
    }
    this.tally(grant.level, 1);
  }

  promote(grant: Grant<Owner>, level: LockLevel): void {
    invariant(this.admits(level, grant), COMPATIBLE_HOLDERS);
    this.tally(grant.level, -1);
    grant.level = level;
    this.tally(level, 1);
  }

  remove(grant: Grant<Owner>): void {
    invariant(this.holders[grant.slot] === grant, 'only a held lock is released');
    const last = this.holders.pop();
    if (last !== undefined && last !== grant) {
      this.holders[grant.slot] = last;
      last.slot = grant.slot;
    }
    this.tally(grant.level, -1);
  }

  blockingHolders(request: LockRequest<Owner>): Owner[] {
    if (this.admits(request.level, request.held)) return [];
    return this.holders
      .filter((grant) => grant !== request.held && conflict(grant.level, request.level))
      .map(({ owner }) => owner);
  }

  /** One blocker of the request. */
  firstBlocker(request: LockRequest<Owner>): Owner | undefined {
    const holder = this.holders.find((grant) => grant !== request.held && conflict(grant.level, request.level));
    return (holder ?? this.queue.find((ahead) => ahead !== request && conflict(ahead.level, request.level)))?.owner;
  }

  /** The waiters ahead that must go first. It stops at one that itself waits for all the others. */
  blockingWaiters(request: LockRequest<Owner>): Owner[] {
    const owners: Owner[] = [];
    for (let slot = request.held ? -1 : request.slot - 1; slot >= 0; slot--) {
      const ahead = this.queue[slot];
      if (ahead === undefined || !conflict(ahead.level, request.level)) continue;
      owners.push(ahead.owner);
      if (!ahead.held && covers(ahead.level, request.level)) break;
    }
    return owners;
  }

  private tally(level: LockLevel, by: number): void {
    const count = (this.held?.[level.index] ?? 0) + by;
    if (this.held) this.held[level.index] = count;
    this.heldLevels = count > 0 ? this.heldLevels | level.bit : this.heldLevels & ~level.bit;
  }
}
