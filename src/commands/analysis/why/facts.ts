import { sumOf } from '../../../base/totals.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { queryOf, type ReadOptions } from '../../../classic/runtime/read-options.ts';
import { dexanCounts, dexanStates, dexanStatus } from '../../../model/common/dexan.ts';
import { rtaRecent } from '../../../model/common/rta.ts';
import { trippedExceptions } from '../../../model/common/tripped-exceptions.ts';
import { cicsEntries, ddfStatistics } from '../../../model/db2/attachments.ts';
import { completedThreads, lockRefusals } from '../../../model/db2/completed.ts';
import { logStatistics } from '../../../model/db2/log.ts';
import { bufferPools, db2Volumes, pageSets } from '../../../model/db2/storage.ts';
import { subsystem } from '../../../model/db2/subsystem.ts';
import { threads } from '../../../model/db2/threads.ts';
import { imsRegions } from '../../../model/ims/regions.ts';
import { imsDatabases, imsTransactions } from '../../../model/ims/resources.ts';
import { imsPools } from '../../../model/ims/system.ts';
import type { RowOf, Table } from '../../../model/table.ts';
import { machine, volumes } from '../../../model/zos/machine.ts';

export type WorkingThread = RowOf<typeof threads>;
export type WorkingRegion = RowOf<typeof imsRegions>;

/** How far back timeouts, deadlocks and failures count. */
export const RECENT_SECONDS = 30;
/** How far back lock waits and threads that have ended count. */
export const PAST_SECONDS = 60;
const LEAST_WAIT_SECONDS = 0.02;
const MOST_THREADS = 2000;
const MOST_EVENTS = 500;

// biome-ignore format: a list of names
const THREAD_FIELDS = [
  'id', 'plan', 'corrid', 'jobName', 'connection', 'status', 'inDb2', 'cpuRate', 'elapsed', 'unitOfWorkAge', 'uncommittedUpdates',
  'blockers', 'lockWait', 'lockTime', 'waitType', 'waitResource', 'escalationsToExclusive', 'escalationsToShared', 'inConflict',
] as const;

/**
 * Everything that a diagnosis uses, from one instant. A table that cannot be read is empty here and is noted on the
 * call as not checked, so that the diagnosis can name causes but cannot call the system healthy.
 */
export async function gatherFacts(call: Call) {
  const { connection, system } = call.session;
  const isPostgres = system.kind === 'postgres';
  const isOffered = ({ name }: Table): boolean => connection.description.tables.includes(name);
  const hasKind = (kind: string): boolean => connection.description.systems.some((each) => each.kind === kind);
  const required: Table[] = [
    ...(isPostgres || hasKind('db2') ? [threads] : []),
    ...(hasKind('ims') ? [imsRegions] : []),
  ];
  const read = async <T extends Table>(table: T, reading: ReadOptions<T> = {}): Promise<readonly RowOf<T>[]> => {
    if (!isOffered(table) && !required.includes(table)) return [];
    const found = await call.tryRead(table, reading);
    return 'rows' in found ? found.rows : [];
  };
  // Without pg_stat_statements a server has no response times, and its waits are judged without them.
  const readResponses = async (reading: ReadOptions<typeof rtaRecent>): Promise<readonly RowOf<typeof rtaRecent>[]> => {
    if (!isPostgres) return read(rtaRecent, reading);
    const found = await call.query(rtaRecent, queryOf(rtaRecent, reading));
    return 'rows' in found ? found.rows : [];
  };
  const reads = {
    sampler: read(dexanStatus, { fields: ['phase', 'recentSamples', 'longSamples'] }),
    states: read(dexanStates, { fields: ['state', 'group', 'kind'] }),
    samples: read(dexanCounts, {
      fields: ['transaction', 'state', 'subject', 'recent', 'longTerm'],
      where: [{ field: 'recent', is: '>', value: 0 }],
    }),
    tripped: read(trippedExceptions),
    responses: readResponses({ fields: ['scope', 'group', 'count', 'r0', 'usualR0', 'bestR0', 'perSecond'] }),
    machine: read(machine),
    volumes: read(volumes),
    regions: read(imsRegions, { where: { dependent: true, running: true } }),
    transactions: read(imsTransactions),
    databases: read(imsDatabases, { fields: ['database', 'volume', 'ios', 'ioTime', 'meanIo', 'ioRate'] }),
    imsPools: read(imsPools),
    subsystem: read(subsystem, { fields: ['threadLimit', 'threadsQueued', 'cpuRate'] }),
    active: read(threads, { fields: THREAD_FIELDS, where: { idle: false }, sort: ['-cpuRate'], limit: MOST_THREADS }),
    inConflict: read(threads, {
      fields: THREAD_FIELDS,
      where: { inConflict: true },
      sort: ['-unitOfWorkAge'],
      limit: MOST_THREADS,
    }),
    blockersSql: read(threads, {
      fields: ['id', 'sql'],
      where: { inConflict: true },
      sort: ['-unitOfWorkAge'],
      limit: 20,
    }),
    refusals: read(lockRefusals, {
      fields: ['time', 'kind', 'plan', 'object', 'waited', 'holder', 'holderPlan'],
      sort: ['-sequence'],
      limit: MOST_EVENTS,
    }),
    pastWaits: read(completedThreads, {
      fields: ['endTime', 'elapsed', 'reason', 'plan', 'lockWait', 'waitResource', 'holderPlan'],
      where: [{ field: 'lockWait', is: '>', value: LEAST_WAIT_SECONDS }],
      sort: ['-sequence'],
      limit: MOST_EVENTS,
    }),
    ended: read(completedThreads, {
      fields: ['endTime', 'plan', 'cpuTime'],
      where: [{ field: 'connection', is: '!=', value: 'IMS' }],
      sort: ['-sequence'],
      limit: MOST_EVENTS,
    }),
    turnedAway: read(completedThreads, {
      fields: ['endTime', 'plan'],
      where: { reason: 'UNAVAILABLE' },
      sort: ['-sequence'],
      limit: MOST_EVENTS,
    }),
    pageSets: read(pageSets, {
      fields: ['pageSet', 'status', 'available', 'pool', 'syncReads'],
      where: { type: 'TABLESPACE' },
    }),
    bufferPools: read(bufferPools, {
      fields: ['pool', 'size', 'allocated', 'getpageRate', 'readRate', 'recentHitPercent'],
    }),
    db2Volumes: read(db2Volumes, { fields: ['volume', 'db2IoRate'] }),
    cicsEntries: read(cicsEntries, {
      fields: ['region', 'entry', 'plan', 'limit', 'waiting'],
      where: [{ field: 'waiting', is: '>', value: 0 }],
    }),
    ddf: read(ddfStatistics, { fields: ['limit', 'waiting', 'status'] }),
    log: read(logStatistics, { fields: ['logsAvailable', 'awaitingMount'] }),
  };
  if (required.length === 0)
    call.couldNotCheck({ what: system.id, reason: 'WHY is not available for this kind of system.' });
  const facts = await allOf(reads);
  const working = facts.active.filter(({ inConflict }) => !inConflict);
  return { ...facts, working, nowMs: call.session.status.timeMs, isPostgres };
}

