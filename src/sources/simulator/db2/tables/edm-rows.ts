import { groupedBy, mostOf, sumOf } from '../../../../base/totals.ts';
import { WAITS } from '../../../../model/db2/counters.ts';
import * as tables from '../../../../model/db2/edm.ts';
import { quotient } from '../../../../model/field.ts';
import { type Provider, provide, type RowOf } from '../../../../model/table.ts';
import { AUTH_CACHE_BYTES, AUTH_ID_BYTES, type EdmEntry, type EdmPool, pagesFor, statementBytes } from '../sql/edm.ts';
import type { Db2 } from '../subsystem.ts';
import { blankRowOf } from '../threads/accounts.ts';
import type { Thread } from '../threads/thread.ts';
import { finite } from './finite.ts';
import { statementGroupRows, statementRows, staticStatements } from './statement-rows.ts';

const BLANK_PACKAGE = blankRowOf(tables.threadPackages);

function entriesOf({ edm }: Db2, kind: EdmEntry['kind']): EdmEntry[] {
  return (kind === 'DBD' ? edm.descriptors : edm.skeletons).entries.filter((entry) => entry.kind === kind);
}

function held(db2: Db2, kind: EdmEntry['kind']): EdmEntry[] {
  return entriesOf(db2, kind).filter(({ pages }) => pages > 0);
}

function pagesInUse(pool: EdmPool, users: ReadonlyMap<EdmEntry, number>): number {
  return sumOf(pool.entries, (entry) => (users.has(entry) ? entry.pages : 0));
}

function statisticsRow(db2: Db2): RowOf<typeof tables.edmStatistics> {
  const { descriptors, skeletons } = db2.edm;
  const { requests, loads, dynamic } = db2.statementCache;
  const sum = (kind: EdmEntry['kind'], id: 'pages' | 'requests' | 'loads'): number =>
    sumOf(entriesOf(db2, kind), (entry) => entry[id]);
  return {
    dbdPages: descriptors.held,
    planPages: sum('SKCT', 'pages'),
    packagePages: sum('SKPT', 'pages'),
    statements: dynamic.size,
    dbdUsePercent: quotient(pagesInUse(descriptors, db2.edm.users()), finite(descriptors.size), 100),
    dbdFailures: descriptors.failures,
    skeletonFailures: skeletons.failures,
    dbdRequests: sum('DBD', 'requests'),
    dbdLoads: sum('DBD', 'loads'),
    planRequests: sum('SKCT', 'requests'),
    planLoads: sum('SKCT', 'loads'),
    packageRequests: sum('SKPT', 'requests'),
    packageLoads: sum('SKPT', 'loads'),
    statementRequests: requests,
    statementLoads: loads,
  };
}

function poolRows({ edm, statementCache, spec, threads }: Db2): RowOf<typeof tables.edmPools>[] {
  const users = edm.users();
  const running = new Set(threads.flatMap(({ execution }) => (execution?.statement.dynamic ? [execution] : [])));
  const row = (
    pool: string,
    part: Pick<EdmPool, 'size' | 'held' | 'stolen'>,
    inUse: number,
  ): RowOf<typeof tables.edmPools> => ({
    pool,
    total: finite(part.size),
    held: part.held,
    inUse,
    stealable: part.held - inUse,
    free: finite(part.size - part.held),
    stolen: part.stolen,
  });
  const { heldPages, stolen } = statementCache;
  return [
    row('DBD', edm.descriptors, pagesInUse(edm.descriptors, users)),
    row('SKEL', edm.skeletons, pagesInUse(edm.skeletons, users)),
    row(
      'STMT',
      { size: spec.edm.statementPages, held: heldPages, stolen },
      Math.min(
        heldPages,
        sumOf(running, ({ pages }) => pages),
      ),
    ),
  ];
}

