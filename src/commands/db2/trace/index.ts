import type { Feature } from '../../../classic/language/command.ts';
import { programCommands } from './programs.ts';
import { requestCommands } from './requests.ts';
import { statementCommands } from './statements.ts';
import { traceCommands } from './traces.ts';

export const trace: Feature = {
  commands: [...requestCommands, ...traceCommands, ...programCommands, ...statementCommands],
};
