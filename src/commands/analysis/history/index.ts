import type { Feature } from '../../../classic/language/command.ts';
import { collectorCommands } from './collector.ts';
import { reportOptions } from './statistics.ts';

export const history: Feature = { commands: [reportOptions, ...collectorCommands] };
