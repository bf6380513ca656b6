import type { Feature } from '../../../classic/language/command.ts';
import { chartCommand } from './chart.ts';
import { loadCommand } from './load.ts';

export const sessionHistory: Feature = { commands: [loadCommand, chartCommand] };
