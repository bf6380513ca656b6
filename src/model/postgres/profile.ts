import { BLOCKER_DIMENSIONS, WAIT_DIMENSIONS } from '../common/ash.ts';
import { defineProfile, tablesIn } from '../system-profile.ts';
import * as backends from './backends.ts';
import { postgresExceptions } from './exceptions.ts';
import * as host from './host.ts';
import * as load from './load.ts';
import * as maintenance from './maintenance.ts';
import * as relations from './relations.ts';
import * as replication from './replication.ts';
import * as server from './server.ts';
import { serverExceptions } from './server-exceptions.ts';
import * as storage from './storage.ts';

export const postgresProfile = defineProfile({
  kind: 'postgres',
  title: 'PostgreSQL',
  productCode: 'PG',
  screens: 'postgres',
  firstScreen: 'KPGSTART',
  tables: tablesIn(backends, server, relations, replication, storage, maintenance, load, host),
  exceptions: [...postgresExceptions, ...serverExceptions],
  sessionDimensions: {
    ...WAIT_DIMENSIONS,
    statement: ['Statement', 'STATEMENT', 'QUERY', 'SQL'],
    application: ['Application', 'APPLICATION', 'APPL'],
    ...BLOCKER_DIMENSIONS,
    user: ['User', 'USER'],
    database: ['Database', 'DATABASE', 'DB'],
    client: ['Client', 'CLIENT'],
  },
  exceptionGroups: { TH: 'BACKEND', SY: 'SERVER', TB: 'TABLES', RP: 'REPLICATION', WL: 'WAL' },
  groupEntries: ['DB', 'USER', 'APPL', 'TRAN'],
  freeFormNames: true,
});
