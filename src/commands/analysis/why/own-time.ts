// Time that work spends on itself, and the processors that it shares.
import { groupedBy, largest, sumOf } from '../../../base/totals.ts';
import type { Use, WaitGraph } from './graph.ts';
import { type Cause, type Link, type Resource, rootedAt } from './rules.ts';
import { percent, time, timeIn } from './text.ts';
import type { Wait, Work } from './work.ts';

/** The link for a wait: its share of the time that its work is running, and not queued to start. */
export function linkOf(wait: Wait, graph: WaitGraph, more = ''): Link {
  const running = sumOf(wait.work.waits, (each) =>
    each === wait || each.parts.some(({ holding }) => holding[0]) ? each.recent : 0,
  );
  const own = sumOf(wait.work.waits, (each) =>
    each.state === wait.state && each.holder === wait.holder ? each.recent : 0,
  );
  return { text: `${timeIn(wait, own / running)}${more}.`, zoom: graph.identify(wait.work, wait.id).zoom };
}

/** How long one request is in a state, and how long it usually is. */
export function perRequest({ work, recent, usual }: Wait): string[] {
  const { rate, usualRate } = work.comparison;
  if (!work.hasBaseline || rate === 0) return [];
  return [`That is ${time(recent / rate)} a request, against ${time(usual / usualRate)} in the baseline.`];
}

function ownTime(cause: string, headline: (wait: Wait, isLoop: boolean) => string, isCpu = false): Resource {
  const looping = ({ work }: Wait, graph: WaitGraph): number =>
    (isCpu && graph.rulesOf(work)?.looping?.(work, graph.facts)) || 0;
  return {
    kind: 'service',
    abnormal: looping,
    trace(wait, graph) {
      const who = graph.identify(wait.work);
      const evidence = [...perRequest(wait), ...(who.evidence ?? [])];
      const text = headline(wait, looping(wait, graph) > 0);
      return rootedAt(
        { ...who, cause, subject: wait.work.name, headline: text, evidence, see: 'PDEX' },
        linkOf(wait, graph),
      );
    },
  };
}

export const ownCpu = ownTime(
  'cpu',
  ({ work }, isLoop) => `${work.name} ${isLoop ? 'seems to be in a loop' : 'uses more processor time than it did'}.`,
  true,
);

/** A state that leads no further. The added time is still a finding. */
export const unexplained = ownTime(
  'wait',
  ({ work, state }) => `${work.name} is slower, and the added time is in ${state}.`,
);

/** The time of each workload in some waits. */
export function usesIn(waits: readonly Pick<Use, 'work' | 'recent' | 'usual'>[]): Use[] {
  return [...groupedBy(waits, ({ work }) => work)].map(([work, own]) => ({
    work,
    recent: sumOf(own, ({ recent }) => recent),
    usual: sumOf(own, ({ usual }) => usual),
  }));
}

/** Use has risen when one workload has added this share of all of it. */
const ADDED_SHARE = 0.1;

export interface Consumer {
  readonly work: Work;
  /** Its share of all use, now and in the baseline. */
  readonly share: number;
  readonly usualShare: number;
  readonly hasRisen: boolean;
}

/** The work that has added the most to the use of a resource or, if none has, that uses the most. */
export function topConsumer(uses: readonly Use[]): Consumer | undefined {
  const total = sumOf(uses, ({ recent }) => recent);
  const risen = largest(uses, ({ recent, usual }) => recent - usual);
  const hasRisen = risen !== undefined && risen.recent - risen.usual >= ADDED_SHARE * total;
  const top = hasRisen ? risen : largest(uses, ({ recent }) => recent);
  if (!top || total === 0) return undefined;
  return {
    work: top.work,
    share: top.recent / total,
    usualShare: top.usual / (sumOf(uses, ({ usual }) => usual) || 1),
    hasRisen,
  };
}

/** The parts of a cause that name a top consumer. */
export function blame(
  { work, share, usualShare, hasRisen }: Consumer,
  what: string,
  graph: WaitGraph,
): Pick<Cause, 'cure' | 'zoom' | 'culprits' | 'evidence' | 'consumer'> {
  const who = graph.identify(work);
  const before = hasRisen && work.comparison.usualSeconds > 0 ? `, against ${percent(usualShare)} in the baseline` : '';
  return {
    ...who,
    consumer: work,
    evidence: [`${work.name} has ${percent(share)} of ${what}${before}.`, ...(who.evidence ?? [])],
  };
}
