import { ReplayLag } from '../replay-lag.ts';
import { age, flag, number, orNull, select } from '../sql.ts';
import { defineView, perConnection, STATISTICS_MS } from '../view.ts';

export const WAL_POSITION = 'case when pg_is_in_recovery() then pg_last_wal_replay_lsn() else pg_current_wal_lsn() end';

/** The bytes of WAL after an LSN. */
export const walBehind = (lsn: string) =>
  orNull(number(`case when ${lsn} is not null then greatest(0, ${WAL_POSITION} - ${lsn}) end`));

export const replayLag = perConnection(() => new ReplayLag());

/** A role without pg_read_all_stats sees only the PID of the WAL receiver. */
export const wal = defineView({
  name: 'the WAL position',
  everyMs: STATISTICS_MS,
  query: () =>
    select(
      {
        standby: flag('pg_is_in_recovery()'),
        uptime: age('pg_postmaster_start_time()'),
        position: orNull(number(`${WAL_POSITION} - '0/0'`)),
        received: orNull(number(`pg_last_wal_receive_lsn() - '0/0'`)),
        streaming: flag(`pid is not null and coalesce(status = 'streaming', true)`),
        commitAge: age('pg_last_xact_replay_timestamp()'),
        sentAge: age('case when latest_end_lsn is not null then latest_end_time end'),
      },
      'from pg_stat_get_wal_receiver()',
    ),
  onRead(pg, [row], takenMs) {
    if (row?.standby) replayLag(pg).add(takenMs, { ...row, replayed: row.position });
  },
  topic: 'summary',
});
