import { largest } from '../../../base/totals.ts';
import { varyPath } from '../../../model/common/simulation.ts';
import { volumes } from '../../../model/zos/machine.ts';
import { Reading } from '../../analysis/why/facts.ts';
import { perGraph, type WaitGraph } from '../../analysis/why/graph.ts';
import { blame, linkOf, perRequest, topConsumer } from '../../analysis/why/own-time.ts';
import { type Cause, type Link, type Path, type Resource, rootedAt, zoomToCommand } from '../../analysis/why/rules.ts';
import { amount, time } from '../../analysis/why/text.ts';
import { isJob, type Wait } from '../../analysis/why/work.ts';

export const VOLUMES = new Reading(volumes);

/** A volume is slow when its mean service time over 30 seconds is `times` its rating, plus `standardErrors`. */
const SLOW = { times: 1.5, standardErrors: 4 };
const STALLED_SECONDS = 2;
/** Its queue explains a delay at the first multiple of its service time, and is too long in any baseline at the second. */
const QUEUED = { matters: 0.3, overloaded: 3 };
const WINDOW_SECONDS = 30;

/** The mean times of one I/O, in seconds. */
interface VolumeTimes {
  readonly name: string;
  readonly rate: number;
  readonly service: number;
  readonly queued: number;
  readonly rated: number;
  /** Service and queue time over those of the baseline. */
  readonly slowdown: number;
  readonly isSlow: boolean;
}

const timesOf = perGraph<string, VolumeTimes | undefined>((name, graph) => {
  const row = graph.facts.rows(VOLUMES).find(({ volume }) => volume === name);
  if (!row) return undefined;
  const ios = graph.figure(volumes, name, 'ios');
  const mean = (field: string, window: 'recent' | 'usual'): number =>
    (graph.figure(volumes, name, field)?.[window] ?? 0) / (ios?.[window] || 1);
  const rate = ios?.recent ?? row.ioRate ?? 0;
  const [service, queued, rated] = ios
    ? [mean('serviceTime', 'recent'), mean('queueTime', 'recent'), mean('ratedTime', 'recent')]
    : [row.meanService ?? 0, row.meanQueue ?? 0, Math.max(row.ratedService ?? 0, (row.meanService ?? 0) / 3)];
  const slowAt = SLOW.times + SLOW.standardErrors / Math.sqrt(rate * WINDOW_SECONDS);
  const isSlow = (row.stalled ?? 0) > STALLED_SECONDS || (rated > 0 && service > slowAt * rated);
  const usual = mean('serviceTime', 'usual') + mean('queueTime', 'usual');
  return { name, rate, service, queued, rated, isSlow, slowdown: usual > 0 ? (service + queued) / usual : 1 };
}, undefined);

/** A recording of the first release does not say which volume a Db2 thread waits for, so the slowest is taken. */
export function volumeOf({ subject }: Pick<Wait, 'subject'>, graph: WaitGraph): VolumeTimes | undefined {
  if (subject !== '*') return timesOf(subject, graph);
  const all = graph.facts.rows(VOLUMES).flatMap(({ volume }) => timesOf(volume ?? '', graph) ?? []);
  return largest(all, ({ rate, service, queued, rated }) => rate * (service + queued - rated));
}

export function volumeLink({ name, rate, service, rated, queued }: VolumeTimes): Link {
  const text = `Volume ${name}: ${amount(rate)} I/Os a second, each ${time(service)} (rated ${time(rated)})${queued > 0 ? `, plus ${time(queued)} in its queue` : ''}.`;
  return { text, zoom: zoomToCommand('DISK') };
}

export function slowVolume(name: string): Cause {
  const advice = 'If the console shows a failed path, bring it back. Otherwise move the data.';
  const cure = { advice, command: [`OCMD VARY PATH(${name}),ONLINE`, varyPath] as const };
  return {
    cause: 'io',
    subject: name,
    headline: `Volume ${name} is slower than it should be.`,
    see: 'DISK, CONS',
    cure,
  };
}

