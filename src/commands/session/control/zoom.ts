import { Refusal } from '../../../base/errors.ts';
import { MARGIN, type Subject, wordAt } from '../../../classic/display/styled.ts';
import { lineIndexAt } from '../../../classic/display/viewport.ts';
import { rowGoneMessage } from '../../../classic/input/anchor.ts';
import { type CommandStatement, parseStatement } from '../../../classic/language/syntax.ts';
import { HOME } from '../../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import type { Position } from '../../../classic/runtime/page.ts';
import { type ScreenSpace, screenName } from '../../../classic/screens/screen-space.ts';
import { infoLine } from '../../kit/groups.ts';

const USUAL_PREFIXES = ['@ZSM', '@ZOM'];

function prefixesOf({ operands }: ControlCall): readonly string[] {
  if (operands === '') return USUAL_PREFIXES;
  if (/^[A-Z@#$][A-Z0-9@#$]{0,3}$/i.test(operands)) return [operands.toUpperCase()];
  throw new Refusal(`A zoom prefix has up to 4 characters and begins with a letter, @, # or $, not "${operands}".`);
}

/** A screen of the user's named for the command comes first, then one that declares the command or the kind of row. */
function zoomScreen(call: ControlCall, code: string, subject: Subject | undefined): ScreenSpace | undefined {
  const { library, menus } = call.session;
  const names = code === '' ? [] : prefixesOf(call).flatMap((prefix) => screenName(prefix + code.slice(0, 4)) ?? []);
  const named = names.map((name) => library.find(name)).find(Boolean);
  if (named || call.operands !== '' || !subject) return named;
  return menus.zoomFor(code) ?? menus.zoomFor(subject.kind);
}

function firstRowToZoom({ attention: { seen }, rows }: SessionControl): Position | undefined {
  for (let row = 1; seen && row < rows; row++) {
    const region = seen.lines[lineIndexAt(seen.lines, seen.page.top, row)]?.regions?.find(({ zoom }) => zoom);
    if (region) return { row, column: Math.max(MARGIN, region.from) };
  }
  return undefined;
}

function noZoom(call: ControlCall, code: string, subject: Subject | undefined): Refusal {
  const { session, operands } = call;
  const isAimed = subject !== undefined || (operands !== '' && code !== '');
  session.nextCursor = isAimed ? session.attention.cursor : firstRowToZoom(session);
  if (isAimed) return new Refusal(`There is no zoom screen ${prefixesOf(call).at(-1)}${code.slice(0, 4)}.`);
  return new Refusal(
    session.nextCursor ? 'Put the cursor on the row that you want, then zoom again.' : 'Nothing here can be zoomed on.',
  );
}

function statementOn(session: SessionControl, text = ''): CommandStatement | undefined {
  return /^\s*>/.test(text)
    ? undefined
    : parseStatement(text, (name) => session.registry.find(name, session.system.kind));
}

/** For a command that acts on the cursor's row. Throws `Refusal` if that has gone, and leaves the cursor as it is. */
export function refuseIfRowGone(session: SessionControl): void {
  const { cursor = HOME } = session.attention;
  const message = rowGoneMessage(cursor);
  if (message === undefined) return;
  session.nextCursor = cursor;
  throw new Refusal(message);
}

export const zoom: ControlCommand = infoLine('control', {
  name: '/ZOOM',
  help: 'Shows more about the row that the cursor is on.',
  usage: '/ZOOM [prefix]',
  more: [
    'It fetches @ZSMcccc or @ZOMcccc, where cccc is the command that wrote the row or the exception on it, or else the screen whose header declares that zoom. With a prefix, it fetches that prefix and the command.',
    'The screen can use &ZOOM for what was pointed at, &ZOOMC, &ZOOML and &ZOOMA for the command, its label and its argument, and &ZOOMS for the screen it came from.',
  ],
  run(call) {
    const { session } = call;
    refuseIfRowGone(session);
    const { line, regions } = session.pointedAt();
    const subject = regions.find((region) => region.zoom)?.zoom;
    const option = subject?.kind === 'OPTION' ? session.library.find(subject.id) : undefined;
    if (option) return session.navigation.open(option);
    const statement = statementOn(session, line?.entry?.text);
    const code = subject?.code ?? statement?.command.name ?? '';
    const space = zoomScreen(call, code, subject);
    if (!line || !space) throw noZoom(call, code, subject);
    const variables = {
      ZOOM: subject?.name ?? wordAt(line, (session.attention.cursor ?? HOME).column),
      ZOOMC: code,
      ZOOML: statement?.label ?? '',
      ZOOMA: line.entry?.text.slice(5, 7).trim() ?? '',
      ZOOMS: session.page.space.name,
    };
    for (const [variable, text] of Object.entries(variables)) session.variables.set(variable, text);
    session.navigation.push(space, subject);
  },
});
