import { plural } from '../../../base/plural.ts';
import { largest, mostOf, sumOf } from '../../../base/totals.ts';
import { roundUp } from '../../kit/layout/scale.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import type { Facts, SampledState, WorkingRegion } from './facts.ts';
import { type Finding, type Findings, zoomToRegion } from './findings.ts';
import { cpuShortage, loopsIn } from './processors.ts';

/** A volume is slow at this many times its rated service time, and by at least this much. */
const SLOW = { times: 3, seconds: 0.004 };
/** With no rating to compare with, an I/O is slow past this time: less where each transaction makes several. */
const SLOW_UNRATED_SECONDS = { one: 0.1, several: 0.05 };
/** A mean must be past that by so many standard errors, taking the times to be exponential. */
const STANDARD_ERRORS = 3;
/** The least time that a rate covers. */
const RATE_SECONDS = 5;
const STALLED_SECONDS = 2;
/** A full pool is too small when this share of its getpages have to wait for a read. */
const POOR_READ_SHARE = 0.15;
const LEAST_PAGE_INS = 5;

/** The shared resources that are in trouble. Each is charged with the work that it delays directly. */
export interface Trouble {
  readonly cpu: Finding | undefined;
  readonly paging: Finding | undefined;
  readonly volumes: ReadonlyMap<string, Finding>;
  readonly databases: ReadonlyMap<string, Finding>;
  /** The worst of those that Db2's threads wait for. */
  readonly db2Io: Finding | undefined;
  readonly loops: ReadonlyMap<WorkingRegion, Finding>;
}

function time(seconds: number | null | undefined): string {
  return shortDuration(seconds ?? 0);
}

function pagingIn({ machine: [machine], regions, volumes }: Facts, findings: Findings): Finding | undefined {
  const { storage, storageDemand, pageInRate, pageVolume } = machine ?? {};
  const short = (storageDemand ?? 0) - (storage ?? Number.POSITIVE_INFINITY);
  if (short <= 0 || (pageInRate ?? 0) < LEAST_PAGE_INS) return undefined;
  const megabytes = (bytes: number | null | undefined): string => `${Math.round((bytes ?? 0) / 2 ** 20)} MB`;
  const biggest = largest(regions, ({ storageWanted }) => storageWanted);
  const hog = (biggest?.storageWanted ?? 0) >= short ? biggest : undefined;
  const { meanService, meanQueue } = volumes.find(({ volume }) => volume === pageVolume) ?? {};
  const finding = findings.of({
    cause: 'paging',
    subject: hog?.name ?? 'STORAGE',
    headline: hog
      ? `The machine is paging, because ${hog.name} wants ${megabytes(hog.storageWanted)}.`
      : 'The machine is paging.',
    evidence: [
      `Work wants ${megabytes(storageDemand)} of ${megabytes(storage)}, and ${plural(pageInRate ?? 0, 'page')} a second are read back.`,
    ],
    see: 'MSYS, RGNA',
    cure: hog ? `ICMD /STOP REGION ${hog.name} CANCEL` : 'Stop work that can wait, or add storage.',
    zoom: hog && zoomToRegion(hog.name),
  });
  finding.delayed += (pageInRate ?? 0) * ((meanService ?? 0) + (meanQueue ?? 0));
  return finding;
}

/** The buffer pool that sends the most reads to disk, if it is full and misses often. */
function smallPool({ bufferPools, pageSets }: Facts, findings: Findings, leastReads: number): Finding | undefined {
  const poor = bufferPools.filter(
    ({ size, allocated, readRate, getpageRate }) =>
      size && (allocated ?? 0) >= size && (readRate ?? 0) >= Math.max(leastReads, POOR_READ_SHARE * (getpageRate ?? 0)),
  );
  const { pool, size, readRate, recentHitPercent } = largest(poor, (each) => each.readRate) ?? {};
  if (!pool) return undefined;
  const space = largest(
    pageSets.filter((each) => each.pool === pool),
    ({ syncReads }) => syncReads,
  )?.pageSet;
  return findings.of({
    cause: 'bufferpool',
    subject: pool,
    headline: `Buffer pool ${pool} is too small, at ${size} pages.`,
    evidence: [
      `It hits ${recentHitPercent?.toFixed(0)}%, and needs ${plural(readRate ?? 0, 'read')} a second${space ? `, above all for ${space}` : ''}.`,
    ],
    see: 'DCMD DISPLAY BUFFERPOOL',
    cure: `DCMD ALTER BUFFERPOOL(${pool}) VPSIZE(${roundUp(10 * (size ?? 1))})`,
    zoom: { kind: 'POOL', id: pool, name: pool },
  });
}

