import type { Feature } from '../../classic/language/command.ts';
import { topBlockerCommand } from '../kit/threads/top-blocker.ts';
import { backendDetails } from './backend-detail.ts';
import { backendLists } from './backend-lists.ts';
import { plan } from './chosen-backend.ts';
import { explain } from './explain.ts';
import { postgresHistories } from './history.ts';
import { hostCommands } from './host.ts';
import { locateBackend } from './locate.ts';
import { locks } from './locks.ts';
import { serverLine } from './server-line.ts';
import { signals } from './signals.ts';
import { topStatements } from './statements.ts';
import { summaries } from './summary.ts';

export const postgres: Feature = {
  commands: [
    ...summaries,
    serverLine,
    ...backendLists,
    plan,
    locateBackend,
    ...backendDetails,
    ...hostCommands,
    ...signals,
    explain,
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
