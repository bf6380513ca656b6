import { Refusal } from '../../../base/errors.ts';
import { MARGIN, type Subject, wordAt } from '../../../classic/display/styled.ts';
import { lineIndexAt } from '../../../classic/display/viewport.ts';
import { rowGoneMessage } from '../../../classic/input/anchor.ts';
import { type CommandStatement, parseStatement } from '../../../classic/language/syntax.ts';
import { HOME } from '../../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import type { Position, ShownLine } from '../../../classic/runtime/page.ts';
import { type ScreenSpace, screenName } from '../../../classic/screens/screen-space.ts';
import { infoLine } from '../../kit/groups.ts';

const USUAL_PREFIXES = ['@ZSM', '@ZOM'];

function prefixesOf(operands: string): readonly string[] {
  if (operands === '') return USUAL_PREFIXES;
  if (/^[A-Z@#$][A-Z0-9@#$]{0,3}$/i.test(operands)) return [operands.toUpperCase()];
  throw new Refusal(`A zoom prefix has up to 4 characters and begins with a letter, @, # or $, not "${operands}".`);
}

/** A screen of the user's named for the command comes first, then one that declares the command or the kind of row. */
function zoomScreen(session: SessionControl, given: string, code: string, subject?: Subject): ScreenSpace | undefined {
  const { library, menus } = session;
  const names = code === '' ? [] : prefixesOf(given).flatMap((prefix) => screenName(prefix + code.slice(0, 4)) ?? []);
  const named = names.map((name) => library.find(name)).find(Boolean);
  if (named || given !== '' || !subject) return named;
  return menus.zoomFor(code) ?? menus.zoomFor(subject.kind);
}

function firstRowToZoom({ attention: { seen }, rows }: SessionControl): Position | undefined {
  for (let row = 1; seen && row < rows; row++) {
    const region = seen.lines[lineIndexAt(seen.lines, seen.page.top, row)]?.regions?.find(({ zoom }) => zoom);
    if (region) return { row, column: Math.max(MARGIN, region.from) };
  }
  return undefined;
}

function noZoom({ session, operands }: ControlCall): Refusal {
  const { code, subject } = rowAtCursor(session);
  const isAimed = subject !== undefined || (operands !== '' && code !== '');
  session.nextCursor = isAimed ? session.attention.cursor : firstRowToZoom(session);
  if (isAimed) return new Refusal(`There is no zoom screen ${prefixesOf(operands).at(-1)}${code.slice(0, 4)}.`);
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

interface RowAtCursor {
  readonly line: ShownLine | undefined;
  readonly subject: Subject | undefined;
  readonly statement: CommandStatement | undefined;
  readonly code: string;
}

function rowAtCursor(session: SessionControl): RowAtCursor {
  const { line, regions } = session.pointedAt();
  const subject = regions.find((region) => region.zoom)?.zoom;
  const statement = statementOn(session, line?.entry?.text);
  return { line, subject, statement, code: subject?.code ?? statement?.command.name ?? '' };
}

/** Opens the zoom of the cursor's row, or `screen` in its place. Returns false if the row has none. */
export function zoomOnRow({ session }: ControlCall, prefix: string, screen?: ScreenSpace): boolean {
  const { line, subject, statement, code } = rowAtCursor(session);
  const option = subject?.kind === 'OPTION' ? session.library.find(subject.id) : undefined;
  if (option) {
    session.navigation.open(option);
    return true;
  }
  const space = screen ?? zoomScreen(session, prefix, code, subject);
  if (!line || !space) return false;
  const variables = {
    ZOOM: subject?.name ?? wordAt(line, (session.attention.cursor ?? HOME).column),
    ZOOMC: code,
    ZOOML: statement?.label ?? '',
    ZOOMA: line.entry?.text.slice(5, 7).trim() ?? '',
    ZOOMS: session.page.space.name,
  };
  for (const [variable, text] of Object.entries(variables)) session.variables.set(variable, text);
  session.navigation.push(space, subject);
  return true;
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
    refuseIfRowGone(call.session);
    if (!zoomOnRow(call, call.operands)) throw noZoom(call);
  },
});
