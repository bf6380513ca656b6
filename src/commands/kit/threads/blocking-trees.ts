import type { sessions } from '../../../model/common/sessions.ts';
import { code, duration, gauge, text } from '../../../model/field.ts';
import type { RowOf, Table } from '../../../model/table.ts';

export type TreeThread = RowOf<typeof sessions>;

/** What a tree adds to the fields of a session. */
export const treeFields = {
  branch: text('Blocker / Waiter', 'A root blocker at the margin, with its waiters indented below.', 18),
  depth: code('Depth', 'Steps from the root blocker.'),
  blocked: gauge('Blocks', 'How many it blocks, directly or indirectly.'),
  waitCaused: duration('Causes', 'The sum of their current lock waits.', 7),
  waited: duration('Waited', 'How long it has waited for its lock.', 7),
  wants: text('Wants', 'The lock mode and the resource that it waits for.', { width: 10, identifies: true }),
};

type TreeRow = TreeThread & RowOf<Table<typeof treeFields>>;

/** The conflicts as trees, the root that causes the most waiting first. A thread with several blockers is under each root once. */
export function blockingTrees(conflicted: readonly TreeThread[]): TreeRow[][] {
  const byId = new Map(conflicted.map((thread) => [thread.id, thread]));
  const blockersOf = (thread: TreeThread): TreeThread[] =>
    (thread.blockers ?? '').split(',').flatMap((id) => byId.get(id) ?? []);
  const waitersOf = new Map(conflicted.map((thread): [TreeThread, TreeThread[]] => [thread, []]));
  for (const thread of conflicted) for (const blocker of blockersOf(thread)) waitersOf.get(blocker)?.push(thread);

  const placed = new Set<TreeThread>();
  const treeOf = (root: TreeThread): TreeRow[] => {
    const nodes: { thread: TreeThread; depth: number; parent: number; blocked: number; waitCaused: number }[] = [];
    const seen = new Set([root]);
    const stack = [{ thread: root, depth: 0, parent: -1 }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const parent = nodes.push({ ...next, blocked: 0, waitCaused: 0 }) - 1;
      placed.add(next.thread);
      for (const thread of (waitersOf.get(next.thread) ?? []).filter((waiter) => !seen.has(waiter)).reverse()) {
        seen.add(thread);
        stack.push({ thread, depth: next.depth + 1, parent });
      }
    }
    for (const node of nodes.toReversed()) {
      const parent = nodes[node.parent];
      if (!parent) continue;
      parent.blocked += node.blocked + 1;
      parent.waitCaused += node.waitCaused + (node.thread.lockWait ?? 0);
    }
    return nodes.map(({ thread, depth, blocked, waitCaused }) => ({
      ...thread,
      depth,
      blocked,
      waitCaused,
      waited: thread.lockWait ?? 0,
      wants: thread.waitResource ? `${thread.waitMode ?? ''} ${thread.waitResource}`.trimStart() : '',
    }));
  };

  const trees = conflicted.filter((thread) => blockersOf(thread).length === 0).map(treeOf);
  // The rest are in a deadlock, or behind one. Following their blockers leads into the cycle.
  for (const thread of conflicted) {
    if (placed.has(thread)) continue;
    const path = new Set<TreeThread>();
    let member = thread;
    for (; !path.has(member); member = blockersOf(member)[0] ?? member) path.add(member);
    trees.push(treeOf(member));
  }
  return trees.sort((a, b) => (b[0]?.waitCaused ?? 0) - (a[0]?.waitCaused ?? 0));
}
