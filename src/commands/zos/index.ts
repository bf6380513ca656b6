import type { Feature } from '../../classic/language/command.ts';
import { addressSpaceCommands } from './address-spaces.ts';
import { deviceCommands } from './devices.ts';
import { systemConsole } from './system-console.ts';

export const zos: Feature = { commands: [...addressSpaceCommands, ...deviceCommands, ...systemConsole] };
