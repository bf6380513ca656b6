import { Refusal } from '../../../base/errors.ts';
import { displayMode } from '../../../classic/display/colours.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { programAttention } from '../../../classic/runtime/info-entry.ts';
import { autoUpdate } from '../../../classic/settings/settings.ts';
import { GROUPS, immediate, infoLine } from '../../kit/groups.ts';

function switchUpdates({ session, operands }: ControlCall): string {
  if (operands !== '') session.settings.set(autoUpdate, operands);
  return `Automatic update is ${session.settings.text(autoUpdate)}.`;
}

function stop(call: ControlCall): void {
  call.session.stopped = true;
}

const DEFINITION_MODES = new Map<string, SessionControl['definition']>([
  ['ON', 'ON'],
  ['OFF', 'OFF'],
  ['OF', 'OFF'],
  ['HOLD', 'HOLD'],
  ['HO', 'HOLD'],
]);

function define({ session, operands, command }: ControlCall): string {
  const mode = operands === '' ? session.definition : DEFINITION_MODES.get(operands.toUpperCase());
  if (!mode) throw new Refusal(`${command?.name} takes ON, HOLD or OFF, not "${operands}".`);
  session.definition = mode;
  if (mode === 'OFF') return 'Definition mode is OFF.';
  return `Definition mode is ${mode}: commands do not run until ${mode === 'ON' ? '/SAVE, /REP or ' : ''}/DEF OFF.`;
}

const DEFINITION = {
  group: GROUPS.screens,
  help: 'Sets definition mode, in which you write a screen space without running it.',
  more: [
    'Only the commands that edit the screen run, and a screen space that you fetch is shown as it is stored. ON lasts until the next /SAVE or /REP, and HOLD until OFF.',
  ],
};

export function interrupt({ session }: ControlCall): void {
  session.navigation.clear();
  session.held = false;
  session.settings.setForSession(displayMode, 'BASIC');
  session.say('The screen is cleared and colour is off. .SCC DISPLAY=COLOR turns it on again.');
}

export const sessionCommands: readonly ControlCommand[] = [
  infoLine('control', { name: '/STOP', help: 'Ends the session.', run: stop }),
  immediate('control', { name: 'STOP', help: 'Ends the session from a screen space.', run: stop }),
  infoLine('control', {
    name: '/AUP',
    help: 'Turns automatic update on or off.',
    usage: '/AUP [ON | OFF]',
    more: ['While it is on, the screen runs again every INTERVAL seconds (see .SET). It waits while you type.'],
    run: (call) => call.session.say(switchUpdates(call)),
  }),
  immediate('control', {
    name: '.AUP',
    help: 'Turns automatic update on or off from a screen space, or shows which it is.',
    usage: '.AUP[ON | OFF]',
    run(call) {
      call.note = switchUpdates(call);
      if (call.operands !== '') call.commentOut();
    },
  }),
  {
    ...DEFINITION,
    name: '/DEF',
    kind: 'info-line',
    usage: '/DEF [ON | HOLD | OFF]',
    run: (call) => call.session.say(define(call)),
  },
  {
    ...DEFINITION,
    name: '.DEF',
    kind: 'immediate',
    usage: '.DEF[ON | HO | OFF]',
    edits: true,
    run(call) {
      call.session.say(define(call));
      call.replaceWith();
    },
  },
  infoLine('control', {
    name: '/HOLD',
    help: 'Freezes the screen: no command on it runs until /HOLD OFF.',
    usage: '/HOLD [ON | OFF]',
    run({ session, operands }) {
      if (!/^(ON|OFF|)$/i.test(operands)) throw new Refusal(`/HOLD takes ON or OFF, not "${operands}".`);
      session.held = operands.toUpperCase() !== 'OFF';
      if (session.held) session.say('No command runs until /HOLD OFF.');
    },
  }),
  infoLine('control', {
    name: '/ATTN',
    help: 'Does what the PA1 key does: clears the screen, resets the security level and turns colour off.',
    run: (call) => programAttention(call, 'pa1'),
  }),
];
