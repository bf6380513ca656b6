// Queues for a limited number of regions, threads, tasks or buffers.
import { largest, mostOf, sumOf } from '../../../base/totals.ts';
import { type Figure, perGraph, type WaitGraph } from './graph.ts';
import { blame, type Consumer, topConsumer, usesIn } from './own-time.ts';
import { type Cause, type Link, type Path, type Resource, rootedAt, zoomToCommand } from './rules.ts';
import { amount, percent, time, titleOf } from './text.ts';
import { arrivalRate, type Counts, isJob, type Wait, type Work } from './work.ts';

/** A queue is too long in any baseline at this many times the work in service, or at this length. */
const OVERLOAD = { timesService: 1.5, least: 1.5, leastRecent: 0.3, ofAmple: 0.2, length: 8 };
/** So is a short one that has not moved for this long. */
const STUCK = { length: 3, seconds: 15 };
/** The holders are the cause at this share of excess time, or at the smaller one if the limit would otherwise do. */
const HELD = { share: 0.5, leastShare: 0.15, waitingShare: 0.3, utilization: 0.85 };
/** Demand is not spread as usual when one workload's share of it has grown by this much. */
const SHIFTED_SHARE = 0.2;
/** A limit has been lowered when it is below this share of its baseline. */
const LOWERED_SHARE = 0.9;
/** Demand has surged when a workload arrives at this many times its usual rate. */
const SURGE = 1.5;
const LEAST_BASELINE_SECONDS = 15;
/** With slow holders, the limit is a second cause if their usual time would fill this share of it. It gets the other share. */
const FULL_SHARE = 0.95;
const BOTH_SHARE = 0.3;
/** Earlier waits explain a backlog if they took this share of the limit over the long-term window. */
const BACKLOG_SHARE = 0.05;
/** The time in which a new limit should clear the queue. */
const DRAIN_SECONDS = 15;

export function isOverloaded(
  queue: readonly Wait[],
  serving: readonly Pick<Counts, 'longTerm'>[],
  timesService = OVERLOAD.timesService,
): boolean {
  const recent = sumOf(queue, (wait) => wait.recent);
  const longTerm = sumOf(queue, (wait) => wait.longTerm);
  if (recent >= OVERLOAD.length) return true;
  if (sumOf(queue, ({ now }) => now) >= STUCK.length && mostOf(queue, ({ longest }) => longest) >= STUCK.seconds)
    return true;
  const isLong = longTerm >= Math.max(OVERLOAD.least, timesService * sumOf(serving, (each) => each.longTerm));
  const wasAlways = sumOf(queue, ({ usual }) => usual) >= longTerm / 2;
  return isLong && recent >= (wasAlways ? OVERLOAD.leastRecent : OVERLOAD.least);
}

export interface LimitDemand {
  /** The subject of the waits, such as `CLASS 1`. */
  readonly name: string;
  /** How many were held on average, and how many would be enough. */
  readonly busy: number;
  readonly enough: number;
  readonly graph: WaitGraph;
}

export interface LimitRule {
  /** What is limited, in the plural. */
  readonly units: string;
  /** The command that shows it. */
  readonly panel: string;
  /** The limit that a wait is for, if that is not its subject. */
  nameOf?(wait: Wait): string;
  /** The limit's setting, beside its baseline. */
  size?(name: string, graph: WaitGraph): Figure | undefined;
  /** The fewest that one workload must have added to be blamed, where they are not all of one size. */
  readonly leastAdded?: number;
  /** Set if it should be so large that nothing waits for it. */
  readonly isAmple?: boolean;
  /** The cause, if the limit itself is too low. */
  tooLow(demand: LimitDemand): Cause;
}

type Holder = Counts & { readonly wait: Wait; readonly work: Work };

function isLowered(size: Figure | undefined): boolean {
  return size !== undefined && size.recent < LOWERED_SHARE * size.usual;
}

function holdersOf(name: string, { waits }: WaitGraph): Holder[] {
  return waits.flatMap((wait) =>
    wait.parts.filter(({ holding }) => holding.includes(name)).map((part) => ({ ...part, wait, work: wait.work })),
  );
}

/** A holder's count if its requests were served as fast as they arrive. */
function demanded({ work }: Holder, count: number): number {
  const { rate } = work.comparison;
  return rate > 0 ? (count * Math.max(rate, arrivalRate(work))) / rate : count;
}

/** A holder's count at today's arrival rate, without its excess time. Too few requests give no estimate. */
function usualDemand({ work, usual, recent }: Holder, excessShare: number): number {
  const { rate, usualRate } = work.comparison;
  if (work.hasBaseline && excessShare < 1)
    return Math.min(
      (arrivalRate(work) * usual) / usualRate,
      rate > 0 ? (recent * arrivalRate(work)) / rate : Number.POSITIVE_INFINITY,
    );
  return rate >= 1 ? (recent * (1 - excessShare) * arrivalRate(work)) / rate : 0;
}

/**
 * Excess time of holders, less what their other states have saved, so that the noise of sampling cancels. I/O that was
 * as slow before the queue began does not explain it.
 */
