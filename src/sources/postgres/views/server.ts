import { quotient } from '../../../model/field.ts';
import { server } from '../../../model/postgres/server.ts';
import type { RowOf } from '../../../model/table.ts';
import { type ActivityRow, isClient, isHidden, isIdleInTransaction, isWorking } from '../backend-rows.ts';
import { serve, type View } from '../view.ts';
import { activity, whyClientsAreHidden } from './activity.ts';
import { databaseStatistics, maxOfKnown, TRACKED_FIELDS, totalsOf } from './databases.ts';
import { locks } from './locks.ts';
import { lagOf, senders, whyLagIsHidden } from './replication.ts';
import { settings, whyNoCounts } from './settings.ts';
import { replayLag, wal } from './wal.ts';

/** What pg_stat_activity says of the whole server. Counts by state need the state of every backend. */
function activityFigures(rows: readonly ActivityRow[], limit: number | undefined): RowOf<typeof server> {
  const clients = rows.filter(isClient);
  const others = clients.filter(({ own }) => !own);
  const complete = !others.some((backend) => isHidden(backend) || backend.state === 'disabled');
  return {
    connections: clients.length,
    connectionLimit: limit,
    connectionsUsed: quotient(clients.length, limit ?? null, 100),
    ...(complete && {
      threads: others.filter((backend) => isWorking(backend) && !isIdleInTransaction(backend)).length,
      idleInTransaction: others.filter(isIdleInTransaction).length,
      longestTransaction: maxOfKnown(others.map(({ transactionAge }) => transactionAge)) ?? 0,
    }),
  };
}

export const serverTable = serve(server, {
  from: [locks, databaseStatistics, senders],
  countersFrom: [databaseStatistics, wal],
  rows(pg) {
    const [backends, lockRows] = [activity.on(pg).rows, locks.on(pg).rows];
    const [config, log] = [settings.on(pg).rows?.[0], wal.on(pg).rows?.[0]];
    const snapshotWaits = backends?.filter(({ snapshotBlockers }) => snapshotBlockers).length ?? 0;
    const lags = senders.on(pg).rows?.map((sender) => lagOf(pg, sender)) ?? [];
    return [
      {
        version: config?.version,
        address: pg.session.address.name,
        login: `${pg.target.user}@${pg.target.database}`,
        ...totalsOf(pg, databaseStatistics.on(pg).rows ?? []),
        role: log && (log.standby ? 'standby' : 'primary'),
        uptime: log?.uptime,
        logBytes: log?.position,
        replicationLag: log?.standby ? replayLag(pg).seconds : maxOfKnown(lags),
        ...(backends && activityFigures(backends, config?.connectionLimit)),
        lockSuspensions: lockRows && lockRows.filter(({ granted }) => !granted).length + snapshotWaits,
      },
    ];
  },
  missing(pg) {
    const failure = (view: View): string | undefined => view.on(pg).failure?.message;
    return [
      ['session states and waits', whyClientsAreHidden(pg), ['threads', 'idleInTransaction', 'longestTransaction']],
      ['connections', failure(activity) ?? failure(settings), ['connections', 'connectionsUsed']],
      ['lock waits', failure(locks), ['lockSuspensions']],
      ['statistics', failure(databaseStatistics), [...TRACKED_FIELDS, 'deadlocks', 'xidAge']],
      ['statistics', whyNoCounts(pg), TRACKED_FIELDS],
      ['replication lag', failure(wal) ?? failure(senders) ?? whyLagIsHidden(pg), ['replicationLag']],
    ];
  },
});
