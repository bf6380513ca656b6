import { Refusal } from '../../../base/errors.ts';
import { lineIndexAt, topAfterPage, topShowing } from '../../../classic/display/viewport.ts';
import { HOME } from '../../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { scrollAmount } from '../../../classic/settings/options.ts';
import { infoLine } from '../../kit/groups.ts';

/** The scroll position that has the last line on the last row. In command mode that is an empty one, to type on. */
function bottom({ attention, rows, navigation }: SessionControl): number {
  const length = (attention.seen?.lines.length ?? 0) + (navigation.mode === 'command' ? 1 : 0);
  return length - ((attention.rowsSeen ?? rows) - 1);
}

function topAfter({ session, operands, command }: ControlCall, down: boolean): number {
  const { page, attention, settings } = session;
  const rows = attention.rowsSeen ?? session.rows;
  const lines = attention.seen?.lines ?? [];
  const { row } = attention.cursor ?? HOME;
  const word = operands.toUpperCase() || settings.get(scrollAmount);
  if (word === 'CSR' && row > 0) {
    const index = lineIndexAt(lines, page.top, row);
    const top = down ? topShowing(lines, index) : index - (rows - 2);
    if (down ? top > page.top : top < page.top) return top;
  }
  if (word === 'PAGE' || word === 'CSR') {
    const top = topAfterPage(lines, page.top, rows, down);
    return down && page.top >= bottom(session) ? page.top : top;
  }
  if (['MAX', 'M', ...(down ? ['BOT', 'BOTTOM'] : ['TOP'])].includes(word))
    return down ? Math.max(page.top, bottom(session)) : 0;
  if (/^\d{1,3}$/.test(word) && Number(word) > 0) return page.top + (down ? Number(word) : -Number(word));
  throw new Refusal(`${command?.name} takes 1 to 999, PAGE, MAX, ${down ? 'BOT' : 'TOP'} or CSR, not "${operands}".`);
}

function scroll(name: string, alias: string, down: boolean): ControlCommand {
  return infoLine('control', {
    name,
    aliases: [alias],
    help: `Scrolls the logical screen ${down ? 'down' : 'up'}.`,
    usage: `${name} [nnn | PAGE | MAX | ${down ? 'BOT' : 'TOP'} | CSR]`,
    more: [
      'It scrolls n lines, one screenful, all the way, or as far as the cursor; with nothing, as the SCROLL option of OPTN says. The amount can also be typed on the INFO-line before the scroll key is pressed.',
    ],
    run(call) {
      const { page, attention } = call.session;
      const { top } = page;
      page.top = Math.max(0, topAfter(call, down));
      // The cursor keeps its place on the physical screen, and so leaves its row.
      const { row, column } = attention.cursor ?? HOME;
      if (attention.key !== 'enter') call.session.nextCursor = page.top === top ? attention.cursor : { row, column };
    },
  });
}

export const scrollCommands: readonly ControlCommand[] = [
  scroll('/UP', '/U', false),
  scroll('/DOWN', '/D', true),
  infoLine('control', {
    name: '/TOP',
    help: 'Scrolls to the top of the logical screen.',
    run({ session }) {
      session.page.top = 0;
    },
  }),
  infoLine('control', {
    name: '/BOTTOM',
    aliases: ['/BOT'],
    help: 'Scrolls to the bottom of the logical screen.',
    run({ session }) {
      session.page.top = Math.max(0, bottom(session));
    },
  }),
];
