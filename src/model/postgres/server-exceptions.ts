// The exceptions on tables and vacuum, replication, WAL, limits and settings.
import { above, type Exception, exceptionsOf } from '../exception.ts';
import type { Table } from '../table.ts';
import { limits, progress, serverSettings, vacuumHolders } from './maintenance.ts';
import { userIndexes, userTables } from './relations.ts';
import { ABSENT, replicationState, slots, standbys, subscriptions } from './replication.ts';
import { ioActivity, RECENT_CHECKPOINT_MINUTES, walActivity } from './storage.ts';

function inGroup(group: string) {
  return <T extends Table>(table: T, declaration: Omit<Exception<T>, 'system' | 'group' | 'table'>): Exception =>
    exceptionsOf('postgres', group)({ ours: true, table, ...declaration });
}

const [ofTables, ofReplication, ofWal, ofServer] = [inGroup('TB'), inGroup('RP'), inGroup('WL'), inGroup('SY')];
const LEAST_DEAD_ROWS = 10_000;
const zoom = { kind: 'PGTABLE', id: 'id' } as const;

const tableExceptions = [
  ofTables(userTables, {
    name: 'PGDR',
    help: `Dead rows (bloat) exceed the threshold, as a percentage of all rows, in a table with at least ${LEAST_DEAD_ROWS} of them.`,
    advice:
      'Scans read the dead rows too, and the table grows. Check that autovacuum is on for it and that nothing holds back vacuum, then run VACUUM.',
    see: ['PGTB DEAD', 'PGVH'],
    where: [{ field: 'deadRows', is: '>=', value: LEAST_DEAD_ROWS }],
    subject: ['id'],
    zoom,
    limit: above('deadPercent', 30, [0, 100]),
    also: ['deadRows'],
    message: ({ id, deadRows }, share) => `Table ${id} has ${deadRows} dead rows (${share})`,
  }),
  ofTables(userTables, {
    name: 'PGFZ',
    help: "A table's transaction id age exceeds the threshold, as a percentage of autovacuum_freeze_max_age.",
    advice:
      'A vacuum to prevent wraparound was due at 100%, and has not frozen it. See whether one is running, and what holds it back.',
    see: ['PGTB AGE', 'PGVH', 'PGPR'],
    subject: ['id'],
    zoom,
    limit: { ...above('xidAge', 150), of: 'freezeMaxAge' },
    where: [{ field: 'freezeDue', is: '=', value: true }],
    message: ({ id, xidAge }, share) =>
      `Transaction id age of ${id} is ${xidAge}, ${share} of autovacuum_freeze_max_age`,
  }),
  ofTables(userTables, {
    name: 'PGSQ',
    off: true,
    help: 'Rows that sequential scans read from one table exceed the threshold, in thousands per second.',
    advice: 'If its statements want only a few rows, an index is missing. TSQL shows the statements.',
    see: ['PGTB SCANS', 'TSQL'],
    subject: ['id'],
    zoom,
    limit: { ...above('seqRowRate', 1000), unit: 1000 },
    message: ({ id }, rate) => `Rows read by sequential scans of ${id}: ${rate}`,
  }),
  ofTables(userIndexes, {
    name: 'PGII',
    help: 'An index is invalid, as it is after a concurrent build that failed.',
    advice: 'No query can use it, but writes may still maintain it. Drop it, or run REINDEX INDEX CONCURRENTLY.',
    see: ['PGIX'],
    where: [{ field: 'state', is: '=', value: 'invalid' }],
    subject: ['id'],
    also: ['table'],
    message: ({ id, table }) => `Index ${id} on ${table} is invalid`,
  }),
  ofTables(vacuumHolders, {
    name: 'PGXH',
    help: 'The age of an xmin that holds back vacuum exceeds the threshold, in thousands of transactions.',
    advice:
      'Vacuum cannot remove rows that died since. End the transaction, finish the prepared transaction, drop the slot, or end the query on the standby.',
    see: ['PGVH'],
    subject: ['kind', 'name', 'application'],
    limit: { ...above('xminAge', 1000), unit: 1000 },
    message: ({ kind, name, application }, age) =>
      `Vacuum is held back ${age} transactions by ${kind} ${name}${application ? ` (${application})` : ''}`,
  }),
  ofTables(progress, {
    name: 'PGPS',
    help: 'The time for which a vacuum, an index build or the like has reported no progress exceeds the threshold, in seconds.',
    advice:
      'It may wait for a lock or for an older transaction. Some phases, such as a sort, report nothing while they work.',
    see: ['PGPR', 'LTRE'],
    subject: ['pid', 'command', 'table'],
    limit: above('stalledFor', 600),
    also: ['phase'],
    message: ({ pid, command, table, phase }, time) =>
      `${command}${table ? ` on ${table}` : ''} (PID ${pid}) has made no progress for ${time}: ${phase}`,
  }),
];

