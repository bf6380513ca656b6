import type { Feature } from '../../../classic/language/command.ts';
import { plot } from './plot-command.ts';

export const plots: Feature = { commands: [plot] };
