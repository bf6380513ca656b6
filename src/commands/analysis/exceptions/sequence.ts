import { Refusal } from '../../../base/errors.ts';
import { DELAY_LABELS, delayHasPassed } from '../../../classic/runtime/chain.ts';
import type { ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { updateInterval } from '../../../classic/settings/settings.ts';
import { immediate } from '../../kit/groups.ts';
import { ExceptionState, type Sequence } from './records.ts';

/** The facility whose screens are running. There is one sequence at a time. */
export function runningFacility(session: SessionControl): string | undefined {
  return session.state(ExceptionState).sequence?.facility;
}

/** No sequence begins during another, nor before the screen that it interrupted is back. */
export function mayBeginSequence(session: SessionControl): boolean {
  return !session.state(ExceptionState).sequence && session.state(ExceptionState).returnedIn !== session.attention;
}

/** Fetches a screen space at the next cycle. Returns false, and says why, if there is no such screen space. */
export function beginSequence(
  session: SessionControl,
  facility: Sequence['facility'],
  screen: string,
  logged: boolean,
): boolean {
  try {
    session.fetchNext(screen);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    session.say(`${facility} cannot go on. ${error.message}`, true);
    return false;
  }
  session.state(ExceptionState).sequence = {
    facility,
    caller: session.page,
    interval: session.settings.text(updateInterval),
  };
  session.log.push();
  if (logged) session.log.turn(true);
  return true;
}

/** A user who leaves the sequence for another screen has ended it. */
export function endSequenceIfLeft(session: SessionControl): void {
  const { key, seen } = session.attention;
  if (
    !session.state(ExceptionState).sequence ||
    key === 'update' ||
    seen?.page === session.page ||
    session.chain.branch
  )
    return;
  if (key === 'enter' && !session.attention.infoLine) return;
  session.state(ExceptionState).sequence = undefined;
  session.log.pop();
}

export const returnCommand: ControlCommand = immediate('exceptions', {
  name: '.RTN',
  labels: DELAY_LABELS,
  usage: '[n].RTN[NR] [screen]',
  help: 'Ends the screens that ASF or TSF started, and goes back to the one that was interrupted.',
  more: [
    'Until it has run, neither facility starts another sequence. A label of 1 to 9 or A to Z waits that many cycles first, and a name goes to that screen space instead.',
    'The log and the update interval go back to what they were, unless NR is given.',
  ],
  run(call) {
    const { session, argument } = call;
    const sequence = session.state(ExceptionState).sequence;
    if (argument !== '' && argument !== 'NR')
      throw new Refusal(`.RTN takes NR, not ${argument}. Put a blank before a screen space.`);
    if (!sequence) {
      call.note = 'No ASF or TSF sequence is running';
      return;
    }
    if (!delayHasPassed(call)) return;
    session.fetchNext(call.operands.slice(argument.length).trim() || sequence.caller);
    session.state(ExceptionState).sequence = undefined;
    session.state(ExceptionState).returnedIn = session.attention;
    const logged = session.logging;
    session.log.pop();
    if (argument === 'NR') session.log.turn(logged);
    else {
      session.log.owesScreen = logged;
      session.settings.setForSession(updateInterval, sequence.interval);
    }
  },
});