export function volumeAbnormal(wait: Wait, graph: WaitGraph): number {
  const volume = volumeOf(wait, graph);
  if (!volume) return 0;
  const { isSlow, service, queued, rated } = volume;
  if (isSlow) return service > rated ? 1 - rated / (service + queued) : 1;
  return queued > QUEUED.overloaded * service ? queued / (service + queued) : 0;
}

/** In any baseline a buffer pool is too small if it is tiny and misses often, or misses somewhat and is far
 * smaller still or on an overloaded volume. */
const POOR_POOL = { tinyPages: 1000, oftenShare: 0.35, somewhatShare: 0.15, goodShare: 0.05 };

/** The share of a wait's reads that a pool of a sound size would save, if the pool is clearly too small. */
export function poorPoolShare(wait: Wait, graph: WaitGraph, pages: number, missShare: number): number {
  const isVeryTiny = pages < POOR_POOL.tinyPages / 4;
  const least =
    isVeryTiny || volumeAbnormal(wait, graph) > 0
      ? POOR_POOL.somewhatShare
      : pages < POOR_POOL.tinyPages
        ? POOR_POOL.oftenShare
        : 2;
  return missShare >= least && !isJob(wait.work) ? 1 - POOR_POOL.goodShare / missShare : 0;
}

/** Why work does more I/O than it should, if a system can say, and by what factor. */
export type MoreIo = (wait: Wait, graph: WaitGraph) => { readonly factor: number; readonly paths: Path[] } | undefined;

/** I/O to a volume. It takes longer if the volume is slow, if other work keeps it busy, or if there is more of it. */
export function volumeIo(moreIo?: MoreIo, needless?: Resource['abnormal']): Resource {
  function trace(wait: Wait, graph: WaitGraph): Path[] {
    const volume = volumeOf(wait, graph);
    const { work, object } = wait;
    const own = linkOf(wait, graph, object ? ` for ${object}` : '');
    const links = [own, ...(volume ? [volumeLink(volume)] : [])];
    if (volume?.isSlow) return rootedAt(slowVolume(volume.name), ...links);
    const isQueued = volume !== undefined && volume.queued > QUEUED.matters * volume.service;
    const more = moreIo?.(wait, graph);
    if (more && (!isQueued || more.factor >= volume.slowdown))
      return more.paths.map((path) => ({ ...path, links: [own, ...path.links] }));
    const top = volume && topConsumer(graph.usesOf(`volume ${volume.name}`));
    const isOwn = !volume || !(isQueued || (top?.hasRisen && top.work !== work));
    if (isOwn) {
      const who = graph.identify(work);
      const headline = `${work.name} spends more time on I/O${object ? ` to ${object}` : ''} than it did.`;
      const culprits = [...(who.culprits ?? []), object];
      const advice = 'Look for a changed access path or program, or a smaller buffer pool.';
      const cause = {
        ...who,
        cause: 'io',
        subject: volume?.name ?? (object || work.name),
        headline,
        culprits,
        evidence: perRequest(wait),
      };
      return rootedAt({ ...cause, see: 'DISK, PDEX', cure: { advice } }, ...links);
    }
    const reads = largest(
      top?.work.waits.filter(({ subject }) => subject === volume.name) ?? [],
      ({ recent }) => recent,
    );
    const theirs = reads && graph.resourceOf(reads) === resource ? moreIo?.(reads, graph) : undefined;
    if (theirs) return theirs.paths.map((path) => ({ ...path, links: [...links, ...path.links] }));
    const who = top
      ? blame(top, 'its I/O', graph)
      : { cure: { advice: 'Stop the work that causes the I/O, or move data off the volume.' } };
    const headline = `Volume ${volume.name} has more I/O than it can do${top ? `, above all from ${top.work.name}` : ''}.`;
    return rootedAt({ ...who, cause: 'io', subject: volume.name, headline, see: 'DISK' }, ...links);
  }
  const resource: Resource = {
    kind: 'device',
    abnormal: (wait, graph) => Math.max(volumeAbnormal(wait, graph), needless?.(wait, graph) ?? 0),
    trace,
  };
  return resource;
}
