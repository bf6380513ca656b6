import { isClient, isHidden } from '../backend-rows.ts';
import { SIDE_APPLICATION } from '../connection/side-connection.ts';
import { loadSamples } from '../load-samples.ts';
import { age, bytes, flag, LONGEST_QUERY_BYTES, number, oid, orNull, select, text } from '../sql.ts';
import { ACTIVITY_MS, type Connection, defineView } from '../view.ts';
import { privilegeNeeded, settings } from './settings.ts';

/** The start of a backend in microseconds, written the same whatever the session's date style and time zone. */
export const STARTED = `to_char(backend_start at time zone 'UTC', 'YYYYMMDDHH24MISSUS')`;

/** The function behind pg_stat_activity. The view also reads pg_database and pg_authid, which can be locked. */
export const activity = defineView({
  name: 'pg_stat_activity',
  everyMs: ACTIVITY_MS,
  query: () =>
    select(
      {
        pid: number('pid'),
        own: flag('pid = pg_backend_pid()'),
        started: orNull(text(STARTED)),
        // A parallel apply worker has a leader_pid too, but is not in its leader's lock group.
        leaderPid: orNull(number(`case when backend_type = 'parallel worker' then nullif(leader_pid, pid) end`)),
        database: orNull(oid('datid')),
        role: orNull(oid('usesysid')),
        application: orNull(text('application_name')),
        client: orNull(text(`coalesce(host(client_addr), case when client_port = -1 then 'local' end)`)),
        type: orNull(text('backend_type')),
        state: orNull(text('state')),
        waitType: orNull(text('wait_event_type')),
        waitEvent: orNull(text('wait_event')),
        connectedFor: age('backend_start'),
        transactionAge: age('xact_start'),
        queryAge: age('query_start'),
        stateAge: age('state_change'),
        xid: orNull(text('backend_xid')),
        xminAge: orNull(number('case when backend_xmin is not null then age(backend_xmin) end')),
        query: orNull(bytes('query', LONGEST_QUERY_BYTES)),
        snapshotBlockers: orNull(
          text(
            `case when wait_event = 'SafeSnapshot' then array_to_string(pg_safe_snapshot_blocking_pids(pid), ',') end`,
          ),
        ),
      },
      `from pg_stat_get_activity(null) where application_name is distinct from '${SIDE_APPLICATION}'`,
    ),
  async onRead(pg, rows, takenMs): Promise<void> {
    await pg.names.learnOwners(pg.session, rows);
    loadSamples(pg).add(rows, takenMs);
  },
  topic: 'activity',
  notices: (pg) => [whyActivityIsHidden(pg)],
});

function whyActivityIsHidden(pg: Connection): string | undefined {
  return settings.on(pg).rows?.[0]?.tracksActivities === false
    ? 'track_activities is off, so the server keeps no states or queries.'
    : privilegeNeeded(pg, 'the state, waits and queries of others');
}

/** A role without privileges misses nothing while no other role is connected. */
export function whyClientsAreHidden(pg: Connection): string | undefined {
  const { rows, failure } = activity.on(pg);
  if (!rows?.some((row) => (isHidden(row) || row.state === 'disabled') && isClient(row))) return failure?.message;
  return whyActivityIsHidden(pg) ?? 'track_activities is off in some sessions, so their states are not kept.';
}