async function allOf<Reads extends Record<string, Promise<unknown>>>(
  reads: Reads,
): Promise<{ [Name in keyof Reads]: Awaited<Reads[Name]> }> {
  const settled = await Promise.all(Object.entries(reads).map(async ([name, rows]) => [name, await rows]));
  return Object.fromEntries(settled);
}

export type Facts = Awaited<ReturnType<typeof gatherFacts>>;

export function isRecent({ nowMs }: Facts, timeMs: number | null | undefined, seconds = RECENT_SECONDS): boolean {
  return nowMs - (timeMs ?? 0) <= seconds * 1000;
}

/** The mean amount of one transaction's work that is in one state. */
export interface SampledState {
  readonly transaction: string;
  readonly state: string;
  readonly subject: string;
  readonly amount: number;
}

/** Where work that is under way spends its time: lately if DEXAN is sampling, and otherwise at this instant. */
export function workUnderWay({ sampler: [sampler], states, samples, regions }: Facts): SampledState[] {
  const count = sampler?.phase === 'active' ? (sampler.recentSamples ?? 0) : 0;
  if (count === 0) {
    return regions
      .filter(({ busy }) => busy)
      .map(({ transaction, state, database }) => ({
        transaction: transaction ?? '',
        state: state ?? '',
        subject: database ?? '',
        amount: 1,
      }));
  }
  const executing = new Set(states.filter(({ kind }) => kind === 'executing').map(({ state }) => state));
  return samples
    .filter(({ state }) => executing.has(state))
    .map(({ transaction, state, subject, recent }) => ({
      transaction: transaction ?? '',
      state: state ?? '',
      subject: subject ?? '',
      amount: (recent ?? 0) / count,
    }));
}

export interface Means {
  readonly lately: number;
  readonly longTerm: number;
}

/** The mean amount of work that DEXAN found in some states, lately and over its long term. Zero if it is not sampling. */
export function sampled(
  { sampler: [sampler], samples }: Facts,
  counts: (sample: Facts['samples'][number]) => boolean,
): Means {
  const own = sampler?.phase === 'active' ? samples.filter(counts) : [];
  return {
    lately: sumOf(own, ({ recent }) => recent) / (sampler?.recentSamples || 1),
    longTerm: sumOf(own, ({ longTerm }) => longTerm) / (sampler?.longSamples || 1),
  };
}
