import type { LockOwner, LockRequest } from './lock.ts';

/** Holders come first, so that a cycle includes another waiter only where it must. */
function awaitedBy<Owner extends LockOwner<Owner>>(request: LockRequest<Owner>): LockRequest<Owner>[] {
  const owners = [...request.lock.blockingHolders(request), ...request.lock.blockingWaiters(request)];
  return owners.flatMap((owner) => owner.request ?? []).reverse();
}

/** One cycle of requests that wait for each other, or nothing. It keeps its own stack, as a chain can be any length. */
export function findDeadlock<Owner extends LockOwner<Owner>>(
  starts: Iterable<LockRequest<Owner>>,
): LockRequest<Owner>[] | undefined {
  const cleared = new Set<LockRequest<Owner>>();
  for (const start of starts) {
    if (cleared.has(start)) continue;
    const path = [{ request: start, untried: awaitedBy(start) }];
    const depths = new Map([[start, 0]]);
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      const next = top.untried.pop();
      if (next === undefined) {
        cleared.add(top.request);
        depths.delete(top.request);
        path.pop();
      } else if (depths.has(next)) {
        return path.slice(depths.get(next)).map(({ request }) => request);
      } else if (!cleared.has(next)) {
        depths.set(next, path.length);
        path.push({ request: next, untried: awaitedBy(next) });
      }
    }
  }
  return undefined;
}

/** The request whose owner has the least to undo; among equals, the one that closed the cycle. */
export function victimOf<Owner extends LockOwner<Owner>>(cycle: readonly LockRequest<Owner>[]): LockRequest<Owner> {
  return cycle.reduce((victim, other) => {
    const saving = victim.owner.rollbackCost - other.owner.rollbackCost;
    return saving > 0 || (saving === 0 && other.since > victim.since) ? other : victim;
  });
}
