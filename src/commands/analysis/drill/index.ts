import type { Feature } from '../../../classic/language/command.ts';
import { drillCommand } from './drill.ts';

/** A drill puts its own feature in the place of this one. */
export const noDrill: Feature = { commands: [drillCommand] };
