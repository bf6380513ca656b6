import { defineProfile, tablesIn } from '../system-profile.ts';
import * as backends from './backends.ts';
import { postgresExceptions } from './exceptions.ts';
import * as server from './server.ts';

export const postgresProfile = defineProfile({
  kind: 'postgres',
  title: 'PostgreSQL',
  productCode: 'PG',
  screens: 'postgres',
  tables: tablesIn(backends, server),
  exceptions: postgresExceptions,
  exceptionGroups: { TH: 'BACKEND', SY: 'SERVER' },
  groupEntries: ['DB', 'USER', 'APPL', 'TRAN'],
  freeFormNames: true,
});
