import type { Feature } from '../../../classic/language/command.ts';
import { drillCommand } from './drill.ts';

/** A drill replaces this feature with its own. */
export const noDrill: Feature = { commands: [drillCommand] };
