import { PARK, type Process, type Scheduler, type Timer } from '../kernel/scheduler.ts';
import { findDeadlock, victimOf } from './deadlocks.ts';
import { combined, covers, type LockLevel } from './levels.ts';
import { type Grant, Lock, type LockOutcome, type LockOwner, type LockRequest, type LockSpace } from './lock.ts';

/** The result of a lock request. After `must wait`, the owner must call `wait` at once. */
export type Attempt = 'held' | 'granted' | 'promoted' | 'must wait';

interface LockTableOptions<Owner extends LockOwner<Owner>> {
  /** How often to look for deadlocks. Without it, one is broken the moment that it forms. */
  readonly deadlockMicros?: number | undefined;
  /** Called on a timeout or a deadlock, while the request is still queued. */
  readonly onRefusal?: (request: LockRequest<Owner>, outcome: LockOutcome) => void;
}

/**
 * A lock manager. Queues are fair: a request is granted only if it conflicts with no holder and no earlier waiter.
 * Promotions go before new requests, because their owners already hold the lock.
 */
export class LockTable<Owner extends LockOwner<Owner>> {
  /** Oldest first. */
  readonly waiting = new Set<LockRequest<Owner>>();
  private detector: Timer | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly options: LockTableOptions<Owner> = {},
  ) {}

  ask(owner: Owner, space: LockSpace<Owner>, key: number, wanted: LockLevel): Attempt {
    const lock = this.lockOf(space, key);
    const held = lock.grantOf(owner);
    if (held !== undefined && covers(held.level, wanted)) return 'held';
    const level = held ? combined(held.level, wanted) : wanted;
    const inTurn =
      held !== undefined ||
      lock.queue.length === 0 ||
      lock.queue.every((ahead) => (ahead.level.conflicts & level.bit) === 0);
    if (inTurn && lock.admits(level, held)) {
      this.grant(owner, lock, level, held);
      return held ? 'promoted' : 'granted';
    }
    this.enqueue({
      owner,
      lock,
      level,
      held,
      since: this.scheduler.now,
      slot: 0,
      timer: undefined,
      outcome: undefined,
    });
    return 'must wait';
  }

  /** Registers a lock that the owner already holds without conflict. It does not become the owner's latest. */
  adopt(owner: Owner, space: LockSpace<Owner>, key: number, level: LockLevel, since: number): void {
    const lock = this.lockOf(space, key);
    const held = lock.grantOf(owner);
    if (held) {
      lock.promote(held, combined(held.level, level));
      return;
    }
    const grant = { owner, lock, since, level, slot: 0 };
    lock.add(grant);
    owner.grants.unshift(grant);
  }

  *wait(owner: Owner): Process<LockOutcome> {
    const { request } = owner;
    if (request === undefined) return 'granted';
    const timeout = owner.lockTimeoutMicros;
    if (Number.isFinite(timeout)) request.timer = this.scheduler.after(timeout, () => this.refuse(request, 'timeout'));
    this.watchForDeadlocks(request);
    try {
      yield PARK;
    } finally {
      if (request.outcome === undefined) this.withdraw(request);
    }
    return request.outcome ?? 'timeout';
  }

  /** Releases the owner's locks that `chosen` picks, or all of them. */
  release(owner: Owner, chosen?: (grant: Grant<Owner>) => boolean): void {
    const { grants } = owner;
    let kept = 0;
    for (const grant of grants) {
      if (chosen === undefined || chosen(grant)) this.drop(grant);
      else grants[kept++] = grant;
    }
    // Setting the length is far slower.
    while (grants.length > kept) grants.pop();
  }

  releaseLatest(owner: Owner): void {
    const grant = owner.grants.pop();
    if (grant) this.drop(grant);
  }

  /** A request's blockers: the conflicting holders, or else the waiters ahead of it. */
  blockersOf(request: LockRequest<Owner>): Owner[] {
    const holders = request.lock.blockingHolders(request);
    return holders.length > 0 ? holders : request.lock.blockingWaiters(request);
  }

  /** The locks with waiters, the longest queue first. */
  withWaiters(): Lock<Owner>[] {
    return [...new Set([...this.waiting].map(({ lock }) => lock))].sort((a, b) => b.queue.length - a.queue.length);
  }

  private lockOf(space: LockSpace<Owner>, key: number): Lock<Owner> {
    let lock = space.locks.get(key);
    if (lock === undefined) {
      lock = new Lock(space, key);
      space.locks.set(key, lock);
    }
    return lock;
  }

  private grant(owner: Owner, lock: Lock<Owner>, level: LockLevel, held: Grant<Owner> | undefined): void {
    if (held) {
      lock.promote(held, level);
      return;
    }
    const grant = { owner, lock, since: this.scheduler.now, level, slot: 0 };
    lock.add(grant);
    owner.grants.push(grant);
  }

  private drop(grant: Grant<Owner>): void {
    grant.lock.remove(grant);
    this.serve(grant.lock);
  }

  private enqueue(request: LockRequest<Owner>): void {
    const { queue } = request.lock;
    const firstNew = request.held ? queue.findIndex(({ held }) => !held) : -1;
    const slot = firstNew < 0 ? queue.length : firstNew;
    queue.splice(slot, 0, request);
    for (const [offset, moved] of queue.slice(slot).entries()) moved.slot = slot + offset;
    request.owner.request = request;
    this.waiting.add(request);
  }

  /** Grants what the queue now allows, and deletes a lock with no holder or waiter. */
  private serve(lock: Lock<Owner>): void {
    if (lock.queue.length > 0) {
      const remaining: LockRequest<Owner>[] = [];
      let ahead = 0;
      for (const request of lock.queue) {
        const { owner, level, held } = request;
        if (owner.request !== request) continue;
        if ((held !== undefined || (ahead & level.conflicts) === 0) && lock.admits(level, held)) {
          this.grant(owner, lock, level, held);
          this.settle(request, 'granted');
        } else {
          request.slot = remaining.push(request) - 1;
          ahead |= level.bit;
        }
      }
      lock.queue = remaining;
    }
    if (lock.holders.length === 0 && lock.queue.length === 0) lock.space.locks.delete(lock.key);
  }

  private forget(request: LockRequest<Owner>): void {
    request.timer?.cancel();
    request.owner.request = undefined;
    this.waiting.delete(request);
  }

  private settle(request: LockRequest<Owner>, outcome: LockOutcome): void {
    this.forget(request);
    request.outcome = outcome;
    request.owner.task.wake();
  }

  private withdraw(request: LockRequest<Owner>): void {
    this.forget(request);
    this.serve(request.lock);
  }

  private refuse(request: LockRequest<Owner>, outcome: LockOutcome): void {
    this.options.onRefusal?.(request, outcome);
    this.settle(request, outcome);
    this.serve(request.lock);
  }

  /** A cycle can only close when someone starts to wait, so there is nothing to look for until then. */
  private watchForDeadlocks(request: LockRequest<Owner>): void {
    const { deadlockMicros } = this.options;
    if (!deadlockMicros) {
      // No one can be waiting for an owner that holds nothing and has just joined the end of a queue.
      if (request.owner.grants.length > 0) this.breakDeadlocks(() => (request.outcome ? [] : [request]));
      return;
    }
    this.detector ??= this.scheduler.after(deadlockMicros - (this.scheduler.now % deadlockMicros), () => {
      this.detector = undefined;
      this.breakDeadlocks(() => this.waiting);
    });
  }

  private breakDeadlocks(starts: () => Iterable<LockRequest<Owner>>): void {
    for (let cycle = findDeadlock(starts()); cycle; cycle = findDeadlock(starts()))
      this.refuse(victimOf(cycle), 'deadlock');
  }
}
