import { excerpt } from '../../../base/excerpt.ts';
import { plural } from '../../../base/plural.ts';
import { groupedBy, largest, mostOf, sumOf } from '../../../base/totals.ts';
import { terminateBackend } from '../../../model/postgres/actions.ts';
import type { WaitGraph } from '../../analysis/why/graph.ts';
import { type Cause, type Resource, rootedAt, type WhyRules, zoomToCommand } from '../../analysis/why/rules.ts';
import { time } from '../../analysis/why/text.ts';
import type { Wait, Work } from '../../analysis/why/work.ts';
import { BACKENDS, lockWaiters, QUERIES } from './waits.ts';

/** Brief lock waits matter when so many backends are in them on average, and this share of those at work. */
const HOT = { backends: 2, share: 0.3 };
const MOST_PLACES = 3;

export const identifyBackend: WhyRules['identify'] = (work, facts, id) => {
  const backend = facts.rows(BACKENDS).find((each) => each.id === id);
  if (!backend) return { cure: { advice: `Look at the statements of ${work.name}.` } };
  const query = facts.rows(QUERIES).find((each) => each.id === id)?.query;
  return {
    culprits: [backend.user],
    evidence: [
      `It is ${backend.status}, ${time(backend.transactionAge ?? 0)} into its transaction.`,
      ...(query ? [`SQL: ${excerpt(query, 140)}`] : []),
    ],
    cure: {
      advice: 'Have it commit, or end it.',
      command: ['Have it commit, or zoom here and choose K to terminate it.', terminateBackend],
    },
    zoom: { kind: 'THREAD', id: id ?? '', name: work.name },
  };
};

function blocker({ holderId }: Wait, holder: Work, graph: WaitGraph): Cause {
  const behind = graph.waits.filter((wait) => wait.holder === holder);
  const who = graph.identify(holder, holderId);
  const headline = `PID ${holder.owner} (${holder.name}) is blocking ${plural(
    sumOf(behind, ({ now }) => now),
    'session',
  )}.`;
  return { ...who, cause: 'lock', subject: holder.owner, headline, see: 'LTRE, XLOK' };
}

function sampledLocks({ waits }: Work): Wait[] {
  return waits.filter(({ state }) => state.startsWith('Lock:'));
}

function isUntraced({ facts }: WaitGraph): boolean {
  return facts.rows(BACKENDS).some(({ inConflict }) => inConflict === null);
}

/** Locks that many transactions take in turn. The subject is the wait event, since the holders keep changing. */
function hotSpot({ work }: Wait, graph: WaitGraph): Cause {
  const locks = sampledLocks(work);
  const subject = largest(locks, ({ recent }) => recent)?.state ?? '';
  const average = `${sumOf(locks, ({ recent }) => recent).toFixed(1)} backends of the ${work.recent.toFixed(1)} at work wait, on average.`;
  if (isUntraced(graph)) {
    const headline = 'Backends are waiting for locks. The blocker is not known, because pg_locks cannot be read.';
    const cure = { advice: 'Look in THDA for an old transaction, or let this role read pg_locks.' };
    return { cause: 'lock', subject, headline, evidence: [average], see: 'THDA, PDEX', cure };
  }
  const waiting = lockWaiters(graph.facts).flatMap(({ waiter, isBrief }) => (isBrief ? waiter : []));
  // A wait for a transaction does not always say for which row.
  const places = [...groupedBy(waiting, ({ waitResource }) => waitResource ?? '')]
    .filter(([place]) => place && !place.startsWith('transaction '))
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([place]) => place)
    .slice(0, MOST_PLACES);
  return {
    cause: 'lock',
    subject,
    headline: 'Many transactions queue for the same locks, and none holds them for long.',
    culprits: [...places, ...waiting.map(({ application }) => application)],
    evidence: [
      average,
      `${plural(waiting.length, 'backend')} waiting now, the longest for ${time(mostOf(waiting, ({ lockWait }) => lockWait))}.`,
      ...(places.length > 0 ? [`Most wanted now: ${places.join(', ')}.`] : []),
    ],
    see: 'PDEX, XLOK',
    cure: {
      advice: 'Spread the work over more rows, or commit sooner after taking the lock. Ending a backend will not help.',
    },
  };
}

export const heavyweightLock: Resource = {
  kind: 'lock',
  abnormal({ holder, work }, graph) {
    if (holder) return 1;
    const waiting = sumOf(sampledLocks(work), ({ recent }) => recent);
    if (isUntraced(graph)) return Number(waiting >= 0.75);
    const isStillWaiting = lockWaiters(graph.facts).some(({ isBrief }) => isBrief);
    return Number(isStillWaiting && waiting >= Math.max(HOT.backends, HOT.share * work.recent));
  },
  trace(wait, graph) {
    const { holder, now, longest, object } = wait;
    if (!holder) return rootedAt(hotSpot(wait, graph));
    const text = `${plural(now, 'backend')} waiting for ${object}, the longest for ${time(longest)}.`;
    return rootedAt(blocker(wait, holder, graph), { text, zoom: zoomToCommand('LTRE') });
  },
};
