import { DAY_MS, MINUTE_MS } from '../../../base/calendar.ts';
import { Refusal } from '../../../base/errors.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import { screenName } from '../../../classic/screens/screen-space.ts';
import { timedScreens } from '../../../classic/settings/options.ts';
import { type Setting, textSetting } from '../../../classic/settings/settings.ts';
import { immediate } from '../../kit/groups.ts';
import { listOperandsOf } from '../../kit/operands/keywords.ts';
import { namesIn, refuseOtherWords } from '../../kit/operands/words.ts';
import { ExceptionState } from './records.ts';
import { beginSequence, mayBeginSequence } from './sequence.ts';

const ENTRIES = 99;
const NO_SCREEN = '*NONE*';
const WEEK = ['SUNDAY', 'MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY'];
const DAY_NAMES = [...WEEK, 'WEEKDAY', 'WEEKEND', 'DAILY'];

interface Timing {
  /** `hhmm`, or `+nn` for every nn minutes. */
  readonly time: string;
  readonly screen: string;
  readonly logged: boolean;
  readonly days: readonly string[];
}

const BLANK: Timing = { time: '0000', screen: NO_SCREEN, logged: false, days: ['DAILY'] };

function dayNamed(written: string): string {
  if (/^\d\d?$/.test(written) && Number(written) >= 1 && Number(written) <= 31) return String(Number(written));
  const matching = DAY_NAMES.filter((name) => name.startsWith(written));
  if (matching.length === 1 && matching[0]) return matching[0];
  throw new Refusal(
    `DAY=${written} ${matching.length > 1 ? `could be ${matching.join(' or ')}` : 'is not a day of the week, 1 to 31, WEEKDAY, WEEKEND or DAILY'}.`,
  );
}

function changed(timing: Timing, operands: string): Timing {
  const { values, words } = listOperandsOf({ operands }, ['TIME', 'SS', 'SL', 'DAY']);
  refuseOtherWords(words, []);
  const time = values.get('TIME') ?? timing.time;
  if (!/^(([01]\d|2[0-3])[0-5]\d|2400|\+0*[1-9]\d{0,3})$/.test(time))
    throw new Refusal(`TIME must be 0000 to 2400, or + and minutes, not "${time}".`);
  const written = values.get('SL') ?? values.get('SS');
  const screen =
    written === undefined
      ? timing.screen
      : ['', NO_SCREEN].includes(written.toUpperCase())
        ? NO_SCREEN
        : screenName(written);
  if (screen === undefined) throw new Refusal(`"${written}" cannot be the name of a screen space.`);
  const days = values.has('DAY') ? namesIn(values.get('DAY') || 'DAILY').map(dayNamed) : timing.days;
  return { time, screen, logged: written === undefined ? timing.logged : values.has('SL'), days };
}

function spelled({ time, screen, logged, days }: Timing): string {
  return `TIME=${time} ${logged ? 'SL' : 'SS'}=${screen} DAY=${days.length > 1 ? `(${days.join(',')})` : days[0]}`;
}

const TABLE = Array.from(
  { length: ENTRIES },
  (_, index): Setting<Timing> => ({
    ...textSetting(
      { form: '.TSF', keyword: String(index + 1), help: 'When a screen space is fetched.', initial: spelled(BLANK) },
      300,
    ),
    parse: (text) => changed(BLANK, text),
    spell: (text) => spelled(changed(BLANK, text)),
  }),
);

function fallsOn(days: readonly string[], localMs: number): boolean {
  const date = new Date(localMs);
  const weekday = date.getUTCDay();
  return days.some((day) =>
    ['DAILY', WEEK[weekday], weekday % 6 === 0 ? 'WEEKEND' : 'WEEKDAY', String(date.getUTCDate())].includes(day),
  );
}

/** The latest time, up to now, that an entry names. */
function lastDue({ time }: Timing, sinceMs: number, nowMs: number): number {
  if (time.startsWith('+')) return nowMs - ((nowMs - sinceMs) % (Number(time) * MINUTE_MS));
  const ofDayMs = (Number(time.slice(0, 2)) * 60 + Number(time.slice(2))) * MINUTE_MS;
  return Math.floor((nowMs - ofDayMs) / DAY_MS) * DAY_MS + ofDayMs;
}

/** Starts the first entry whose time has come. One that falls due while a sequence runs waits for its `.RTN`. */
export function fetchTimedScreens(session: SessionControl): void {
  const { settings, status } = session;
  const upTo = session.state(ExceptionState).checkedUpTo;
  if (!settings.get(timedScreens)) {
    upTo.clear();
    return;
  }
  const nowMs = status.timeMs + status.zoneMinutes * MINUTE_MS;
  for (const [index, setting] of TABLE.entries()) {
    if (settings.text(setting) === setting.initial) continue;
    const timing = settings.get(setting);
    const sinceMs = Math.min(upTo.get(index) ?? nowMs, nowMs);
    const dueMs = lastDue(timing, sinceMs, nowMs);
    upTo.set(index, sinceMs);
    if (dueMs <= sinceMs || !mayBeginSequence(session)) continue;
    upTo.set(index, dueMs);
    if (timing.screen !== NO_SCREEN && fallsOn(timing.days, dueMs - Number(timing.time === '2400')))
      beginSequence(session, 'TSF', timing.screen, timing.logged);
  }
}

function list(call: ControlCall, skip: string): void {
  if (!/^\d{0,2}$/.test(skip)) throw new Refusal(`.TSF00 takes the number of entries to skip, not "${skip}".`);
  const rows = TABLE.map((setting, index) => ({ entry: index + 1, timing: call.session.settings.text(setting) })).slice(
    Number(skip),
  );
  call.report(['entry', 'timing'], rows);
  for (const { entry, timing } of rows) call.write(`${String(entry).padStart(6)}  ${timing}`);
}

export const timedScreenCommand: ControlCommand = immediate('exceptions', {
  name: '.TSF',
  usage: '.TSFnn [TIME=hhmm | TIME=+minutes] [SS=screen | SL=screen] [DAY=day | DAY=(day,...)]',
  help: 'Shows or sets entry nn of the screen spaces that are fetched at set times. .TSF00 lists all 99.',
  more: [
    'OPTN TSF=ON turns it on. SL also logs the screens, and the last of them must have .RTN. Times are those of the monitored system.',
    'A day is a day of the week, which may be shortened, a day of the month, WEEKDAY, WEEKEND or DAILY.',
  ],
  run(call) {
    const { session, argument } = call;
    const operands = call.operands.slice(argument.length).trim();
    if (!/^\d{0,2}$/.test(argument)) throw new Refusal('.TSF takes an entry from 01 to 99, or 00 for all.');
    const index = Number(argument) - 1;
    const setting = TABLE[index];
    if (!setting) return list(call, operands);
    // A line of the listing repeats the entry's number.
    const text = spelled(changed(session.settings.get(setting), operands.replace(/^\d+\s+/, '')));
    if (text !== session.settings.text(setting)) session.state(ExceptionState).checkedUpTo.delete(index);
    session.settings.set(setting, text);
    call.rewrite(` .TSF${argument.padStart(2, '0')} ${text}`);
    if (!session.settings.get(timedScreens)) call.note = 'OPTN TSF=ON starts it';
  },
});