function netExcess(holders: readonly Holder[], graph: WaitGraph, hasBaseline: boolean): number {
  const relative = sumOf(holders, ({ wait, recent }) =>
    wait.recent > 0 ? recent * (1 - graph.expected(wait) / wait.recent) : 0,
  );
  return Math.max(
    relative,
    sumOf(holders, ({ wait, recent }) =>
      hasBaseline && wait.work.hasBaseline && graph.resourceOf(wait).kind === 'device'
        ? 0
        : recent * graph.abnormalShare(wait),
    ),
  );
}

/** The waits that built a queue up, and have ended. */
function pastWaits(holders: readonly Holder[], queue: readonly Wait[], graph: WaitGraph): (readonly [Wait, number])[] {
  const stopped = queue
    .flatMap(({ work }) => work.waits)
    .filter((wait) => !queue.includes(wait) && !wait.parts[0]?.holding[0]);
  return [...holders, ...stopped.map((wait) => ({ ...wait, wait }))]
    .filter(({ wait }) => graph.resourceOf(wait).kind !== 'service')
    .map(({ wait, longTerm, usual, latest }) => [wait, longTerm - 2 * Math.max(usual, latest)] as const)
    .filter(([, past]) => past > 0);
}

function asBacklog(path: Path): Path {
  const headline = `${path.cause.headline.slice(0, -1)}. That is over, and has left a backlog.`;
  return { ...path, cause: { ...path.cause, headline, cure: { advice: 'Wait for the queue to drain.' } } };
}

function hasSurged(work: Work): boolean {
  const { usualRate, seconds } = work.comparison;
  return work.hasBaseline && arrivalRate(work) >= SURGE * usualRate + 3 * Math.sqrt(usualRate / seconds);
}

function surgeOf(work: Work): string {
  return `${work.name} brings ${amount(arrivalRate(work))} requests a second, against ${amount(work.comparison.usualRate)} in the baseline.`;
}

/** The consumer as the cause, or the remote location that it spends its time on. */
function overuse(top: Consumer, limit: Cause, { units }: LimitRule, graph: WaitGraph, links: Link[]): Path[] {
  const { work } = top;
  const main = largest(work.waits, (wait) => (graph.resourceOf(wait).kind === 'queue' ? 0 : wait.recent));
  if (main && graph.resourceOf(main).isOutside) return graph.follow([[main, 1]], ...links);
  const who = blame(top, `the ${units} in use`, graph);
  const cause = {
    ...who,
    cause: 'load',
    subject: work.name,
    headline: `${titleOf(work)} ${hasSurged(work) ? 'has surged, and ' : ''}fills the ${units} of ${limit.subject}.`,
    culprits: [...(who.culprits ?? []), limit.subject],
    evidence: [...(who.evidence ?? []), surgeOf(work)],
    see: limit.see,
    cure: limit.cure.command ? limit.cure : who.cure,
  };
  return rootedAt(cause, ...links);
}

function withLimit(paths: readonly Path[], cause: Cause, links: Link[]): Path[] {
  return [
    ...paths.map((path) => ({ ...path, weight: (1 - BOTH_SHARE) * path.weight })),
    { weight: BOTH_SHARE, links, cause },
  ];
}