function volumesIn(facts: Facts, findings: Findings, paging: Finding | undefined): Map<string, Finding> {
  const troubled = new Map<string, Finding>();
  for (const { volume, ratedService, meanService, meanQueue, ioRate, busy, queue, active, stalled } of facts.volumes) {
    const [rated, service, queued, rate] = [ratedService ?? 0, meanService ?? 0, meanQueue ?? 0, ioRate ?? 0];
    const isSlow =
      (stalled ?? 0) > STALLED_SECONDS || (rated > 0 && service > Math.max(SLOW.times * rated, rated + SLOW.seconds));
    const isSwamped = (busy ?? 0) > 80 && queued > service;
    const db2Rate = facts.db2Volumes.find((each) => each.volume === volume)?.db2IoRate ?? 0;
    if (!volume || !(isSlow || isSwamped)) continue;
    if (paging && !isSlow && volume === facts.machine[0]?.pageVolume) {
      troubled.set(volume, paging);
      continue;
    }
    const finding =
      (!isSlow && db2Rate > rate / 2 ? smallPool(facts, findings, db2Rate / 2) : undefined) ??
      findings.of({
        cause: 'io',
        subject: volume,
        headline: `Volume ${volume} ${isSlow ? 'is slower than it should be' : 'has more I/O than it can do'}.`,
        evidence: [],
        see: 'DISK, CONS',
        cure: isSlow
          ? `If the console shows a failed path: OCMD VARY PATH(${volume}),ONLINE`
          : 'Stop the work that causes the I/O, or move data off the volume.',
      });
    finding.delayed +=
      (stalled ?? 0) > STALLED_SECONDS
        ? (queue ?? 0) + (active ?? 0)
        : rate * (service + queued - (isSlow ? rated : service));
    finding.evidence.push(
      `An I/O on ${volume} takes ${time(service)} (rated ${time(rated)}), after ${time(queued)} in its queue.`,
    );
    troubled.set(volume, finding);
  }
  return troubled;
}

/** Why a database's I/O is slow, if it is: by its last seconds, by its whole life, or by one that does not end. */
function slownessOf(
  { database, ios, ioTime, meanIo, ioRate }: Facts['databases'][number],
  { regions, transactions }: Facts,
  users: readonly SampledState[],
): string | undefined {
  const runs = sumOf(transactions, ({ code, completed }) =>
    users.some(({ transaction }) => transaction === code) ? completed : 0,
  );
  const limit = (ios ?? 0) >= 2 * Math.max(1, runs) ? SLOW_UNRATED_SECONDS.several : SLOW_UNRATED_SECONDS.one;
  const isSlowMean = (mean: number, count: number): boolean => mean > limit * (1 + STANDARD_ERRORS / Math.sqrt(count));
  const always = (ioTime ?? 0) / (ios || 1);
  const lately = meanIo ?? always;
  if (isSlowMean(lately, (ioRate ?? 0) * RATE_SECONDS) || (isSlowMean(always, ios ?? 0) && lately > always / 4))
    return `Each takes ${time(lately)}.`;
  const longest = mostOf(regions, (region) =>
    region.status === 'WT-DBIO' && region.database === database ? region.waitTime : 0,
  );
  return longest > STALLED_SECONDS ? `One has been under way for ${time(longest)}.` : undefined;
}

/** The databases whose I/O is slow: by their volume, or else by themselves. */
function databasesIn(
  facts: Facts,
  findings: Findings,
  volumes: ReadonlyMap<string, Finding>,
  work: readonly SampledState[],
): Map<string, Finding> {
  const troubled = new Map<string, Finding>();
  for (const row of facts.databases) {
    const database = row.database ?? '';
    const ofVolume = volumes.get(row.volume ?? '');
    if (ofVolume) troubled.set(database, ofVolume);
    const users = work.filter(({ subject }) => subject === database);
    const slowness = ofVolume ? undefined : slownessOf(row, facts, users);
    if (!slowness) continue;
    const waiting = sumOf(users, ({ amount }) => amount);
    const share = waiting / (sumOf(work, ({ amount }) => amount) || 1);
    const finding = findings.of({
      cause: 'io',
      subject: database,
      headline: `I/O to database ${database} is slow.`,
      evidence: [`${slowness} It is ${(100 * share).toFixed(0)}% of the time that work spends in regions.`],
      see: 'PDEX, DISK',
      cure: 'Find what slows its device, or move the database.',
      isDominant: share > 0.5,
    });
    finding.delayed += waiting;
    troubled.set(database, finding);
  }
  return troubled;
}

export function resourceTrouble(facts: Facts, findings: Findings, work: readonly SampledState[]): Trouble {
  const loops = loopsIn(facts, findings);
  const paging = pagingIn(facts, findings);
  const volumes = volumesIn(facts, findings, paging);
  const ofDb2 = facts.db2Volumes.flatMap(({ volume }) => volumes.get(volume ?? '') ?? []);
  return {
    loops,
    paging,
    volumes,
    cpu: cpuShortage(facts, findings, loops, work),
    databases: databasesIn(facts, findings, volumes, work),
    db2Io: largest(ofDb2, ({ delayed }) => delayed),
  };
}
