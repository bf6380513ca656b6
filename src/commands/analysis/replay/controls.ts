import { parseDateAndTime } from '../../../base/calendar.ts';
import { parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import type { Action, Arguments } from '../../../model/action.ts';
import {
  MAX_REPLAY_SPEED,
  playReplay,
  seekException,
  seekReplay,
  stepReplay,
} from '../../../model/common/recording.ts';
import { can } from '../../../model/source.ts';
import { GROUPS } from '../../kit/groups.ts';

const common = { kind: 'info-line', group: GROUPS.history, ours: true } as const;

export function isReplay(session: SessionContext): boolean {
  return can(session.connection.description, 'seekable');
}

async function move<A extends Arguments>(call: Call, action: Action<A>, args: A): Promise<void> {
  const { session } = call;
  if (typeof session.attention.key === 'number') session.nextCursor = session.attention.cursor;
  for (const message of await call.act(action, args)) call.paragraph(message);
}

function stepper(name: string, direction: 1 | -1): Command {
  return {
    ...common,
    name,
    help: `Moves a replay ${direction > 0 ? 'forward' : 'back'} by one sample, and pauses it.`,
    usage: `${name} [samples | duration]`,
    more: [
      'A number or a duration such as 5m moves further. It can also be typed on the INFO-line before the key is pressed.',
    ],
    acts: [stepReplay],
    run(call) {
      const amount = call.operands || '1';
      if (/^\d{1,9}$/.test(amount)) return move(call, stepReplay, { samples: direction * Number(amount) });
      const seconds = parseDuration(amount);
      if (seconds === undefined)
        throw new Refusal(`${name} takes a number of samples or a duration such as 5m, not "${amount}".`);
      return move(call, stepReplay, { seconds: direction * seconds });
    },
  };
}

function exceptionSeeker(name: string, back: boolean): Command {
  return {
    ...common,
    name,
    help: `Moves a replay to where the ${back ? 'previous' : 'next'} exception tripped.`,
    usage: `${name} [exception]`,
    more: [
      "Exceptions were noted as the recording was made, at their default thresholds. An exception's name may hold * and ?.",
    ],
    acts: [seekException],
    run(call) {
      if (!/^[\w*?]{0,8}$/.test(call.operands))
        throw new Refusal(`"${call.operands}" is not the name of an exception.`);
      return move(call, seekException, { back, name: call.operands.toUpperCase() || '*' });
    },
  };
}

function seek(call: Call, place: string): Promise<void> {
  const word = place.toUpperCase();
  if (['START', 'FIRST', 'END', 'LAST'].includes(word))
    return move(call, seekReplay, { end: word === 'END' || word === 'LAST' ? 'last' : 'first' });
  const seconds = parseDuration(place.replace(/^[+-]/, ''));
  if (seconds !== undefined && /^[+-]/.test(place))
    return move(call, stepReplay, { seconds: place.startsWith('-') ? -seconds : seconds });
  if (seconds !== undefined) return move(call, seekReplay, { offsetMs: Math.round(seconds * 1000) });
  const when = parseDateAndTime(place);
  if (when) return move(call, seekReplay, { timeOfDayMs: 0, ...when });
  throw new Refusal(
    `Give a place such as 09:41, 2026-01-05 09:41, 40m, -5m, START or END${place && `, not "${place}"`}.`,
  );
}

const PLACES = '{[date] hh:mm[:ss] | duration | +duration | -duration | START | END}';
const ABOUT_PLACES =
  'A time is as the INFO-line showed it there. A date is mm/dd/yyyy, dd.mm.yyyy, yyyy-mm-dd or 4 Mar 2026; without one, the nearest day that has the time is meant. A plain duration counts from the start of the recording, and one with a sign from the replay position.';

export const controls: readonly Command[] = [
  stepper('/NEXT', 1),
  stepper('/PREV', -1),
  exceptionSeeker('/XNEXT', false),
  exceptionSeeker('/XPREV', true),
  {
    ...common,
    name: '/PLAY',
    help: 'Plays a replay, or pauses one that is playing.',
    usage: '/PLAY [speed]',
    more: [
      'The speed is recorded seconds per real second, such as 0.5 or 60. Below zero it plays backward, and 0 pauses.',
    ],
    acts: [playReplay],
    run(call) {
      const typed = call.operands.replace(/^x|x$/i, '');
      if (call.operands === '') return move(call, playReplay, {});
      if (!/^-?\d*\.?\d{1,3}$/.test(typed) || Math.abs(Number(typed)) > MAX_REPLAY_SPEED)
        throw new Refusal(
          `The speed must be a number from -${MAX_REPLAY_SPEED} to ${MAX_REPLAY_SPEED}, not "${call.operands}".`,
        );
      return move(call, playReplay, { speed: Number(typed) });
    },
  },
  {
    ...common,
    name: '/PAUSE',
    help: 'Pauses a replay.',
    acts: [playReplay],
    run: (call) => move(call, playReplay, { speed: 0 }),
  },
  {
    ...common,
    name: '/GOTO',
    aliases: ['/SEEK'],
    help: 'Moves a replay to a time, and pauses it.',
    usage: `/GOTO ${PLACES}`,
    more: [ABOUT_PLACES],
    acts: [seekReplay],
    run: (call) => seek(call, call.operands),
  },
  {
    ...common,
    kind: 'immediate',
    name: 'SEEK',
    help: 'Moves a replay to a time from within a screen space. It runs once, and the lines below it see that time.',
    usage: `SEEK ${PLACES}`,
    more: [
      ABOUT_PLACES,
      'After a zoom on the timeline it needs no place: it goes to that exception, and back to the timeline.',
    ],
    acts: [seekReplay],
    run(call) {
      const { page, navigation } = call.session;
      const episode = call.operands === '' ? page.subjects.get('EPISODE') : undefined;
      const moved = seek(call, episode ? `${episode.id}ms` : call.operands);
      if (episode) navigation.back();
      else call.commentOut();
      return moved;
    },
  },
];
