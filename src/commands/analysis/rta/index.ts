import type { Feature } from '../../../classic/language/command.ts';
import { controls } from './control.ts';
import { grsp } from './graph.ts';
import { responseTables } from './tables.ts';

export const rta: Feature = { commands: [...responseTables, grsp, ...controls] };
