import { type Connection, type View, withDependencies } from './view.ts';

/** Of the views whose `after` are up to date: those to read now. */
function dueAmong(ready: readonly View[], pg: Connection, read: ReadonlySet<View>): View[] {
  const nowMs = performance.now();
  const forced = new Set(ready.filter(({ everyMs, after }) => !everyMs && after?.some((view) => read.has(view))));
  const due: View[] = [];
  for (const view of ready.toReversed()) {
    const { everyMs = Infinity, along = [] } = view;
    const maxAgeMs = forced.has(view) ? 0 : typeof everyMs === 'number' ? everyMs : everyMs(pg);
    if (view.when?.(pg) === false) view.on(pg).clear();
    else if (view.on(pg).isDue(maxAgeMs, nowMs)) {
      due.unshift(view);
      for (const other of along) forced.add(other);
    }
  }
  return due;
}

/** Brings views up to date, in one round trip for each level of `after`. Resolves to those that it asked for. */
export async function readViews(pg: Connection, wanted: readonly View[]): Promise<ReadonlySet<View>> {
  const pending = new Set(withDependencies(wanted));
  const read = new Set<View>();
  while (pending.size > 0) {
    const ready = [...pending].filter(({ after }) => !after?.some((view) => pending.has(view)));
    for (const view of ready) pending.delete(view);
    const due = dueAmong(ready, pg, read);
    await Promise.all(due.map((view) => view.on(pg).read(pg.session, () => view.query(pg))));
    const nowMs = performance.now();
    for (const view of due) {
      read.add(view);
      // Views that were read together come due together.
      view.on(pg).reusedFromMs = nowMs;
    }
    for (const view of due) {
      const { rows, takenMs } = view.on(pg);
      if (rows) await view.onRead?.(pg, rows, takenMs);
    }
  }
  if (read.size > 0) pg.lastRead = read;
  return read;
}
