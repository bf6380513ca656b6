import type { Feature } from '../../../classic/language/command.ts';
import { controls, isReplay } from './controls.ts';
import { movesOf, panels } from './panels.ts';
import { recordingCommands } from './recording.ts';

export const replay: Feature = {
  commands: [...controls, ...panels, ...recordingCommands],
  start(session) {
    if (isReplay(session) && session.options.interactive) session.say(movesOf(session)[0] ?? '');
  },
};
