// What this role, or the server's settings, keep out of tables that can otherwise be read.
import type { backends } from '../../model/postgres/backends.ts';
import type { server } from '../../model/postgres/server.ts';
import type { MissingData } from '../../model/query.ts';
import type { FieldId } from '../../model/table.ts';
import { isClient, isHidden } from './backend-rows.ts';
import type { ServerReader } from './server-reader.ts';

// biome-ignore format: lists of names
const FIELDS = {
  activity: ['state', 'status', 'activity', 'waitEventType', 'waitEvent', 'elapsed', 'unitOfWorkAge', 'queryAge', 'idleInTransaction', 'sql'],
  locks: ['inConflict', 'blockers', 'blockedBy', 'locksHeld', 'lockWait', 'waitResource'],
  activityTotals: ['threads', 'idleInTransaction', 'longestTransaction'],
  counts: ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'commitRate', 'rollbackRate', 'hitPercent'],
} as const satisfies Record<string, readonly (FieldId<typeof backends> | FieldId<typeof server>)[]>;

function missing(what: string, reason: string | false | undefined, fields: readonly string[]): MissingData[] {
  return reason ? [{ what, reason, fields }] : [];
}

export function privilegeNeeded(observer: ServerReader, what: string): string | undefined {
  const facts = observer.facts.rows?.[0];
  return !facts || facts.seesAll
    ? undefined
    : `This role cannot see ${what}. To see all: GRANT pg_monitor TO ${facts.role};`;
}

export function whyActivityIsHidden(observer: ServerReader): string | undefined {
  return observer.facts.rows?.[0]?.tracksActivities === false
    ? 'track_activities is off, so the server keeps no states or queries.'
    : privilegeNeeded(observer, 'the state, waits and queries of others');
}

export function whyNoCounts({ facts }: ServerReader): string | undefined {
  return facts.rows?.[0]?.tracksCounts === false
    ? 'track_counts is off, so the server counts no commits or blocks.'
    : undefined;
}

/** A role without privileges misses nothing while no other role is connected. */
function whyClientsAreHidden(observer: ServerReader): string | undefined {
  const hidden = observer.activity.rows?.some((row) => (isHidden(row) || row.state === 'disabled') && isClient(row));
  if (!hidden) return observer.activity.failure?.message;
  return whyActivityIsHidden(observer) ?? 'track_activities is off in some sessions, so their states are not kept.';
}

/** pg_locks shows that there are some, and only pg_prepared_xacts has their ages. */
function whyPreparedAreHidden({ locks, prepared }: ServerReader): string | undefined {
  return locks.rows?.some(({ pid }) => pid === null) ? prepared.failure?.message : undefined;
}

export function missingFromBackends(observer: ServerReader): MissingData[] {
  return [
    ...missing('session states and waits', whyClientsAreHidden(observer), FIELDS.activity),
    ...missing('lock waits', observer.locks.failure?.message, FIELDS.locks),
    ...missing('prepared transactions', whyPreparedAreHidden(observer), ['unitOfWorkAge', 'elapsed', 'gid']),
  ];
}

export function missingFromDatabases(observer: ServerReader): MissingData[] {
  return missing('statistics', whyNoCounts(observer), FIELDS.counts);
}

export function missingFromServer(observer: ServerReader): MissingData[] {
  const { activity, locks, summary, facts } = observer;
  const lagFailure = (summary.log.failure ?? summary.senders.failure)?.message;
  const lagHidden = (summary.senders.rows?.length ?? 0) > 0 && privilegeNeeded(observer, 'how far standbys are');
  return [
    ...missing('session states and waits', whyClientsAreHidden(observer), FIELDS.activityTotals),
    ...missing('connections', (activity.failure ?? facts.failure)?.message, ['connections', 'connectionsUsed']),
    ...missing('lock waits', locks.failure?.message, ['lockSuspensions']),
    ...missing('statistics', summary.counts.failure?.message, [...FIELDS.counts, 'deadlocks', 'xidAge']),
    ...missingFromDatabases(observer),
    ...missing('replication lag', lagFailure ?? lagHidden, ['replicationLag']),
  ];
}