const replicationExceptions = [
  ofReplication(slots, {
    name: 'PGSR',
    help: 'The WAL that a replication slot retains exceeds the threshold, as a percentage of max_wal_size.',
    advice:
      'pg_wal grows until the disk is full. Start its consumer, or drop it with pg_drop_replication_slot. max_slot_wal_keep_size sets a limit.',
    see: ['PGSL', 'PGWL'],
    subject: ['slot'],
    limit: above('retainedPercent', 100),
    message: ({ slot }, share) => `WAL retained by slot ${slot} is ${share} of max_wal_size`,
  }),
  ofReplication(slots, {
    name: 'PGSI',
    help: 'The time for which a replication slot that retains WAL has been inactive exceeds the threshold, in seconds.',
    advice: 'Its standby or subscriber is not connected. Start that, or drop the slot if it is gone for good.',
    see: ['PGSL'],
    where: [
      { field: 'retainedBytes', is: '>', value: 0 },
      { field: 'synced', is: '=', value: false },
    ],
    subject: ['slot'],
    limit: above('inactiveFor', 300),
    message: ({ slot }, time) => `Slot ${slot} has been inactive for ${time}`,
  }),
  ofReplication(slots, {
    name: 'PGSX',
    help: 'A replication slot has lost WAL that it needs, or will at the next checkpoint.',
    advice: 'The consumer of a lost slot cannot continue from it. Drop the slot, and set the consumer up again.',
    see: ['PGSL'],
    subject: ['slot'],
    also: ['walStatus'],
    only: ({ walStatus }) => walStatus === 'lost' || walStatus === 'unreserved',
    message: ({ slot, walStatus }) => `WAL of slot ${slot} is ${walStatus}`,
  }),
  ofReplication(replicationState, {
    name: 'PGSY',
    help: 'Fewer synchronous standbys are streaming than synchronous_standby_names requires.',
    advice:
      'Every synchronous commit waits. Start the standby, check its application_name, or change synchronous_standby_names and reload.',
    see: ['PGRS', 'PGSB'],
    where: [{ field: 'syncMissing', is: '>', value: 0 }],
    also: ['syncConnected', 'syncRequired', 'syncNames'],
    message: ({ syncConnected, syncRequired, syncNames }) =>
      `${syncConnected} of ${syncRequired} synchronous standbys are streaming: ${syncNames}`,
  }),
  ofReplication(standbys, {
    name: 'PGSA',
    help: 'A standby that synchronous_standby_names lists is not connected.',
    advice:
      'Commits go on while enough others are streaming, and wait once too few are. Start it, or take it off the list.',
    see: ['PGSB'],
    where: [{ field: 'connected', is: '=', value: false }],
    subject: ['name'],
    also: ['syncState'],
    only: ({ syncState }) => syncState === 'named',
    message: ({ name }) => `Synchronous standby ${name} is not connected`,
  }),
  ofReplication(replicationState, {
    name: 'PGRP',
    help: 'WAL replay is paused on this standby.',
    advice: 'Its data gets older, and the WAL that it receives fills its disk. Run pg_wal_replay_resume().',
    see: ['PGRS'],
    where: [{ field: 'replayPaused', is: '=', value: true }],
    message: () => 'WAL replay is paused',
  }),
  ofReplication(replicationState, {
    name: 'PGRD',
    help: 'This standby has primary_conninfo, and no WAL receiver.',
    advice:
      "The primary is down or refuses it, or the standby is still replaying older WAL. The standby's log has the cause.",
    see: ['PGRS'],
    where: [{ field: 'receiver', is: '=', value: ABSENT }],
    also: ['expectsPrimary'],
    only: ({ expectsPrimary }) => expectsPrimary !== false,
    message: () => 'Standby is not connected to its primary',
  }),
  ofReplication(subscriptions, {
    name: 'PGSD',
    help: 'An enabled subscription has no apply worker.',
    advice:
      "It cannot reach the publisher, fails to apply a change, or has no free worker. The server's log has the cause. Its slot retains WAL on the publisher meanwhile.",
    see: ['PGSU', 'PGLM'],
    where: [{ field: 'state', is: '=', value: 'down' }],
    subject: ['subscription', 'database'],
    message: ({ subscription, database }) => `Subscription ${subscription} in ${database} has no apply worker`,
  }),
];

