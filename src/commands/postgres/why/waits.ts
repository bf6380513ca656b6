// The waits of a server: those behind a blocker from its backends at this instant, and the rest from the samples.
import type { WorkState } from '../../../model/common/waits.ts';
import type { Facts } from '../../analysis/why/facts.ts';
import type { ObservedWait } from '../../analysis/why/rules.ts';
import { lockWaiters } from './blockers.ts';
import type { Delay } from './delay.ts';
import { hasAverages, mainOf, totalOf, workOf } from './load.ts';
import { isDeadlocked, lockDelays } from './locks.ts';
import { clientDelays, standbyDelay } from './partners.ts';
import { cpuDelay, otherWaits, surgeDelay } from './processors.ts';
import { type Backend, perFacts } from './readings.ts';
import { slowerStatements, statementFaults } from './statements.ts';
import { cacheDelay, fileDelay, walDelay } from './storage.ts';

/**
 * Each part of the load goes to the first cause that accounts for it, so a statement's own fault comes before the
 * resource that it saturates.
 */
const JUDGES = [
  standbyDelay,
  clientDelays,
  statementFaults,
  cacheDelay,
  walDelay,
  fileDelay,
  otherWaits,
  surgeDelay,
  cpuDelay,
  slowerStatements,
];

/** A saturated resource is a finding of its own only if this share of its load has no more exact cause. */
const UNEXPLAINED_SHARE = 0.4;

export const delaysIn = perFacts((facts): Delay[] => {
  const delays: Delay[] = [];
  for (const delay of (hasAverages(facts) ? JUDGES : [standbyDelay]).flatMap((judge) => judge(facts))) {
    const taken = new Set(delays.flatMap(({ load }) => load));
    const left = delay.load.filter((load) => !taken.has(load));
    if (totalOf(left) >= UNEXPLAINED_SHARE * totalOf(delay.load)) {
      delays.push({ ...delay, load: left });
      continue;
    }
    // What it would have said supports the cause that explains it.
    const index = delays.findIndex(({ load }) => load.includes(mainOf(delay.load.filter((each) => taken.has(each)))));
    const earlier = delays[index];
    if (earlier) {
      const evidence = [...(earlier.cause.evidence ?? []), delay.cause.headline];
      delays[index] = { ...earlier, cause: { ...earlier.cause, evidence } };
    }
  }
  return delays;
});

function stateOf({ id, name, application, activity }: Backend): WorkState {
  return {
    work: { system: 'postgres', name: application ?? '', owner: name ?? '' },
    state: activity ?? '',
    id: id ?? undefined,
  };
}

/** Only the waits that have a cause: the server keeps no baseline that could show others to be too long. */
export function observedWaits(facts: Facts): ObservedWait[] {
  const blocked = lockWaiters(facts).filter(({ root, isBrief }) => !isBrief && !isDeadlocked(root, facts));
  const delayed = new Set([...lockDelays(facts), ...delaysIn(facts)].flatMap(({ load }) => load));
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
    ...[...delayed].map((load) => ({
      work: workOf(load),
      state: load.state,
      subject: load.database,
      count: load.average,
    })),
  ];
}
