// HTFL: the tabs on which threads are selected for the thread history summary.

import { Refusal } from '../../../base/errors.ts';
import { parseKeywords } from '../../../classic/language/syntax.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import type { FormInput } from '../../../classic/runtime/page.ts';
import type { Setting } from '../../../classic/settings/settings.ts';
import { historyContents, historyStatus, pastEntries, THREAD_RECORDS } from '../../../model/common/history.ts';
import { completedThreads } from '../../../model/db2/completed.ts';
import { stamp } from '../../analysis/history/queries.ts';
import { immediate } from '../../kit/groups.ts';
import { settingNamed, writeForm } from '../../kit/layout/form.ts';
import { applyInputs, type InputField, refuseAll, writeInputs } from '../../kit/layout/inputs.ts';
import { refuseComparison, refuseRepeats } from '../../kit/operands/keywords.ts';
import { COUNTS_AND_TIMES, CRITERIA, type Criterion, END_USER, THREAD_IDS } from './selection-criteria.ts';
import { APPLIES_UNDER, end, hours, minutes, start, TIMESPAN, timespan, timespanOf } from './selection-timespan.ts';

export const SELECTION: readonly Setting[] = [...TIMESPAN, ...CRITERIA];

/** The screen that OK opens declares this zoom. */
const SUMMARY = 'THREADHISTORY';

const BUTTONS = {
  OK: 'Shows the threads that meet the criteria of all four tabs. So does Enter with nothing changed.',
  Clear: 'Resets the criteria of all four tabs.',
  Cancel: 'Goes back, without what was typed since the last Enter.',
};

function isButton({ keyword }: FormInput): boolean {
  return keyword in BUTTONS;
}

/** Returns any errors. A value for the timespan selects its choice, so that it is not left unused. */
function take({ session: { settings } }: Call, inputs: readonly FormInput[]): string[] {
  const refusals = applyInputs(inputs, (keyword, text) => settings.set(settingNamed(SELECTION, keyword), text));
  const given = SELECTION.filter(({ keyword }) => inputs.some((input) => input.keyword === keyword && input.value));
  const [implied, another] = new Set(given.flatMap((setting) => APPLIES_UNDER.get(setting) ?? []));
  if (refusals.length > 0 || implied === undefined) return refusals;
  if (given.includes(timespan))
    return given.flatMap((setting) => {
      const choice = APPLIES_UNDER.get(setting);
      return choice && choice !== settings.text(timespan)
        ? `${setting.keyword} applies only with TIMESPAN=${choice}.`
        : [];
    });
  if (another) return ['Give one of MINUTES, HOURS and START.'];
  settings.set(timespan, implied);
  return [];
}

function keywordInputs(operands: string): FormInput[] {
  const { keywords, rest } = parseKeywords(operands);
  if (rest !== '') throw new Refusal(`Expected KEYWORD=value, not "${rest}". Put a value with blanks in quotes.`);
  const inputs = keywords.map((given): FormInput => {
    const { keyword, operator, value } = given;
    const setting = settingNamed(SELECTION, keyword);
    if (TIMESPAN.includes(setting)) refuseComparison(given);
    // A number alone would mean GT.
    const isExact = COUNTS_AND_TIMES.some((known) => known === setting) && /^[\d.]/.test(value);
    const text = operator === '=' && !isExact ? value : `${operator}${value}`;
    return { keyword, value: text, typed: text };
  });
  refuseRepeats(inputs);
  return inputs;
}

/** The keywords that a line was last seen with, and why any were refused. */
const keywordsTaken = new LineState<{ operands: string; refusals: string[] } | undefined>(() => undefined);

/** Applies a line's keywords once, and what was typed on a tab that the same key press left. Returns any errors. */
export function takeSelection(call: Call, operands: string): string[] {
  const { entry, session } = call;
  const left = session.attention.seen?.page;
  const tabs = left && left !== session.page ? left.entries.filter(({ text }) => /^ ?HTFL\b/i.test(text)) : [];
  const typedBefore = take(
    call,
    tabs.flatMap(({ inputs }) => inputs.splice(0)).filter((input) => !isButton(input)),
  );
  if (keywordsTaken.of(entry)?.operands !== operands)
    keywordsTaken.set(entry, { operands, refusals: take(call, keywordInputs(operands)) });
  return [...typedBefore, ...(keywordsTaken.of(entry)?.refusals ?? [])];
}

/** The criteria in effect on all tabs, such as `PLAN NE PAY*`. */
export function criteriaText({ session: { settings } }: Call): string {
  const texts = CRITERIA.flatMap((criterion) => {
    const text = settings.text(criterion);
    const usual = COUNTS_AND_TIMES.includes(criterion) ? 'GT' : 'EQ';
    const hasOperator = /^([=<>^!]|(EQ|NE|LT|LE|GT|GE)\s)/i.test(text) || (usual === 'GT' && /^[A-Z]/.test(text));
    return text === '' ? [] : `${criterion.keyword} ${hasOperator ? '' : `${usual} `}${text}`;
  });
  return texts.join(', ') || 'none';
}