/** The queue for a limit. The limit is to blame only if its holders take their usual time, and demand is spread as usual. */
export function limit(rule: LimitRule): Resource {
  const { units, panel, nameOf = ({ subject }: Wait): string => subject } = rule;
  const queueOf = (name: string, graph: WaitGraph): Wait[] =>
    graph.waits.filter((wait) => graph.resourceOf(wait) === resource && nameOf(wait) === name);
  const overloaded = perGraph((name: string, graph) => {
    const queue = queueOf(name, graph);
    const neverWaits = rule.isAmple || isLowered(rule.size?.(name, graph));
    return (
      (neverWaits && sumOf(queue, ({ recent }) => recent) >= OVERLOAD.ofAmple) ||
      isOverloaded(queue, holdersOf(name, graph))
    );
  }, false);

  const paths = perGraph<string, Path[]>((name, graph) => {
    const queue = queueOf(name, graph);
    const holders = holdersOf(name, graph);
    const busy = sumOf(holders, ({ recent }) => recent);
    const [waiting, longest] = [sumOf(queue, ({ now }) => now), mostOf(queue, (wait) => wait.longest)];
    const length =
      waiting > 0
        ? `${amount(waiting)} waiting now${longest > 0 ? `, the longest for ${time(longest)}` : ''}`
        : `${amount(sumOf(queue, ({ recent }) => recent))} waiting on average`;
    // A baseline that has the queue in it says nothing of what is usual, so any long wait of the holders counts.
    const hasBaseline =
      queue.some(({ work }) => work.comparison.usualSeconds >= LEAST_BASELINE_SECONDS) &&
      sumOf(queue, ({ usual }) => usual) <= sumOf(holders, ({ usual }) => usual);
    const isWaiting = (wait: Wait): boolean => /queue|lock/.test(graph.resourceOf(wait).kind);
    const waited = hasBaseline ? 0 : sumOf(holders, ({ wait, recent }) => (isWaiting(wait) ? recent : 0));
    const countsWaits = waited >= HELD.waitingShare * busy;
    const excessOf = (wait: Wait): number => (countsWaits && isWaiting(wait) ? 1 : graph.excessShare(wait));
    const share = busy > 0 ? Math.max(netExcess(holders, graph, hasBaseline), countsWaits ? waited : 0) / busy : 0;
    const held = share >= HELD.leastShare ? `; ${percent(share)} of that time is more than usual` : '';
    const zoom = zoomToCommand(panel);
    const links = [
      { text: `Queue for the ${units} of ${name}: ${length}.`, zoom },
      { text: `${amount(busy)} ${units} are in use on average${held}.`, zoom },
    ];
    const demand = sumOf(holders, (holder) => demanded(holder, holder.recent));
    const capacity = Math.max(
      busy,
      sumOf(holders, ({ now }) => now),
    );
    const size = rule.size?.(name, graph);
    const wasLowered = size !== undefined && isLowered(size);
    const lowered = wasLowered ? `The limit was ${amount(size.usual)} in the baseline.` : undefined;
    const wouldDo = !wasLowered && demand * (1 - share) < HELD.utilization * capacity;
    const isHeld = share >= HELD.share || (share >= HELD.leastShare && wouldDo);
    const followed = isHeld
      ? graph.follow(
          holders.map(({ wait, recent }) => [wait, recent * excessOf(wait)]),
          ...links,
        )
      : [];
    const needed = sumOf(holders, (holder) => usualDemand(holder, excessOf(holder.wait)));
    const isTooLowAnyway = wasLowered || needed >= FULL_SHARE * capacity;
    if (followed.length > 0 && !isTooLowAnyway) return followed;
    const past = pastWaits(holders, queue, graph);
    const isDraining = sumOf(new Set(queue.map(({ work }) => work)), ({ growth }) => growth) < 0;
    if (followed.length === 0 && isDraining && sumOf(past, ([, count]) => count) >= BACKLOG_SHARE * capacity)
      return graph.follow(past, ...links).map(asBacklog);

    const rate = sumOf(new Set(holders.map(({ work }) => work)), ({ comparison }) => comparison.rate);
    const backlog = rate > 0 ? (waiting * busy) / rate / DRAIN_SECONDS : waiting;
    const enough = Math.ceil(
      Math.max(capacity + 1, 1.5 * demand + 2 * Math.sqrt(demand) + Math.min(backlog, 2 * demand)),
    );
    const top = topConsumer(usesIn(holders.map((holder) => ({ ...holder, recent: demanded(holder, holder.recent) }))));
    const surged = top && hasBaseline && hasSurged(top.work) ? top.work : undefined;
    const surgedNames = surged ? (graph.identify(surged).culprits ?? []) : [];
    if (followed.length > 0) {
      const cause = rule.tooLow({ name, busy, enough: Math.ceil(Math.max(capacity + 1, 2 * needed + 2)), graph });
      const evidence = [lowered ?? `At its usual speed the work would still need ${amount(needed)} ${units}.`];
      const culprits = [...(cause.culprits ?? []), ...surgedNames];
      return withLimit(
        followed,
        { ...cause, culprits, evidence: surged ? [surgeOf(surged), ...evidence] : evidence },
        links,
      );
    }
    const tooLow = rule.tooLow({ name, busy, enough, graph });
    const isShared = [...holders, ...queue].some(({ work }) => work !== top?.work) || !top?.work.hasBaseline;
    const isShifted =
      isShared &&
      top?.hasRisen &&
      top.share - top.usualShare >= SHIFTED_SHARE &&
      top.share * busy >= (rule.leastAdded ?? 0);
    if (top && isShifted && hasBaseline && !wasLowered) return overuse(top, tooLow, rule, graph, links);
    if (top && isShifted && hasBaseline && (surged || !top.work.hasBaseline) && !isJob(top.work))
      return withLimit(overuse(top, tooLow, rule, graph, links), tooLow, links);
    const evidence = [
      ...(lowered ? [lowered] : []),
      ...(surged ? [surgeOf(surged)] : []),
      `The work needs ${amount(demand)} ${units} on average, and holds them for its usual time.`,
      ...(top ? [`${titleOf(top.work)} has ${percent(top.share)} of that.`] : []),
    ];
    const culprits = [...(tooLow.culprits ?? []), ...surgedNames];
    const headline = surged ? `${tooLow.headline.slice(0, -1)}, after a surge of ${titleOf(surged)}.` : tooLow.headline;
    return rootedAt({ ...tooLow, headline, culprits, evidence: [...(tooLow.evidence ?? []), ...evidence] }, ...links);
  }, []);

  const resource: Resource = {
    kind: 'queue',
    abnormal: (wait, graph) => Number(overloaded(nameOf(wait), graph)),
    trace: (wait, graph) => paths(nameOf(wait), graph),
  };
  return resource;
}
