import { notices } from '../../../model/postgres/server.ts';
import { type ServedTable, serve, type View, withDependencies } from '../view.ts';
import { activity } from './activity.ts';
import { backendTables } from './backends.ts';
import { databaseTable } from './databases.ts';
import { replicationTable } from './replication.ts';
import { serverTable } from './server.ts';
import { settings } from './settings.ts';
import { statementStatistics, statementTable } from './statements.ts';
import { zoneChanges } from './time-zone.ts';

export const ALWAYS_READ = [settings, activity, zoneChanges];

export const TABLES: readonly ServedTable[] = [
  ...backendTables,
  serverTable,
  databaseTable,
  replicationTable,
  statementTable,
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
