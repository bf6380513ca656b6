import { sumOf } from '../../../base/totals.ts';
import { RECENT_CHECKPOINT_MINUTES, walActivity } from '../../../model/postgres/storage.ts';
import { EPOCHS } from '../../../model/table.ts';
import { age, flag, number, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, perConnection, required, STATISTICS_MS, serve } from '../view.ts';
import { settings } from './settings.ts';
import { WAL_POSITION, walBehind } from './wal.ts';

const FILES_MS = 4000;
const sizeOf = (setting: string): string => `pg_size_bytes(current_setting('${setting}'))`;

/** Release 14 added pg_stat_wal, and 18 moved its flushes to pg_stat_io. */
function walCounters(version: number): string {
  if (version < 140_000)
    return 'select null as wal_records, null as wal_fpi, null as wal_buffers_full, null as wal_sync, null::float8 as wal_sync_time, null as stats_reset';
  if (version < 180_000) return 'select * from pg_stat_wal';
  return `select * from pg_stat_wal,
    (select sum(fsyncs) as wal_sync, sum(fsync_time) as wal_sync_time from pg_stat_io where object = 'wal') as io`;
}

/** Release 17 moved these out of pg_stat_bgwriter, and counts a standby's restartpoints apart. */
function checkpointCounters(version: number): string {
  return version >= 170_000
    ? `select num_timed + restartpoints_timed as timed, num_requested + restartpoints_req as requested,
        buffers_written as written, write_time, sync_time, stats_reset from pg_stat_checkpointer`
    : `select checkpoints_timed as timed, checkpoints_req as requested, buffers_checkpoint as written,
        checkpoint_write_time as write_time, checkpoint_sync_time as sync_time, stats_reset from pg_stat_bgwriter`;
}

/** The growth of the count of requested checkpoints, with the times at which it was seen. */
const requests = perConnection((): { last?: number; recent: { timeMs: number; count: number }[] } => ({ recent: [] }));

const counters = defineView({
  name: 'the statistics of WAL and checkpoints',
  everyMs: STATISTICS_MS,
  query: ({ session: { version } }) =>
    select(
      {
        position: orNull(number(`${WAL_POSITION} - '0/0'`)),
        records: orNull(number('wal_records')),
        fullPages: orNull(number('wal_fpi')),
        buffersFull: orNull(number('wal_buffers_full')),
        syncs: orNull(number('wal_sync')),
        syncTime: orNull(
          number(`case when current_setting('track_wal_io_timing', true)::bool then wal_sync_time / 1000 end`),
        ),
        maxWalSize: number(sizeOf('max_wal_size')),
        timedCheckpoints: number('timed'),
        requestedCheckpoints: number('requested'),
        checkpointBuffers: number('written'),
        checkpointWriteTime: number('write_time / 1000'),
        checkpointSyncTime: number('sync_time / 1000'),
        cleanedBuffers: number('pg_stat_get_bgwriter_buf_written_clean()'),
        allocatedBuffers: number('pg_stat_get_buf_alloc()'),
        checkpointDistance: number(`greatest(1, floor(${sizeOf('max_wal_size')} / ${sizeOf('wal_segment_size')}
          / (1 + current_setting('checkpoint_completion_target')::float8))) * ${sizeOf('wal_segment_size')}`),
        checkpointTimeout: number(`date_part('epoch', current_setting('checkpoint_timeout')::interval)`),
        archiveMode: text(`current_setting('archive_mode')`),
        archives: flag(
          `current_setting('archive_mode') = 'always' or current_setting('archive_mode') = 'on' and not pg_is_in_recovery()`,
        ),
        archived: number('archived_count'),
        archiveFailures: number('failed_count'),
        lastFailed: flag(`coalesce(last_failed_time > coalesce(last_archived_time, '-infinity'), false)`),
        sinceArchived: age('last_archived_time'),
        lastArchivedWal: orNull(text('last_archived_wal')),
        lastFailedWal: orNull(text('last_failed_wal')),
        resets: text(`concat(w.stats_reset, ' ', c.stats_reset, ' ', a.stats_reset)`),
      },
      `from (${walCounters(version)}) as w, (${checkpointCounters(version)}) as c, pg_stat_get_archiver() as a`,
    ),
  onRead(pg, [row], takenMs) {
    const state = requests(pg);
    const count = (row?.requestedCheckpoints ?? 0) - (state.last ?? Number.POSITIVE_INFINITY);
    state.last = row?.requestedCheckpoints;
    state.recent = state.recent.filter(({ timeMs }) => takenMs - timeMs < RECENT_CHECKPOINT_MINUTES * 60_000);
    if (count > 0) state.recent.push({ timeMs: takenMs, count });
  },
});

/** Some hosting services deny it, which must not cost the counters. */
const lastCheckpoint = defineView({
  name: 'pg_control_checkpoint',
  everyMs: STATISTICS_MS,
  query: () =>
    select(
      { sinceCheckpoint: age('checkpoint_time'), redoBytes: walBehind('redo_lsn') },
      'from pg_control_checkpoint()',
    ),
});

function whyNoFiles(pg: Connection): string | undefined {
  return settings.on(pg).rows?.[0]?.listsWal === false
    ? `This role cannot list pg_wal. To see all: GRANT pg_monitor TO ${settings.on(pg).rows?.[0]?.role};`
    : undefined;
}

const files = defineView({
  name: 'the files in pg_wal',
  everyMs: FILES_MS,
  after: [settings],
  when: (pg) => !whyNoFiles(pg),
  query: () =>
    select(
      {
        walFiles: number('files'),
        walSize: number('coalesce(bytes, 0)'),
        readyFiles: number('ready'),
        readyBytes: number(`segments * ${sizeOf('wal_segment_size')}`),
        oldestReady: age('oldest'),
      },
      `from (select count(*) as files, sum(size) as bytes from pg_ls_waldir()) as wal,
      (select count(*) as ready, count(*) filter (where length(name) = 30) as segments, min(modification) as oldest
        from pg_ls_archive_statusdir() where name like '%.ready') as status`,
    ),
});

export const walTable = serve(walActivity, {
  from: [counters, lastCheckpoint, files],
  countersFrom: [counters],
  background: [counters],
  rows: (pg) =>
    required(counters, pg).map(({ resets, archives, lastFailed, ...row }) => {
      const listed = files.on(pg).rows?.[0];
      return {
        ...row,
        ...lastCheckpoint.on(pg).rows?.[0],
        ...listed,
        recentRequested: sumOf(requests(pg).recent, ({ count }) => count),
        archiveFailing: archives && lastFailed,
        [EPOCHS]: new Set([resets]),
      };
    }),
  missing: (pg) => [
    ['the last checkpoint', lastCheckpoint.on(pg).failure?.message, ['sinceCheckpoint', 'redoBytes']],
    ['WAL files', whyNoFiles(pg) ?? files.on(pg).failure?.message, ['walFiles', 'walSize']],
    [
      'WAL that waits to be archived',
      counters.on(pg).rows?.[0]?.archives && (whyNoFiles(pg) ?? files.on(pg).failure?.message),
      ['readyFiles', 'readyBytes', 'oldestReady'],
    ],
  ],
});
