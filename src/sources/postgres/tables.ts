import { Unavailable } from '../../base/errors.ts';
import { backendConflicts, backendLocks, backends } from '../../model/postgres/backends.ts';
import { databases, type NoticeTopic, notices, replication, server, statements } from '../../model/postgres/server.ts';
import type { MissingData } from '../../model/query.ts';
import type { RowOf, Table } from '../../model/table.ts';
import type { Target } from './connection/target.ts';
import {
  missingFromBackends,
  missingFromDatabases,
  missingFromServer,
  privilegeNeeded,
  whyActivityIsHidden,
  whyNoCounts,
} from './missing-data.ts';
import type { Probe } from './probe.ts';
import type { Need, ServerReader } from './server-reader.ts';
import { activityFigures } from './summary.ts';

/** A table of the source: what must be read from the server for it, and how its rows are made from that. */
export interface Served<T extends Table = Table> {
  readonly table: T;
  readonly needs: readonly Need[];
  rows(observer: ServerReader, target: Target): readonly RowOf<T>[];
  missing?(observer: ServerReader): MissingData[];
}

function serve<T extends Table>(
  table: T,
  needs: readonly Need[],
  rows: Served<T>['rows'],
  missing?: Served['missing'],
): Served {
  return { table, needs, rows, missing };
}

export function required<Row>({ rows, failure }: Probe<Row>): readonly Row[] {
  if (rows) return rows;
  throw new Unavailable(failure?.message ?? 'The server has not been read yet.');
}

function isCounting({ facts }: ServerReader): boolean {
  return facts.rows?.[0]?.tracksCounts ?? true;
}

function serverRow(observer: ServerReader, { user, database }: Target): RowOf<typeof server> {
  const { activity, locks, summary, session } = observer;
  const facts = observer.facts.rows?.[0];
  const snapshotWaits = activity.rows?.filter(({ snapshotBlockers }) => snapshotBlockers).length ?? 0;
  return {
    version: facts?.version,
    address: session.address.name,
    login: `${user}@${database}`,
    ...summary.serverFigures(isCounting(observer)),
    ...(activity.rows && activityFigures(activity.rows, facts?.connectionLimit)),
    lockSuspensions: locks.rows && locks.rows.filter(({ granted }) => !granted).length + snapshotWaits,
  };
}

function noticeRows(observer: ServerReader): RowOf<typeof notices>[] {
  const { activity, locks, prepared, names, summary } = observer;
  const grant = (what: string): string | undefined => privilegeNeeded(observer, what);
  const texts: Record<NoticeTopic, readonly (string | false | undefined)[]> = {
    activity: [whyActivityIsHidden(observer), activity.failure?.message],
    locks: [locks.failure?.message, prepared.failure?.message, ...names.failures],
    summary: [
      whyNoCounts(observer),
      ...[observer.facts, summary.counts, summary.log].map(({ failure }) => failure?.message),
    ],
    replication: [
      (summary.senders.rows?.length ?? 0) > 0 && grant('how far standbys are'),
      summary.senders.failure?.message,
    ],
    statements: [grant('the statements of others'), observer.statements.texts.failure?.message],
  };
  return Object.entries(texts).flatMap(([topic, all]) => all.flatMap((text) => (text ? { topic, text } : [])));
}

export const SERVED: readonly Served[] = [
  serve(
    backends,
    ['locks'],
    ({ activity, lockSnapshot }) => required(activity) && lockSnapshot.backends,
    missingFromBackends,
  ),
  serve(
    backendConflicts,
    ['locks'],
    ({ activity, locks, lockSnapshot }) => required(activity) && required(locks) && lockSnapshot.conflicts,
  ),
  serve(
    backendLocks,
    ['locks', 'heldLocks'],
    ({ activity, heldLocks, lockSnapshot }) => required(activity) && lockSnapshot.ownedLocks(required(heldLocks)),
  ),
  serve(server, ['locks', 'summary'], (observer, target) => [serverRow(observer, target)], missingFromServer),
  serve(
    databases,
    ['summary'],
    (observer) => observer.summary.databaseRows(required(observer.summary.counts), isCounting(observer)),
    missingFromDatabases,
  ),
  serve(replication, ['summary'], ({ summary, activity }) =>
    summary.replicationRows(required(summary.senders), activity.rows ?? []),
  ),
  serve(statements, ['statements'], (observer) => {
    const { trouble } = observer.statements;
    if (trouble) throw new Unavailable(trouble);
    return observer.statements.rows();
  }),
  serve(notices, ['activity'], noticeRows),
];
