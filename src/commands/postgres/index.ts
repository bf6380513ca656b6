import type { Feature } from '../../classic/language/command.ts';
import { topBlockerCommand } from '../kit/threads/top-blocker.ts';
import { backendDetails } from './backend-detail.ts';
import { backendLists } from './backend-lists.ts';
import { plan } from './chosen-backend.ts';
import { postgresHistories } from './history.ts';
import { locks } from './locks.ts';
import { signals } from './signals.ts';
import { topStatements } from './statements.ts';
import { summaries } from './summary.ts';

export const postgres: Feature = {
  commands: [
    ...summaries,
    ...backendLists,
    plan,
    ...backendDetails,
    ...signals,
    ...locks,
    topBlockerCommand({
      system: 'postgres',
      nameOf: ({ name }) => name,
      labelOf: ({ name, application }) => (application ? `${name} (${application})` : `${name}`),
    }),
    ...topStatements,
    ...postgresHistories,
  ],
};
