import { Refusal } from '../../../base/errors.ts';
import { formatDate, formatTime } from '../../../classic/display/times.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { notCheckedTexts } from '../../../classic/runtime/not-checked.ts';
import { Slot } from '../../../classic/runtime/slot.ts';
import { automaticScreens, exceptionLogging } from '../../../classic/settings/options.ts';
import { switchSetting } from '../../../classic/settings/settings.ts';
import { subjectOfTrip, textOfTrip } from '../../../model/exception.ts';
import { GROUPS } from '../../kit/groups.ts';
import { analyse, type TrippedException, trippedThisCycle } from './analysis.ts';
import { allExceptions } from './catalogue.ts';
import { optionsOf } from './options.ts';
import { recordOf } from './records.ts';
import { beginSequence, mayBeginSequence } from './sequence.ts';

const background = switchSetting({
  form: 'XOPT',
  keyword: 'XOPT',
  help: 'Whether exceptions are checked on every screen.',
  initial: 'OFF',
});
const CHECKING_COMMANDS = ['EXSY', 'XIMS', 'XGRP'];
/** How many cycles in a row each exception had tripped when it was last acted on. */
const actedAt = new Slot(() => 0);
/** Whether the latest check in the background could not read all that it needed. */
export const wasInconclusive = new Slot(() => false);
const checkedByScreen = new Slot(() => false);

/**
 * Checks the exceptions behind whatever screen is showing, if anything wants them. `--fail-on-exception` does, unless
 * the screens choose the exceptions themselves.
 */
export async function checkInBackground(call: ControlCall): Promise<void> {
  const { session } = call;
  const { settings, options } = session;
  if (
    options.failOnException &&
    session.commandsIn(session.page.program()).some(({ name }) => CHECKING_COMMANDS.includes(name))
  ) {
    checkedByScreen.set(session, true);
  }
  const wanted = [background, automaticScreens, exceptionLogging].some((setting) => settings.get(setting));
  if (!wanted && !(options.failOnException && !checkedByScreen.of(session)))
    return void wasInconclusive.set(session, false);
  // The screen's own lines start first, so that a threshold that it sets already counts in this cycle.
  await Promise.resolve();
  await analyse(call, allExceptions(session));
  if (options.interactive && !wasInconclusive.of(session))
    for (const text of notCheckedTexts(call)) session.say(text, true);
  wasInconclusive.set(session, call.inconclusive);
}

/** Whether PERSIST, REPEAT and LIMIT let XLF and ASF act now. */
function isDue(session: SessionControl, { exception }: TrippedException): boolean {
  const { settings } = session;
  const options = optionsOf(exception);
  const record = recordOf(session, exception);
  const limit = settings.get(options.times);
  if (record.running <= actedAt.of(record)) actedAt.set(record, 0);
  const again = actedAt.of(record) === 0 || settings.get(options.repeat) === 'YES';
  return (
    again &&
    record.running - actedAt.of(record) >= Math.max(1, settings.get(options.persist)) &&
    (limit === 'NONE' || record.acted < Number(limit))
  );
}

function log(session: SessionControl, { exception, trips }: TrippedException): boolean {
  const { timeMs, zoneMinutes } = session.status;
  const system = session.connection.description.systems.find(({ kind }) => kind === exception.system)?.id;
  const stamp = `${formatDate(timeMs, zoneMinutes)} ${formatTime(timeMs, zoneMinutes)} ${system} ${exception.name}`;
  try {
    const isNew = session.log.exceptions.path === undefined;
    session.log.exceptions.write(
      trips.map((trip) => `${stamp} ${textOfTrip(exception, trip)}  ${subjectOfTrip(exception, trip)}`.trimEnd()),
    );
    if (isNew && session.options.interactive) session.say(`Exceptions are logged in ${session.log.exceptions.path}`);
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    session.settings.setForSession(exceptionLogging, 'OFF');
    session.say(`${error.message} XLF is now off.`, true);
    return false;
  }
}

/** Rings the bell, logs and fetches screens for what tripped in this cycle. */
export function actOnTrips(session: SessionControl): void {
  const { settings } = session;
  for (const finding of trippedThisCycle(session)) {
    const options = optionsOf(finding.exception);
    const record = recordOf(session, finding.exception);
    if (settings.get(options.bell) && finding.state !== 'NDSP') session.bell = true;
    if (!isDue(session, finding)) continue;
    const screen = settings.get(options.screen) || settings.get(options.loggedScreen);
    const logged = settings.get(exceptionLogging) && settings.get(options.log) && log(session, finding);
    const fetches =
      settings.get(automaticScreens) && settings.get(options.auto) && screen !== '' && mayBeginSequence(session);
    const fetched = fetches && beginSequence(session, 'ASF', screen, settings.get(options.screen) === '');
    if (!logged && !fetched) continue;
    record.acted++;
    actedAt.set(record, record.running);
  }
}

export const backgroundCommand: ControlCommand = {
  name: 'XOPT',
  kind: 'immediate',
  group: GROUPS.exceptions,
  usage: 'XOPT [ON | OFF]',
  help: 'Shows or sets whether exceptions are checked on every screen, for XTRP and the bell.',
  more: ['They are also checked on every screen while XLF or ASF is on.'],
  run(call) {
    const { settings } = call.session;
    if (call.operands !== '') settings.set(background, call.operands);
    call.paragraph(`Current Option is ${settings.text(background)}`);
  },
};
