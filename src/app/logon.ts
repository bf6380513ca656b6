import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { version } from '../../package.json';
import { BadInput } from '../base/errors.ts';
import type { Feature } from '../classic/language/command.ts';
import type { SessionOptions } from '../classic/runtime/context.ts';
import { Session } from '../classic/runtime/session.ts';
import { askToChoose, choiceOf, MenuWords } from '../classic/screens/menu-words.ts';
import { readScreenSpace } from '../classic/screens/screen-files.ts';
import { type ScreenSpace, screenName } from '../classic/screens/screen-space.ts';
import type { Drill } from '../commands/analysis/drill/drill.ts';
import { noDrill } from '../commands/analysis/drill/index.ts';
import { features } from '../commands/index.ts';
import { classicNames } from '../commands/unbuilt.ts';
import type { Folders } from '../files/folders.ts';
import type { Connection } from '../model/service.ts';
import type { LogonOptions } from './options.ts';

const STANDARD_INPUT = 0;

interface SessionExtras extends Pick<SessionOptions, 'failOnException' | 'reportsEveryRow' | 'host'> {
  /** What `/DRILL` does while no drill is running. */
  readonly drills?: Feature;
}

export function logOn(
  connection: Connection,
  options: LogonOptions & SessionExtras,
  folders: Folders,
  interactive: boolean,
  drill?: Drill,
): Promise<Session> {
  const usual = connection.description.logon;
  const { system = usual?.system, profile = usual?.profile, lrows: logicalRows = usual?.logicalRows } = options;
  return Session.start({
    connection: drill?.watching(connection) ?? connection,
    features: features.map((feature) =>
      feature === noDrill ? (drill?.feature ?? options.drills ?? feature) : feature,
    ),
    unbuilt: classicNames,
    folders,
    version,
    system,
    profile,
    logicalRows,
    interactive,
    host: options.host,
    failOnException: options.failOnException,
    reportsEveryRow: options.reportsEveryRow,
  });
}

function screenFromWords(session: Session, typed: string): ScreenSpace {
  const { meant, begun } = new MenuWords(session, typed);
  const [only, another] = meant;
  if (another) throw new BadInput(askToChoose(meant));
  if (only) return session.library.find(only.space.name) ?? only.space;
  const { message } = session.navigation.notFound(typed);
  throw new BadInput(begun[0] ? `${message} The menus have ${choiceOf(begun[0])}.` : message);
}

/** The screen space that an argument means: `-` for standard input, a fast path, a name, a file, or a menu's words. */
export function screenFromArgument(session: Session, argument: string): ScreenSpace {
  if (argument === '-') return readScreenSpace('STDIN', STANDARD_INPUT, 'standard input');
  const known = argument.includes('/') ? undefined : session.navigation.find(argument);
  if (known) return known;
  if (!argument.includes('/') && !existsSync(argument)) return screenFromWords(session, argument);
  return readScreenSpace(
    screenName(
      basename(argument)
        .replace(/\.\w*$/, '')
        .slice(0, 8),
    ) ?? 'FILE',
    argument,
  );
}