const walExceptions = [
  ofWal(walActivity, {
    name: 'PGAF',
    help: 'The last attempt to archive a WAL file failed.',
    advice:
      "WAL stays in pg_wal until it is archived, and backups lack it. The server's log has the error of archive_command.",
    see: ['PGWL'],
    where: [{ field: 'archiveFailing', is: '=', value: true }],
    also: ['lastFailedWal'],
    message: ({ lastFailedWal }) => `Archiving fails at ${lastFailedWal}`,
  }),
  ofWal(walActivity, {
    name: 'PGAW',
    help: 'The time for which a WAL file has waited to be archived exceeds the threshold, in seconds.',
    advice:
      'archive_command is empty, hangs, cannot be run, or is slower than WAL is written. The server counts none of those as a failure.',
    see: ['PGWL'],
    limit: above('oldestReady', 300),
    also: ['readyFiles'],
    message: ({ readyFiles }, time) => `${readyFiles} WAL files wait to be archived, the oldest for ${time}`,
  }),
  ofWal(walActivity, {
    name: 'PGCK',
    help: `Requested (forced) checkpoints in the last ${RECENT_CHECKPOINT_MINUTES} minutes exceed the threshold.`,
    advice:
      'Each is followed by more full page images in WAL. Raise max_wal_size, unless CHECKPOINT commands or backups asked for them.',
    see: ['PGWL'],
    limit: above('recentRequested', 2),
    message: (_, count) => `${count} requested checkpoints in ${RECENT_CHECKPOINT_MINUTES} minutes`,
  }),
  ofWal(ioActivity, {
    name: 'PGIR',
    off: true,
    help: 'The mean time of a read exceeds the threshold, in milliseconds. It needs release 16 and track_io_timing.',
    advice: 'The storage is slow or saturated. PGIO shows which processes read and write, and PGTB READS which tables.',
    see: ['PGIO', 'PGTB READS'],
    subject: ['id'],
    limit: { ...above('meanRead', 20), unit: 0.001 },
    message: ({ id }, time) => `A read of ${id} takes ${time}`,
  }),
];

const limitExceptions = [
  ofServer(limits, {
    name: 'PGLU',
    help: 'Use of a limit other than max_connections exceeds the threshold, as a percentage.',
    advice:
      'At the limit the server refuses a connection, a standby, a slot or other work. PGLM says which. Free what is unused, or raise the limit.',
    see: ['PGLM'],
    where: [
      { field: 'kind', is: '!=', value: 'connections' },
      { field: 'monitorOnly', is: '=', value: false },
    ],
    subject: ['id'],
    limit: above('usedPercent', 80, [0, 100]),
    also: ['used', 'maximum'],
    message: ({ id, used, maximum }, share) => `${id}: ${used} of ${maximum} used (${share})`,
  }),
  ofServer(serverSettings, {
    name: 'PGPN',
    help: 'A setting was changed in the configuration, and waits for a restart.',
    advice: 'The next restart, planned or not, puts it into effect. Restart at a time that suits, or undo the change.',
    see: ['PGST'],
    where: [{ field: 'pendingRestart', is: '=', value: true }],
    subject: ['name'],
    message: ({ name }) => `The new value of ${name} waits for a restart`,
  }),
];

export const serverExceptions: readonly Exception[] = [
  ...limitExceptions,
  ...tableExceptions,
  ...replicationExceptions,
  ...walExceptions,
];
