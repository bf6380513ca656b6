import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { SourceFailure } from '../../base/errors.ts';
import { showable } from '../../classic/display/cells.ts';
import { ScreenEntry } from '../../classic/runtime/page.ts';
import type { Session } from '../../classic/runtime/session.ts';
import type { ScreenSpace } from '../../classic/screens/screen-space.ts';
import { updateInterval } from '../../classic/settings/settings.ts';
import type { Folders } from '../../files/folders.ts';
import { advanceClock, MAX_ADVANCE_SECONDS } from '../../model/common/advance-clock.ts';
import { openConnection } from '../engines/connection.ts';
import { logOn, screenFromArgument } from '../logon.ts';
import type { LogonOptions } from '../options.ts';
import { EXIT } from '../process/exit-status.ts';
import { interruption } from '../process/interruption.ts';
import { FORMATS, type Format } from './run-formats.ts';

interface RunOptions extends LogonOptions {
  readonly cycles: number;
  readonly interval?: number;
  readonly format: keyof typeof FORMATS;
  readonly failOnException?: boolean;
  readonly filter?: string;
  readonly sort?: string;
}

/** Advances a private virtual clock. Sleeps if the clock is real or shared. */
async function pass(seconds: number, { connection }: Session, shared: boolean): Promise<void> {
  if (shared || !connection.description.actions.includes(advanceClock.name)) return sleep(seconds * 1000);
  for (let left = seconds; left > 0; left -= MAX_ADVANCE_SECONDS) {
    const { outcomes } = await connection.execute([
      { act: advanceClock.name, args: { seconds: Math.min(left, MAX_ADVANCE_SECONDS) } },
    ]);
    for (const outcome of outcomes) if ('refused' in outcome) throw new SourceFailure(outcome.refused);
  }
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

async function runScreens(
  session: Session,
  spaces: readonly ScreenSpace[],
  format: Format,
  options: RunOptions,
): Promise<number> {
  const problems = new Set<string>();
  const notices = new Set<string>();
  let isInconclusive = false;
  let number = 0;
  for (const space of spaces) {
    session.navigation.replace(space);
    const viewLines = Object.entries({ FILTER: options.filter, SORT: options.sort }).filter(
      ([, text]) => text !== undefined,
    );
    session.page.entries.unshift(...viewLines.map(([name, text]) => new ScreenEntry(` ${name} ${text}`)));
    for (let count = 0; count < options.cycles && !session.stopped; count++) {
      if (number > 0) await session.pass(options.interval ?? session.settings.get(updateInterval));
      const cycle = await session.cycle({ key: 'update' });
      if (cycle.failure) throw cycle.failure;
      await print(format.cycle(session, cycle, ++number));
      for (const problem of [
        ...cycle.problems,
        ...cycle.messages.filter(({ isError }) => isError).map(({ text }) => text),
      ]) {
        if (!problems.has(problem)) console.error(`infoline: ${cycle.page.space.name}: ${problem}`);
        problems.add(problem);
      }
      isInconclusive ||= cycle.warnings.some(
        ({ kind }) => kind === 'inconclusive' || (kind === 'incomplete' && options.failOnException),
      );
      const warnings = cycle.warnings.map(({ text }) => ({ text: `${cycle.page.space.name}: ${showable(text)}` }));
      for (const { text } of [...warnings, ...cycle.messages.filter(({ isError }) => !isError)]) {
        if (!notices.has(text)) console.error(`infoline: ${text}`);
        notices.add(text);
      }
    }
  }
  if (options.failOnException && session.exceptionTripped) return EXIT.exceptionTripped;
  return problems.size > 0 || isInconclusive ? EXIT.failed : EXIT.done;
}

/** Runs screen spaces one after another with no terminal. Resolves to the exit status. */
export async function run(screens: readonly string[], options: RunOptions, folders: Folders): Promise<number> {
  const connection = await openConnection({ ...options, speed: 0, batch: true }, folders);
  try {
    const session = await logOn(connection, { ...options, reportsEveryRow: options.format !== 'text' }, folders, false);
    session.columns = options.cols ?? session.columns;
    session.pass = (seconds) => pass(seconds, session, options.connect !== undefined);
    // Nothing scrolls where the whole logical screen is printed.
    session.rows = session.logicalRows;
    const format = FORMATS[options.format]();
    try {
      const spaces = screens.map((screen) => screenFromArgument(session, screen));
      const running = runScreens(session, spaces, format, options);
      const { end } = format;
      // Buffered output is printed however the run ends.
      return await (end ? Promise.race([running, interruption()]).finally(() => print(end())) : running);
    } finally {
      await session.stop();
    }
  } finally {
    await connection.close();
  }
}
