// The waits of a server: lock waits from its backends at this instant, and the rest from DEXAN's samples.
import { groupedBy, largest, sumOf } from '../../../base/totals.ts';
import { dexanCounts, dexanStates, dexanStatus } from '../../../model/common/dexan.ts';
import type { WorkState } from '../../../model/common/waits.ts';
import { backends } from '../../../model/postgres/backends.ts';
import type { RowOf } from '../../../model/table.ts';
import { type Facts, Reading } from '../../analysis/why/facts.ts';
import type { ObservedWait, WhyRules } from '../../analysis/why/rules.ts';

export type Backend = RowOf<typeof backends>;

const MOST_BACKENDS = 2000;
/** Most waits show only in the samples, which come one a second. */
const LEAST_SAMPLES = 2;
/** A holder is to blame once it has held, or another has waited, for this long. */
const LONG_SECONDS = 1;

// biome-ignore format: a list of names
const FIELDS = [
  'id', 'name', 'application', 'user', 'database', 'status', 'transactionAge', 'inConflict', 'blockers', 'lockWait', 'waitType', 'waitResource',
] as const;

export const BACKENDS = new Reading(
  backends,
  { fields: FIELDS, where: { idle: false }, sort: ['-transactionAge'], limit: MOST_BACKENDS },
  'required',
);
export const QUERIES = new Reading(backends, {
  fields: ['id', 'query'],
  where: { inConflict: true },
  sort: ['-transactionAge'],
  limit: 20,
});
export const SAMPLER = new Reading(dexanStatus, { fields: ['phase', 'recentSamples'] });
export const STATES = new Reading(dexanStates, { fields: ['state', 'kind'] });
export const SAMPLES = new Reading(dexanCounts, {
  fields: ['transaction', 'state', 'recent'],
  where: [{ field: 'recent', is: '>', value: 0 }],
});

/** All sampled time is one workload: a wait event is judged by its share of the whole server. */
const SERVER = { system: 'postgres', name: 'The server', owner: '' };

function stateOf({ id, name, application, status }: Backend): WorkState {
  return {
    work: { system: 'postgres', name: application ?? '', owner: name ?? '' },
    state: status ?? '',
    id: id ?? undefined,
  };
}

/** The backends that wait for a lock, each with its root blocker, and whether that is only passing through. */
export function lockWaiters(facts: Facts): { waiter: Backend; root: Backend; isBrief: boolean }[] {
  const byId = new Map<unknown, Backend>(facts.rows(BACKENDS).map((backend) => [backend.id, backend]));
  const blockerOf = ({ blockers }: Backend): Backend | undefined =>
    largest(blockers?.split(',').flatMap((id) => byId.get(id) ?? []) ?? [], ({ transactionAge }) => transactionAge);
  const rootOf = (waiter: Backend): Backend => {
    const seen = new Set([waiter]);
    let root = waiter;
    for (let next = blockerOf(root); next && !seen.has(next); next = blockerOf(root)) {
      seen.add(next);
      root = next;
    }
    return root;
  };
  return [
    ...groupedBy(
      facts.rows(BACKENDS).filter(({ blockers }) => blockers),
      rootOf,
    ),
  ].flatMap(([root, waiters]) => {
    const hasWaited = waiters.some(({ lockWait }) => (lockWait ?? 0) >= LONG_SECONDS);
    const isBrief = !hasWaited && ((root.transactionAge ?? 0) < LONG_SECONDS || waiters.length < 4);
    return waiters.map((waiter) => ({ waiter, root, isBrief }));
  });
}

export function observedWaits(facts: Facts): ObservedWait[] {
  const [sampler] = facts.rows(SAMPLER);
  const samples = sampler?.phase === 'active' ? (sampler.recentSamples ?? 0) : 0;
  const executing = new Set(facts.rows(STATES).flatMap(({ state, kind }) => (kind === 'executing' ? state : [])));
  const waiters = lockWaiters(facts);
  const blocked = waiters.filter(({ isBrief }) => !isBrief);
  const sampled = [...groupedBy(facts.rows(SAMPLES), ({ state }) => state ?? '')]
    .filter(([state]) => samples > 0 && executing.has(state))
    .map(([state, rows]) => ({ work: SERVER, state, count: sumOf(rows, ({ recent }) => recent) / samples }));
  const inLocks = sumOf(sampled, ({ state, count }) => (state.startsWith('Lock:') ? count : 0));
  // The backends behind a blocker are in the samples too.
  const passing = Math.max(0, 1 - blocked.length / (inLocks || 1));
  const brief = waiters.filter(({ isBrief }) => isBrief && samples === 0);
  return [
    ...blocked.map(({ waiter, root }) => ({
      work: { system: 'postgres', name: waiter.application ?? '', owner: '' },
      state: `Lock:${waiter.waitType}`,
      object: waiter.waitResource ?? '',
      seconds: waiter.lockWait ?? 0,
      id: waiter.id ?? undefined,
      holder: stateOf(root),
      count: 1,
    })),
    ...sampled.map((wait) => (wait.state.startsWith('Lock:') ? { ...wait, count: wait.count * passing } : wait)),
    ...brief.map(({ waiter }) => ({ work: SERVER, state: `Lock:${waiter.waitType}`, count: 1 })),
  ];
}

export const tooFewSamples: WhyRules['unchecked'] = (facts) => {
  const [sampler] = facts.rows(SAMPLER);
  const what = 'wait events';
  if (!sampler) return undefined;
  if (sampler.phase !== 'active') return { what, reason: 'DEXAN is not sampling. BEGN starts it.' };
  const count = sampler.recentSamples ?? 0;
  return count < LEAST_SAMPLES
    ? { what, reason: `Too few samples yet: ${count} of ${LEAST_SAMPLES}.`, isPending: BACKENDS.wasRead(facts) }
    : undefined;
};
