import { BadInput, Refusal } from '../../../base/errors.ts';
import type { ControlFeature, SessionControl } from '../../../classic/runtime/control.ts';
import { bellEnabled, firstScreen } from '../../../classic/settings/options.ts';
import { loadFirstProfile } from '../profiles/profile-state.ts';
import { profileCommands } from '../profiles/profiles.ts';
import { aboutCommands } from './about.ts';
import { branchingCommands } from './branching.ts';
import { editingCommands } from './editing.ts';
import { listingCommands } from './listings.ts';
import { hasJustPrinted, loggingCommands } from './logging.ts';
import { memberCommands } from './members.ts';
import { optionCommands } from './options.ts';
import { routingCommands } from './routing.ts';
import { variableCommand } from './variables.ts';

function openFirstScreen(session: SessionControl): void {
  const { settings, navigation } = session;
  const name = settings.get(firstScreen);
  try {
    if (name !== firstScreen.initial) navigation.open(navigation.named(name));
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof BadInput)) throw error;
    session.say(`FIRSTSCREEN: ${error.message}`, true);
  }
}

export const language: ControlFeature = {
  commands: [
    ...editingCommands,
    ...listingCommands,
    ...aboutCommands,
    ...memberCommands,
    ...branchingCommands,
    variableCommand,
    ...optionCommands,
    ...loggingCommands,
    ...routingCommands,
    ...profileCommands,
  ],
  start(session) {
    loadFirstProfile(session);
    if (session.options.interactive) openFirstScreen(session);
  },
  marks: (session) => [
    ...(session.definition === 'OFF' ? [] : ['DEF']),
    ...(session.held ? ['Hold Mode'] : []),
    ...(hasJustPrinted(session) ? ['>LOGGED<'] : []),
    ...(session.settings.get(bellEnabled) ? ['B'] : []),
  ],
};
