import { Refusal } from '../../../base/errors.ts';
import { cellsOf, showable } from '../../../classic/display/cells.ts';
import { columnsOf } from '../../../classic/display/find.ts';
import { textOf } from '../../../classic/display/styled.ts';
import { lineIndexAt, pinnedHeadings, topShowing } from '../../../classic/display/viewport.ts';
import { type Cycle, HOME } from '../../../classic/runtime/attention.ts';
import type { ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import type { Position } from '../../../classic/runtime/page.ts';
import { infoLine } from '../../kit/groups.ts';

class FindState {
  /** The position to search from, once the screen has run. */
  after: Position | undefined;
  lastFound: Position | undefined;
}

export const find: ControlCommand = infoLine('control', {
  name: '/FIND',
  aliases: ['/F'],
  ours: true,
  help: 'Finds text on the logical screen, in any letter case, and puts the cursor on it.',
  usage: '/FIND [text]',
  more: [
    'With no text it finds the next one. Put quotes around text that begins or ends with a blank. Reset takes the marks off.',
  ],
  run({ session, operands }) {
    const state = session.search;
    const { seen, cursor = HOME } = session.attention;
    const text = showable(operands.replace(/^(['"])(.+)\1$/, '$2')) || state.text;
    if (text === '') throw new Refusal('Type /FIND and the text to look for.');
    const { page } = session;
    const previous = operands === '' && state.page === page ? session.state(FindState).lastFound : undefined;
    const pointed =
      seen && cursor.row > 0
        ? { row: lineIndexAt(seen.lines, page.top, cursor.row), column: cursor.column }
        : undefined;
    session.state(FindState).after = pointed ?? previous ?? { row: page.top, column: -1 };
    session.search = { text, page };
  },
});

/** Searches the new screen, since its rows may have moved. */
export function goToFound(session: SessionControl, { lines, page }: Cycle): void {
  const after = session.state(FindState).after;
  if (!after) return;
  session.state(FindState).after = undefined;
  const { text } = session.search;
  const places = lines.flatMap((line, row) =>
    columnsOf(text, cellsOf(textOf(line))).map((column) => ({ row, column })),
  );
  const next = places.findIndex(({ row, column }) => row > after.row || (row === after.row && column > after.column));
  const place = places[Math.max(0, next)];
  session.state(FindState).lastFound = place;
  if (!place) {
    session.say(`"${text}" is not on this screen.`, true);
    return;
  }
  // The last row is for the message.
  const inView =
    place.row >= page.top + pinnedHeadings(lines, page.top).length && place.row < page.top + session.rows - 2;
  if (!inView) page.top = place.row < session.rows - 2 ? 0 : topShowing(lines, place.row);
  session.nextCursor = { row: place.row - page.top + 1, column: place.column };
  session.say(`"${text}": ${Math.max(0, next) + 1} of ${places.length}${next < 0 ? ', from the top again' : ''}.`);
}
