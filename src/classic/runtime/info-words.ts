// What the INFO-line does with an entry that is no fast path, screen space, system or whole name of a command.
import { nearest, Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import { takesOperands } from '../language/operands.ts';
import { isOffered } from '../language/registry.ts';
import type { CommandStatement } from '../language/syntax.ts';
import { askToChoose, choiceOf, type Destination, MenuWords } from '../screens/menu-words.ts';
import { keyOf } from '../screens/menus.ts';
import { declaredOptions, whyUnavailable } from '../screens/row-actions.ts';
import type { ControlCall, ControlCommand, SessionControl } from './control.ts';
import { runStatement } from './statement.ts';

const MAX_WORD_SHOWN = 20;

function worksHere({ connection, system }: SessionControl, command: ControlCommand): boolean {
  const isOwn = [undefined, system.kind].includes(command.system) || command.alsoOn?.includes(system.kind) === true;
  return isOwn && isOffered(command, connection.description);
}

/** Why an option that this screen or the menus have is not offered on this source. */
function whyNotOffered(session: SessionControl, word: string): string | undefined {
  const { menus, page, library } = session;
  const bar = menus.barOf(page.space);
  const hasLabel = (label = ''): boolean => label.toUpperCase() === word;
  const declared = [
    ...(bar ? declaredOptions(session, bar) : []).filter(({ header }) => keyOf(header) === word),
    ...library.all().filter(({ header }) => hasLabel(header.LABEL)),
  ];
  return declared.map((space) => whyUnavailable(session, space)).find(Boolean);
}

/** The option, command or screen space of this system that is spelt most like a word. */
function likeliest(session: SessionControl, option: Destination | undefined, word: string): string | undefined {
  if (option || word.length <= 2) return option && choiceOf(option);
  const commands = session.registry.commands.filter((command) => !command.majors && worksHere(session, command));
  const screens = session.library.all().filter((space) => whyUnavailable(session, space) === undefined);
  return nearest(
    word,
    [...screens, ...commands].map(({ name }) => name),
  );
}

function advice(session: SessionControl, option: Destination | undefined, entry: string, notLocated: string): Refusal {
  const word = entry.toUpperCase();
  const reason = whyNotOffered(session, word);
  if (reason) return new Refusal(reason);
  if (notLocated && /^\d+$/.test(word)) return new Refusal(notLocated);
  const { menus, page } = session;
  const here = [page.space, menus.barOf(page.space)].flatMap((menu) => (menu ? menus.optionsOf(menu) : []));
  const meant = likeliest(session, option, word);
  const letters = word.length === 1 && here.length > 0 && `This screen has ${here.map(({ key }) => key).join(' ')}.`;
  const help = meant ? `Did you mean ${meant}?` : letters || notLocated;
  return new Refusal(`There is no option or screen space ${excerpt(word, MAX_WORD_SHOWN)}.${help ? ` ${help}` : ''}`);
}

/** Runs this system's /LOCATE. Resolves to nothing if it found some work, or else to what it said. */
async function locate(call: ControlCall, entry: string): Promise<string | undefined> {
  const { session } = call;
  const command = session.registry.find('/LOCATE', session.system.kind);
  if (!command || entry.length < 2 || !worksHere(session, command)) return '';
  try {
    await runStatement(call, { command, label: '', name: command.name, rest: ` ${entry}` });
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

function takesJoined(session: SessionControl, { command, rest }: CommandStatement<ControlCommand>): boolean {
  return /\d/.test(rest) || (takesOperands(command) && isOffered(command, session.connection.description));
}

function isWholeName({ name, rest }: CommandStatement): boolean {
  return name.startsWith('.') || !/^[a-z\d]/i.test(rest);
}

/** Whether an entry can only be a command: the whole name of one that this system has. */
export function isPlainCommand(session: SessionControl, statement: CommandStatement<ControlCommand>): boolean {
  return statement.label === '' && isWholeName(statement) && worksHere(session, statement.command);
}

interface OtherMeanings {
  /** The command that the entry could be, and how to run it. */
  readonly statement: CommandStatement<ControlCommand> | undefined;
  runCommand(): void;
  /** The answer if it is a well-known mistake. */
  readonly mistake: Refusal | undefined;
}

/**
 * Takes an entry as the label of an option, then as the name of some work, then as a command with something joined to
 * it, and then as part of a label. Throws `Refusal` with advice if it is none of them.
 */
export async function runWords(call: ControlCall, entry: string, other: OtherMeanings): Promise<void> {
  const { session } = call;
  const { statement } = other;
  const words = new MenuWords(session, entry);
  const { named, begun } = words;
  const open = (found: readonly Destination[]): void => {
    const [only, another] = found;
    if (another) throw new Refusal(askToChoose(found));
    if (only) session.navigation.open(session.library.find(only.space.name) ?? only.space);
  };
  if (named[0]?.isNear) return open(named);
  const notLocated = await locate(call, entry);
  if (notLocated === undefined) return;
  if (statement && isWholeName(statement)) return other.runCommand();
  const hasLabel = named.length > 0 || begun.length > 0;
  if (statement && !hasLabel && takesJoined(session, statement)) return other.runCommand();
  if (other.mistake) throw other.mistake;
  const { meant } = words;
  if (meant.length > 0) return open(meant);
  throw advice(session, begun[0] ?? words.likeliest, entry, notLocated);
}