function entryRows(db2: Db2): RowOf<typeof tables.edmEntries>[] {
  const users = db2.edm.users();
  return [...held(db2, 'DBD'), ...held(db2, 'SKCT'), ...held(db2, 'SKPT')].map((entry) => {
    const { kind, collection, name, pages, bytes, requests, loads, authIds } = entry;
    const authCache = {
      authCacheSize: AUTH_CACHE_BYTES,
      authIds: authIds.size,
      authCachePercent: (100 * authIds.size * AUTH_ID_BYTES) / AUTH_CACHE_BYTES,
    };
    return {
      kind,
      collection,
      name,
      pages,
      bytes,
      requests,
      loads,
      users: users.get(entry) ?? 0,
      ...(kind === 'SKCT' && authCache),
    };
  });
}

function sizesOf(bytes: readonly number[]): RowOf<typeof tables.edmGroups> {
  return {
    entries: bytes.length,
    pages: sumOf(bytes, pagesFor),
    mostPages: mostOf(bytes, pagesFor),
    bytes: sumOf(bytes, (each) => each),
  };
}

function bytesOf(entries: readonly EdmEntry[]): number[] {
  return entries.map(({ bytes }) => bytes);
}

function groupRows(db2: Db2): RowOf<typeof tables.edmGroups>[] {
  const types: Record<string, number[]> = {
    DBDs: bytesOf(held(db2, 'DBD')),
    CTs: bytesOf(db2.threads.flatMap(({ plan }) => plan ?? [])),
    PTs: bytesOf(db2.threads.flatMap(({ packages }) => packages)),
    CACHE: held(db2, 'SKCT').map(() => AUTH_CACHE_BYTES),
    SKCTs: bytesOf(held(db2, 'SKCT')),
    SKPTs: bytesOf(held(db2, 'SKPT')),
    'SQL CACHE': [...db2.statementCache.dynamic.values()].map(({ text }) => statementBytes(text)),
    'Static SQL Cache': staticStatements(db2).map(({ text }) => statementBytes(text)),
  };
  return [
    ...Object.entries(types).map(([name, bytes]) => ({ by: 'TYPE', name, ...sizesOf(bytes) })),
    ...[...groupedBy(held(db2, 'SKPT'), ({ collection }) => collection)].map(([name, entries]) => ({
      by: 'COLLECTION',
      name,
      ...sizesOf(bytesOf(entries)),
    })),
  ];
}

function namesOf({ id, identity: { plan, connid, corrid, authid } }: Thread): RowOf<typeof tables.threadStorage> {
  return { thread: String(id), plan, connid, corrid, authid };
}

function packageRows(thread: Thread): RowOf<typeof tables.threadPackages>[] {
  return [...thread.packageAccounts()].map(([entry, account]) => {
    const figures = account.figures({ ...BLANK_PACKAGE });
    const { inDb2Time } = figures;
    return Object.assign(figures, namesOf(thread), {
      jobName: thread.identity.jobName,
      package: entry.name,
      collection: entry.collection,
      kind: entry.use,
      current: entry === thread.package,
      elapsed: inDb2Time,
      waitTime: inDb2Time - figures.db2CpuTime,
      waits: sumOf(WAITS, ({ count }) => figures[count]),
      pages: pagesFor(entry.bytes),
      bytes: entry.bytes,
    });
  });
}

export function edmTables(db2: Db2): Provider[] {
  return [
    provide(tables.edmStatistics, () => [statisticsRow(db2)]),
    provide(tables.edmPools, () => poolRows(db2)),
    provide(tables.edmEntries, () => entryRows(db2)),
    provide(tables.edmGroups, () => groupRows(db2)),
    provide(tables.threadStorage, () =>
      db2.threads.flatMap((thread) =>
        thread.plan
          ? {
              planPages: pagesFor(thread.plan.bytes),
              ...namesOf(thread),
              planBytes: thread.plan.bytes,
              ...sizesOf(bytesOf(thread.packages)),
            }
          : [],
      ),
    ),
    provide(tables.threadPackages, () => db2.threads.flatMap(packageRows)),
    provide(tables.cachedStatements, () =>
      statementRows(db2, [...db2.statementCache.dynamic.values(), ...staticStatements(db2)]),
    ),
    provide(tables.statementGroups, () => statementGroupRows(db2)),
    provide(tables.bindStatistics, () => [{ ...db2.edm.counts }]),
  ];
}
