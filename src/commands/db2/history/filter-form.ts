import { Refusal } from '../../../base/errors.ts';
import { plural } from '../../../base/plural.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { Setting } from '../../../classic/settings/settings.ts';
import { historyContents, THREAD_RECORDS } from '../../../model/common/history.ts';
import { threadTotals } from '../../../model/db2/completed.ts';
import type { RowOf } from '../../../model/table.ts';
import { stamp, writePairs } from '../../analysis/history/queries.ts';
import { immediate } from '../../kit/groups.ts';
import { type FormValues, settingNamed, takeForm, writeForm } from '../../kit/layout/form.ts';
import { refuseRepeats } from '../../kit/operands/keywords.ts';
import * as options from './filter-settings.ts';

const SETTINGS: readonly Setting[] = [...options.TIME_OPTIONS, ...options.ALL_FILTERS];

/** Mutually exclusive pairs. */
const RIVALS: readonly (readonly Setting[])[] = [
  [options.startTime, options.relativeStart],
  [options.endTime, options.relativeEnd],
];

/** These keywords have hyphens, and their values blanks, so a value runs up to the next keyword. */
const KEYWORD = /(?:^|[\s,]+)([A-Za-z][\w/-]*)\s*(?=\^=|!=|[=<>])/;

/** The session's settings, where setting one of a pair clears the other. */
function valuesOf({ session: { settings } }: Call): FormValues {
  const given = new Set<Setting>();
  return {
    text: (setting) => settings.text(setting),
    set(setting, text) {
      const rival =
        text.trim() === ''
          ? undefined
          : RIVALS.find((pair) => pair.includes(setting))?.find((other) => other !== setting);
      if (rival && given.has(rival)) throw new Refusal(`Give ${rival.keyword} or ${setting.keyword}, not both.`);
      settings.set(setting, text);
      if (rival) {
        settings.set(rival, '');
        given.add(setting);
      }
    },
  };
}

function takeOptions(call: Call): string[] {
  const values = valuesOf(call);
  const [stray = '', ...words] = call.operands.split(KEYWORD);
  const refusals = stray.trim() === '' ? [] : [`Expected KEYWORD=value, not "${stray.trim()}".`];
  const earlier: { keyword: string; value: string }[] = [];
  for (let at = 0; at < words.length; at += 2) {
    try {
      const setting = settingNamed(SETTINGS, (words[at] ?? '').toUpperCase());
      const text = (words[at + 1] ?? '').replace(/["']/g, '');
      const given = { keyword: setting.keyword, value: text.trim() };
      refuseRepeats([...earlier.filter(({ keyword }) => keyword === given.keyword), given]);
      earlier.push(given);
      values.set(setting, text.replace(setting.operator === '>' ? /^>(?!=)|^=\s*$/ : /^=/, ''));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error.message);
    }
  }
  call.operands = '';
  return [...refusals, ...takeForm(call, SETTINGS, values)];
}

/** On a panel that has an option below it, a plain Enter goes there. */
function openNextPanel({ session, enterPressed }: Call): void {
  const [next] = session.menus.optionsOf(session.page.space);
  if (next && enterPressed && !session.attention.infoLine?.trim()) session.navigation.push(next.space);
}

function report(call: Call): void {
  const row = Object.fromEntries(SETTINGS.map((setting) => [setting.keyword, call.session.settings.text(setting)]));
  call.report(Object.keys(row), [row]);
}

function writeWholeForm(call: Call, contents: readonly RowOf<typeof historyContents>[]): void {
  const { first, last, count = 0 } = contents.find(({ type }) => type === THREAD_RECORDS) ?? {};
  const heading = (text: string): void => call.line(text, 'heading');
  writePairs(call, [
    ['Oldest record:', stamp(call, first, true), 17],
    ['Latest:', stamp(call, last, true), 17],
    ['Records:', String(count), 0],
  ]);
  writeForm(call, options.TIME_OPTIONS, 2);
  heading('Filters for every panel. Names take * and ?, and ^= in front excludes them.');
  writeForm(call, options.SUMMARY_FILTERS, 1);
  heading('Filters for the lists of single threads. Times are seconds.');
  writeForm(call, options.DETAIL_NAMES, 1);
  writeForm(call, options.DETAIL_AMOUNTS, 2);
}

/** The period and filters in effect, each as a label, operator and value. */
function inEffect({ session: { settings } }: Call): Record<'period' | 'filters', [string, string][]> {
  const text = (setting: Setting): string => settings.text(setting);
  const lasting = text(options.relativeEnd);
  return {
    period: [
      ['Start', `= ${text(options.startTime) || `${text(options.relativeStart) || '1 HOUR'} ago`}`],
      ['End', `= ${text(options.endTime) || (lasting ? `${lasting} from the start` : 'now')}`],
      ['Report Interval', `= ${plural(settings.get(options.reportInterval), 'minute')}`],
    ],
    filters: options.ALL_FILTERS.filter(text).map((filter) => [
      filter.keyword,
      /^[=<>^!]/.test(text(filter)) ? text(filter) : `${filter.operator ?? '='} ${text(filter)}`,
    ]),
  };
}

const form = immediate('history', {
  name: 'HAFL',
  help: 'Shows and changes the period and the filters of the thread history panels.',
  usage: 'HAFL [KEYWORD=value ...]',
  more: [
    'Type over a value and press Enter; blank it to drop it. With keywords, as in HAFL PLAN=PAY* GETPAGES>100, it lists the options in effect instead of the form. PLAN= drops a filter.',
  ],
  explains: SETTINGS.map(({ keyword, help }) => ({ title: keyword, text: help })),
  reads: [historyContents, threadTotals],
  async run(call) {
    const isForm = call.operands === '';
    const refusals = takeOptions(call);
    const { rows } = await call.read(historyContents);
    const { period, filters } = inEffect(call);
    if (isForm) writeWholeForm(call, rows);
    else call.comment([...period, ...filters].map((pair) => pair.join(' ')).join(';  '));
    report(call);
    if (refusals.length > 0) throw new Refusal(refusals.join(' '));
    options.boundsOf(call.session);
    openNextPanel(call);
  },
});

const summary = immediate('history', {
  name: 'HAFD',
  help: 'Lists the period and the filters that apply to the thread history panels.',
  reads: [threadTotals],
  run(call) {
    const { period, filters } = inEffect(call);
    const line = ([label, value]: [string, string]): void => writePairs(call, [[label.padEnd(17), value, 0]]);
    period.forEach(line);
    call.write();
    filters.forEach(line);
    if (filters.length === 0) call.comment('No filter is in effect.');
    report(call);
    openNextPanel(call);
  },
});

export const filterCommands = [form, summary];
