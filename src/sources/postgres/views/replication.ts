import { replication } from '../../../model/postgres/server.ts';
import { applicationOf } from '../backend-rows.ts';
import { age, number, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, perConnection, type RowFrom, required, STATISTICS_MS, serve } from '../view.ts';
import { activity } from './activity.ts';
import { privilegeNeeded } from './settings.ts';
import { WAL_POSITION } from './wal.ts';

/** The default wal_receiver_status_interval. A report is dated by the standby's clock, so its age is capped. */
const OLDEST_REPORT_SECONDS = 10;

/** For each standby that is behind: its replay position, and since when that has not advanced. */
const stalls = perConnection(() => ({
  readMs: Number.NEGATIVE_INFINITY,
  byPid: new Map<number, { replayed: number | null; sinceMs: number }>(),
}));

export const senders = defineView({
  name: 'pg_stat_replication',
  everyMs: STATISTICS_MS,
  after: [activity],
  when: (pg) => activity.on(pg).rows?.some(({ type }) => type === 'walsender' || type === null) ?? true,
  query: () =>
    select(
      {
        pid: number('pid'),
        state: orNull(text('state')),
        syncState: orNull(text('sync_state')),
        sent: orNull(number(`sent_lsn - '0/0'`)),
        flushed: orNull(number(`flush_lsn - '0/0'`)),
        flushLag: orNull(number(`date_part('epoch', flush_lag)`)),
        replayed: orNull(number(`replay_lsn - '0/0'`)),
        position: orNull(number(`${WAL_POSITION} - '0/0'`)),
        lag: orNull(number(`date_part('epoch', replay_lag)`)),
        backlogReportAge: age('case when flush_lsn > replay_lsn then reply_time end'),
      },
      'from pg_stat_get_wal_senders()',
    ),
  onRead(pg, rows, takenMs) {
    const state = stalls(pg);
    const behind = rows.filter(({ replayed, position }) => (replayed ?? 0) < (position ?? 0));
    state.byPid = new Map(
      behind.map(({ pid, replayed, lag, backlogReportAge: age }) => {
        const before = state.byPid.get(pid);
        // One that is newly seen behind fell behind after the previous reading. Its last report may say when.
        const seconds = age === null ? 0 : (lag ?? 0) + Math.min(OLDEST_REPORT_SECONDS, Math.max(0, age));
        const sinceMs = Math.max(state.readMs, takenMs - 1000 * seconds);
        return [pid, before?.replayed === replayed ? before : { replayed, sinceMs }];
      }),
    );
    state.readMs = takenMs;
  },
  topic: 'replication',
  notices: (pg) => [whyLagIsHidden(pg)],
});

export function whyLagIsHidden(pg: Connection): string | undefined {
  return senders.on(pg).rows?.length ? privilegeNeeded(pg, 'replication lag') : undefined;
}

/** replay_lag is what a standby last reported: it stays when the standby has caught up, and when it has hung. */
export function lagOf(pg: Connection, { pid, replayed, lag }: RowFrom<typeof senders>): number | null {
  if (replayed === null) return null;
  const { byPid, readMs } = stalls(pg);
  const stall = byPid.get(pid);
  return stall ? Math.max(lag ?? 0, (readMs - stall.sinceMs) / 1000) : 0;
}

export const replicationTable = serve(replication, {
  from: [senders],
  background: [senders],
  rows: (pg) =>
    required(senders, pg).map((sender) => {
      const { pid, state, syncState, replayed, position } = sender;
      const backend = activity.on(pg).rows?.find((candidate) => candidate.pid === pid);
      return {
        pid: String(pid),
        application: backend && applicationOf(backend),
        client: backend?.client,
        state,
        syncState,
        behindBytes: replayed === null || position === null ? null : Math.max(0, position - replayed),
        lag: lagOf(pg, sender),
      };
    }),
});
