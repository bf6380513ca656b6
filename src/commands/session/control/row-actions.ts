import { Refusal } from '../../../base/errors.ts';
import { listed } from '../../../base/word-lists.ts';
import type { PopupItem } from '../../../classic/display/popup.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { type RowAction, rowActionsOf, ZOOM_LETTER } from '../../../classic/screens/row-actions.ts';
import { infoLine } from '../../kit/groups.ts';
import { refuseIfRowGone, zoomOnRow } from './zoom.ts';

function itemFor({ key, label, space, changes }: RowAction): PopupItem {
  const entry = `/ACTION ${key ?? space.name}`;
  return changes
    ? { key, entry, label: `${label} (asks first)`, style: 'warning', asksFirst: true }
    : { key, entry, label };
}

function openMenu({ session }: ControlCall, { name }: Subject, actions: RowAction[], changesOnly: boolean): void {
  const wanted = actions.filter(({ changes }) => changes || !changesOnly);
  const items = wanted.filter(({ unavailable }) => !unavailable).map(itemFor);
  if (changesOnly && items.length === 0)
    throw new Refusal(wanted[0]?.unavailable ?? `No action changes ${name || 'this row'}. / lists what can be shown.`);
  session.popup = changesOnly
    ? { title: `Change ${name}`, items }
    : { title: `Actions on ${name}`, items: [{ key: ZOOM_LETTER, label: 'ZOOM', entry: '/ACTION' }, ...items] };
}

function noSuchAction(code: string, actions: readonly RowAction[]): Refusal {
  const letters = actions.flatMap(({ key, unavailable }) => (key && !unavailable ? key : []));
  return new Refusal(
    `${quoted(code)} is not an action of this row, which takes ${listed([ZOOM_LETTER, ...letters.sort()], 'or')}. / lists them, and Home goes to the top line.`,
  );
}

export const rowAction: ControlCommand = infoLine('control', {
  name: '/ACTION',
  ours: true,
  help: 'Acts on the selected row, as a letter that is typed on the row does.',
  usage: '/ACTION [letter | screen | / | !]',
  more: [
    'S zooms, / opens a menu of all the actions, and ! a menu of those that change something. Those always ask first.',
    "A row's actions are the options of the screen that it zooms to, with the letters of that screen's option bar.",
  ],
  run(call) {
    const { session } = call;
    const code = call.operands.toUpperCase() || ZOOM_LETTER;
    refuseIfRowGone(session);
    const { line, regions } = session.pointedAt();
    if (!line) throw new Refusal('No row is selected. Down or Tab selects one, and then / lists its actions.');
    const { page } = session;
    session.nextCursor = session.attention.cursor;
    const subject = regions.find(({ zoom }) => zoom)?.zoom;
    const actions = subject ? rowActionsOf(session, line, subject) : [];
    const chosen = actions.find(({ key, space }) => key === code || space.name === code);
    if (chosen?.unavailable) throw new Refusal(chosen.unavailable);
    if (code === ZOOM_LETTER || chosen) {
      if (!zoomOnRow(call, '', chosen?.space)) session.say('This row has no more detail to zoom to.');
    } else if (!subject) throw new Refusal('This row has no actions. Home goes to the top line.');
    else if (code === '/' || code === '!') openMenu(call, subject, actions, code === '!');
    else throw noSuchAction(code, actions);
    if (session.page !== page) session.nextCursor = undefined;
  },
});
