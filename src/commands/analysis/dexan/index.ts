import type { Feature } from '../../../classic/language/command.ts';
import { controls } from './control.ts';
import { displays } from './displays.ts';
import { groupCommands } from './group-commands.ts';
import { options } from './options.ts';

export const dexan: Feature = { commands: [...controls, ...options, ...displays, ...groupCommands] };
