// Who waits behind whom at this instant.
import { groupedBy, largest, mostOf } from '../../../base/totals.ts';
import { isLockWait, loadIn } from './load.ts';
import { BACKENDS, type Backend, perFacts } from './readings.ts';

/** A holder is to blame once it has held, or another has waited, for this long. */
const LONG_SECONDS = 1;
const MANY_WAITERS = 4;

export interface LockWaiter {
  readonly waiter: Backend;
  readonly root: Backend;
  /** Whether the root is only passing through, or is in a deadlock that the server will break. */
  readonly isBrief: boolean;
}

function blockersOf({ blockers }: Backend): string[] {
  return blockers ? blockers.split(',') : [];
}

/** The backends that wait for a lock, each with its root blocker. */
export const lockWaiters = perFacts((facts): readonly LockWaiter[] => {
  const backends = facts.rows(BACKENDS);
  const byId = new Map<unknown, Backend>(backends.map((backend) => [backend.id, backend]));
  const roots = new Map<Backend, Backend>();
  const blockerOf = (waiter: Backend): Backend | undefined =>
    largest(
      blockersOf(waiter).flatMap((id) => byId.get(id) ?? []),
      ({ transactionAge }) => transactionAge,
    );
  const rootOf = (waiter: Backend): Backend => {
    const chain = new Set([waiter]);
    let root = waiter;
    for (let next = blockerOf(root); next && !chain.has(next); next = blockerOf(root)) {
      chain.add(next);
      root = roots.get(next) ?? next;
      if (roots.has(next)) break;
    }
    for (const each of chain) roots.set(each, root);
    return root;
  };
  const queued = new Set(loadIn(facts).flatMap((load) => (isLockWait(load) ? load.pids : [])));
  const waiting = backends.filter(({ blockers }) => blockers);
  return [...groupedBy(waiting, rootOf)].flatMap(([root, waiters]) => {
    // A wait for a tuple lock outlasts many holders of the row.
    const direct = waiters.filter((each) => each.waitType !== 'tuple' && blockersOf(each).includes(root.id ?? ''));
    const hasWaited = mostOf(direct[0] ? direct : waiters, ({ lockWait }) => lockWait) >= LONG_SECONDS;
    const isNew = (root.queryAge ?? root.idleInTransaction ?? LONG_SECONDS) < LONG_SECONDS;
    const isBrief = queued.has(String(root.pid))
      ? !hasWaited || (isNew && direct.every(({ waitType }) => waitType !== 'transactionid'))
      : !hasWaited && ((root.transactionAge ?? 0) < LONG_SECONDS || waiters.length < MANY_WAITERS);
    return waiters.map((waiter) => ({ waiter, root, isBrief }));
  });
});
