import { notices } from '../../../model/postgres/server.ts';
import { type ServedTable, serve, type View, withDependencies } from '../view.ts';
import { activity } from './activity.ts';
import { settingTable } from './all-settings.ts';
import { backendTables } from './backends.ts';
import { walTable } from './checkpoints.ts';
import { databaseTable } from './databases.ts';
import { hostTables } from './host.ts';
import { ioTable } from './io.ts';
import { limitTable } from './limits.ts';
import { loadTables } from './load.ts';
import { progressTable } from './progress.ts';
import { relationTables } from './relations.ts';
import { replicationTable } from './replication.ts';
import { serverTable } from './server.ts';
import { settings } from './settings.ts';
import { slotTable } from './slots.ts';
import { standbyTables } from './standbys.ts';
import { statementStatistics, statementTable } from './statements.ts';
import { subscriptionTable } from './subscriptions.ts';
import { zoneChanges } from './time-zone.ts';
import { vacuumHolderTable } from './vacuum-holders.ts';

export const ALWAYS_READ = [settings, activity, zoneChanges];

export const TABLES: readonly ServedTable[] = [
  ...backendTables,
  ...loadTables,
  serverTable,
  databaseTable,
  replicationTable,
  statementTable,
  ...relationTables,
  slotTable,
  ...standbyTables,
  subscriptionTable,
  walTable,
  ioTable,
  ...hostTables,
  progressTable,
  vacuumHolderTable,
  limitTable,
  settingTable,
  serve(notices, {
    from: [activity],
    rows: (pg) =>
      VIEWS.flatMap((view) => {
        // The statements table explains its own failure, with advice.
        const failure = view !== statementStatistics && view.on(pg).failure?.message;
        const { topic } = view;
        return [...(view.notices?.(pg) ?? []), failure].flatMap((text) => (topic && text ? { topic, text } : []));
      }),
  }),
];

const VIEWS: readonly View[] = withDependencies([...ALWAYS_READ, ...TABLES.flatMap(({ from }) => from)]);
