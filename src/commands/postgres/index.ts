import type { Feature } from '../../classic/language/command.ts';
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
    ...topStatements,
    ...postgresHistories,
  ],
};
