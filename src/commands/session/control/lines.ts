import { Refusal } from '../../../base/errors.ts';
import { COLOURS } from '../../../classic/display/styled.ts';
import { immediate } from '../../kit/groups.ts';

export const lineCommands = [
  immediate('control', {
    name: '====',
    help: 'Draws a line across the screen.',
    usage: 'c====aa',
    more: ['The line is made of the two characters aa. In column 1, R, B, G, W, P, Y or T gives it a colour.'],
    labels: 'RBGWPYT',
    run(call) {
      const style = COLOURS.find((colour) => colour.charAt(0).toUpperCase() === call.label) ?? 'rule';
      const pattern = /^[ -~]{1,2}/.exec(call.operands.slice(0, call.argument.length))?.[0] ?? '=';
      call.head = [{ text: '' }];
      call.beside(`${call.label}====`.padEnd(call.session.columns - 1, pattern), style);
    },
  }),
  immediate('control', {
    name: '..',
    help: 'Clears the screen from this line down.',
    edits: true,
    takesOldText: true,
    run(call) {
      if (/[^.]/.test(call.argument))
        throw new Refusal('To clear the screen from here down, type two blanks after the dots.');
      call.entries.length = call.entries.indexOf(call.entry);
    },
  }),
];
