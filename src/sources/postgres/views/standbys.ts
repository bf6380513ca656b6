import { ABSENT, replicationState, standbys } from '../../../model/postgres/replication.ts';
import type { RowOf } from '../../../model/table.ts';
import { isClient, isHidden } from '../backend-rows.ts';
import { bytes, flag, number, orNull, select, text } from '../sql.ts';
import { namesStandby, type SynchronousNames, synchronousNamesOf } from '../synchronous-names.ts';
import { type Connection, defineView, required, STATISTICS_MS, serve } from '../view.ts';
import { activity, whyClientsAreHidden } from './activity.ts';
import { lagOf, senders, whyLagIsHidden } from './replication.ts';
import { privilegeNeeded } from './settings.ts';
import { replicationSlots } from './slots.ts';
import { replayLag, wal } from './wal.ts';

const configuration = defineView({
  name: 'the state of replication',
  everyMs: STATISTICS_MS,
  along: [wal],
  query: () =>
    select(
      {
        syncNames: bytes(`current_setting('synchronous_standby_names')`),
        paused: orNull(flag('case when pg_is_in_recovery() then pg_is_wal_replay_paused() end')),
        receiver: orNull(text(`case when pid is null then '${ABSENT}' else status end`)),
        primary: orNull(text(`sender_host || ':' || sender_port`)),
        expectsPrimary: orNull(
          flag(
            `case when pg_has_role('pg_read_all_settings', 'usage') then current_setting('primary_conninfo') <> '' end`,
          ),
        ),
        applyDelay: number(`date_part('epoch', current_setting('recovery_min_apply_delay')::interval)`),
        conflicts: orNull(
          number(
            'case when pg_is_in_recovery() then (select sum(pg_stat_get_db_conflict_all(oid)) from pg_database) end',
          ),
        ),
      },
      'from pg_stat_get_wal_receiver()',
    ),
});

const VIEWS = [configuration, senders];

function isStandby(pg: Connection): boolean {
  return required(wal, pg)[0]?.standby ?? false;
}

function settingOf(pg: Connection): string {
  return pg.names.text(required(configuration, pg)[0]?.syncNames ?? '');
}

/** A standby ignores the setting until it is promoted. */
function expected(pg: Connection): SynchronousNames {
  return synchronousNamesOf(isStandby(pg) ? '' : settingOf(pg));
}

function connected(pg: Connection): (RowOf<typeof standbys> & { name: string })[] {
  const backends = new Map(required(activity, pg).map((backend) => [backend.pid, backend]));
  return required(senders, pg).map((sender) => {
    const { pid, state, syncState, flushLag, position } = sender;
    const name = backends.get(pid)?.application || '(no name)';
    const behind = (lsn: number | null): number | null =>
      lsn === null || position === null ? null : Math.max(0, position - lsn);
    return {
      id: `${name} ${pid}`,
      name,
      pid,
      client: backends.get(pid)?.client,
      connected: true,
      state,
      syncState,
      unsentBytes: behind(sender.sent),
      unflushedBytes: behind(sender.flushed),
      behindBytes: behind(sender.replayed),
      flushLag,
      lag: lagOf(pg, sender),
    };
  });
}

function standbyRows(pg: Connection): RowOf<typeof standbys>[] {
  const slots = required(replicationSlots, pg);
  const present = connected(pg).map((row) => ({ ...row, slot: slots.find(({ pid }) => pid === row.pid)?.slot }));
  const absent = new Map<string, RowOf<typeof standbys>>();
  const addAbsent = (name: string, row: RowOf<typeof standbys>): void =>
    void absent.set(name.toLowerCase(), {
      ...absent.get(name.toLowerCase()),
      id: name,
      name,
      connected: false,
      state: ABSENT,
      ...row,
    });
  for (const { slot, type, active, synced, retainedBytes } of slots)
    if (type === 'physical' && !active && !synced) addAbsent(slot, { slot, behindBytes: retainedBytes });
  for (const name of expected(pg).names)
    if (!present.some((row) => namesStandby(name, row.name))) addAbsent(name, { syncState: 'named' });
  return [...present, ...absent.values()];
}

function synchronousFigures(pg: Connection): RowOf<typeof replicationState> {
  const { required: syncRequired, names } = expected(pg);
  // Where the role may not see a sender's state, being connected has to do.
  const streaming = connected(pg).filter(
    ({ state }) => state === null || state === 'streaming' || state === 'stopping',
  );
  const syncConnected = streaming.filter((row) => names.some((name) => namesStandby(name, row.name))).length;
  const backends = required(activity, pg);
  const hidden = backends.some((backend) => isHidden(backend) && isClient(backend));
  return {
    syncNames: settingOf(pg),
    syncRequired,
    syncConnected,
    syncMissing: Math.max(0, syncRequired - syncConnected),
    absentNames: names.filter((name) => !streaming.some((row) => namesStandby(name, row.name))).join(', '),
    commitsWaiting: hidden ? null : backends.filter(({ waitEvent }) => waitEvent === 'SyncRep').length,
  };
}

function replayFigures(pg: Connection): RowOf<typeof replicationState> {
  const [[state], [log]] = [required(configuration, pg), required(wal, pg)];
  if (!state || !log) return {};
  const { paused, receiver, primary, expectsPrimary, applyDelay, conflicts } = state;
  const { received, position } = log;
  return {
    receiver,
    primary,
    expectsPrimary,
    applyDelay,
    conflicts,
    replayPaused: paused,
    replayWait: activity.on(pg).rows?.find(({ type }) => type === 'startup')?.waitEvent,
    unreplayedBytes: received === null || position === null ? null : Math.max(0, received - position),
    replayLag: replayLag(pg).seconds,
  };
}

export const standbyTables = [
  serve(standbys, {
    from: [...VIEWS, replicationSlots],
    rows: standbyRows,
    missing: (pg) => [['replication lag', whyLagIsHidden(pg), ['state', 'syncState', 'behindBytes', 'lag']]],
  }),
  serve(replicationState, {
    from: VIEWS,
    countersFrom: [configuration],
    rows: (pg) => [
      isStandby(pg)
        ? { role: 'standby', ...replayFigures(pg) }
        : { role: 'primary', replayPaused: false, ...synchronousFigures(pg) },
    ],
    missing: (pg) =>
      isStandby(pg)
        ? [
            [
              'the WAL receiver',
              privilegeNeeded(pg, 'the WAL receiver'),
              ['receiver', 'primary', 'expectsPrimary', 'replayWait'],
            ],
          ]
        : [['session states and waits', expected(pg).required > 0 && whyClientsAreHidden(pg), ['commitsWaiting']]],
  }),
];