/** Whether the collector runs, and the end time of the oldest thread kept. Writes a warning if it does not run. */
export async function readCollector(call: Call): Promise<{ active: boolean; oldestMs: number | undefined }> {
  const [status, contents] = await Promise.all([call.read(historyStatus), call.read(historyContents)]);
  const active = status.rows[0]?.state === 'ACTIVE';
  if (!active)
    call.paragraph(`Thread history is not active for ${call.session.system.id}. COPT START starts it.`, 'warning');
  return { active, oldestMs: contents.rows.find(({ type }) => type === THREAD_RECORDS)?.first ?? undefined };
}

function writeTimespan(call: Call): void {
  const field = (setting: Setting, label: string, note = ''): InputField => {
    const { keyword, width, help } = setting;
    return { label, title: keyword, keyword, value: call.session.settings.text(setting), width, help, note };
  };
  call.comment('Select 1, 2 or 3, and type over its values.');
  writeInputs(call, [4, 0], [field(timespan, ' '), field(minutes, '1. M  Last  ', ' minutes')]);
  writeInputs(call, [4, 0], ['', field(hours, '2. H  Last  ', ' hours')]);
  writeInputs(call, [4, 0], ['', field(start, '3. T  Start ', '  (HH:MM:SS MM/DD/YYYY)')]);
  writeInputs(call, [4, 0], ['', field(end, '      End   ', '  (blank for now)')]);
}

function criteriaTab(criteria: readonly Criterion[], perLine: number, advice: string): (call: Call) => void {
  return (call) => {
    call.comment(advice);
    const noteOf = (setting: Setting): string => criteria.find((known) => known === setting)?.note ?? '';
    writeForm(call, criteria, perLine, call.session.settings, (setting) => noteOf(setting).padEnd(1));
  };
}

const NAME_ADVICE = 'Type a name, or NE and a name. ? is one character, and * all the rest.';

const TABS: Readonly<Record<string, (call: Call) => void>> = {
  TIMESPAN: writeTimespan,
  COUNTS: criteriaTab(COUNTS_AND_TIMES, 2, 'Type EQ, NE, LT, LE, GT or GE and a number, or a range: GE 10 LT 50.'),
  IDS: criteriaTab(THREAD_IDS, 1, NAME_ADVICE),
  USER: criteriaTab(END_USER, 1, NAME_ADVICE),
};

/** The button that was marked or has the cursor. Enter with nothing typed is OK. */
function buttonPressed({ session, inputs, enterPressed, typed }: Call): string | undefined {
  if (!enterPressed || session.attention.infoLine?.trim()) return undefined;
  const marked = inputs.find((input) => isButton(input) && input.value !== '')?.keyword;
  const pointed = session.pointedAt().regions.find(({ help }) => help && help.title in BUTTONS)?.help?.title;
  return marked ?? pointed ?? (typed ? undefined : 'OK');
}

function writeButtons(call: Call): void {
  const fields = Object.entries(BUTTONS).map(
    ([keyword, help]): InputField => ({
      label: ' ',
      title: keyword,
      keyword,
      value: '',
      width: 1,
      help,
      note: ` ${keyword}`,
    }),
  );
  writeInputs(call, [11], fields);
  const line = call.output.pop();
  // A button's word is part of it, for the cursor and the mouse.
  const regions = line?.regions?.map((region) =>
    region.help ? { ...region, to: region.to + 1 + region.help.title.length } : region,
  );
  if (line) call.output.push({ ...line, regions });
}

export const selectionForm = immediate('history', {
  name: 'HTFL',
  ours: true,
  help: 'Selects ended threads for HTSM by time, counts, thread ids and end user, on one of four tabs.',
  usage: 'HTFL [TIMESPAN|COUNTS|IDS|USER] [KEYWORD=value ...]',
  more: [
    'Type over a value and press Enter; blank it to drop it. Enter again, or on OK, shows the threads that meet the criteria of all tabs. They last for the session, and are separate from those of HAFL.',
  ],
  explains: SELECTION.map(({ keyword, help }) => ({ title: keyword, text: help })),
  reads: [historyStatus, historyContents, pastEntries, completedThreads],
  async run(call) {
    const { session } = call;
    const { settings, navigation, menus } = session;
    const [, tab = 'TIMESPAN', operands = ''] = /^(?:(\w+)(?!\w|\s*[=<>!]))?(.*)$/s.exec(call.operands) ?? [];
    const writeTab = TABS[tab.toUpperCase()];
    if (!writeTab) throw new Refusal(`The tabs are ${Object.keys(TABS).join(', ')}, not ${tab}.`);
    const button = buttonPressed(call);
    if (button === 'Cancel') return navigation.back();
    const refusals = takeSelection(call, operands);
    if (button === 'Clear') for (const setting of SELECTION) settings.set(setting, setting.initial);
    else
      refusals.push(
        ...take(
          call,
          call.inputs.filter((input) => !isButton(input)),
        ),
      );
    const { oldestMs } = await readCollector(call);
    writeTab(call);
    call.write();
    writeButtons(call);
    call.write();
    call.comment(`Criteria of all tabs: ${criteriaText(call)}.`);
    call.comment(
      oldestMs === undefined ? 'History has no thread yet.' : `History begins at ${stamp(call, oldestMs, true)}.`,
    );
    const row = Object.fromEntries(SELECTION.map((setting) => [setting.keyword, settings.text(setting)]));
    call.report(Object.keys(row), [row]);
    refuseAll(refusals);
    timespanOf(session);
    const summary = menus.zoomFor(SUMMARY);
    if (button === 'OK' && summary && session.options.interactive) navigation.push(summary);
  },
});
