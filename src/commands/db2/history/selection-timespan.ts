// Thread history's Timespan tab: the last minutes, the last hours, or a time range.

import { DAY_MS, type DateAndTime, parseDateAndTime } from '../../../base/calendar.ts';
import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { clockAt, instantAt } from '../../../base/time-zone.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { numberSetting, type Setting } from '../../../classic/settings/settings.ts';
import type { TimeBounds } from './filter-settings.ts';

const form = 'HTFL';
const CHOICES: Readonly<Record<string, 1 | 2 | 3>> = { 1: 1, M: 1, 2: 2, H: 2, 3: 3, T: 3 };

function choiceIn(text: string): 1 | 2 | 3 {
  const choice = CHOICES[text.toUpperCase()];
  if (choice) return choice;
  throw new Refusal(`TIMESPAN must be 1 or M, 2 or H, or 3 or T, not "${excerpt(text, 20)}".`);
}

export const timespan: Setting<1 | 2 | 3> = {
  id: `${form}.TIMESPAN`,
  keyword: 'TIMESPAN',
  help: '1 or M for the last minutes, 2 or H for the last hours, 3 or T for a time range. Changing one of them selects it.',
  initial: '1',
  width: 1,
  unsaved: true,
  parse: choiceIn,
  spell: (text) => String(choiceIn(text)),
};

function last(keyword: string, initial: string): Setting<number> {
  const help = `Threads that ended in the last 1 to 999 ${keyword.toLowerCase()}, from the start of that minute.`;
  const setting = numberSetting({ form, keyword, help, initial }, 1, 999);
  return { ...setting, unsaved: true, spell: (text) => String(setting.parse(text)) };
}

function moment(keyword: string, help: string): Setting<DateAndTime | undefined> {
  const parse = (text: string): DateAndTime | undefined => {
    // The original has the time first, and HAFL the date.
    const when = parseDateAndTime(text) ?? parseDateAndTime(text.replace(/^(\S+)\s+(.*)$/, '$2 $1'));
    if (when || text === '') return when;
    throw new Refusal(`${keyword} must be HH:MM:SS MM/DD/YYYY, or either part, not "${excerpt(text, 30)}".`);
  };
  const spell = (text: string): string => {
    parse(text);
    return text;
  };
  return { id: `${form}.${keyword}`, keyword, help, initial: '', width: 19, unsaved: true, parse, spell };
}

export const minutes = last('MINUTES', '5');
export const hours = last('HOURS', '1');
export const start = moment(
  'START',
  'The start of the range, as HH:MM:SS MM/DD/YYYY. A time alone is its latest occurrence.',
);
export const end = moment(
  'END',
  'The end of the range, as HH:MM:SS MM/DD/YYYY. A time alone is on the day of START. Blank is now.',
);

export const TIMESPAN: readonly Setting[] = [timespan, minutes, hours, start, end];

/** The choice of TIMESPAN under which each of the others applies. */
export const APPLIES_UNDER = new Map<Setting, string>([
  [minutes, '1'],
  [hours, '2'],
  [start, '3'],
  [end, '3'],
]);

/** Throws `Refusal` for a range that is incomplete or backwards. The session must know the source's time. */
export function timespanOf({ settings, status }: SessionContext): TimeBounds {
  const choice = settings.get(timespan);
  if (choice !== 3) return { ago: choice === 1 ? settings.get(minutes) * 60 : settings.get(hours) * 3600 };
  const [first, final] = [settings.get(start), settings.get(end)];
  if (!first) throw new Refusal('A time range needs a START.');
  const now = clockAt(status, status.timeMs);
  const dayOf = (clockMs: number): number => Math.floor(clockMs / DAY_MS) * DAY_MS;
  const given = (first.dateMs ?? dayOf(now)) + (first.timeOfDayMs ?? 0);
  const begins = first.dateMs === undefined && given > now ? given - DAY_MS : given;
  const from = instantAt(status, begins);
  // The last second, or the last day, is included whole.
  const endsAt = final?.timeOfDayMs === undefined ? DAY_MS : final.timeOfDayMs + 1000;
  const to = final && instantAt(status, (final.dateMs ?? dayOf(begins)) + endsAt, 'last');
  if (to !== undefined && to <= from) throw new Refusal('END must not be before START.');
  return { from, to };
}
