import type { Feature } from '../../../classic/language/command.ts';
import { helpCommands } from './help.ts';
import { lineCommands } from './lines.ts';
import { navigationCommands } from './navigation.ts';
import { screenSpaceCommands } from './screen-spaces.ts';
import { scrollCommands } from './scrolling.ts';
import { interrupt, sessionCommands } from './session.ts';
import { redirect } from './systems.ts';
import { zoom } from './zoom.ts';

export const control: Feature = {
  commands: [
    ...navigationCommands,
    ...screenSpaceCommands,
    ...lineCommands,
    ...sessionCommands,
    ...scrollCommands,
    ...helpCommands,
    zoom,
    redirect,
  ],
  programAttention: { pa1: interrupt },
};
