import { parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { plural } from '../../../base/plural.ts';
import { numberTyped } from '../../../base/ranges.ts';
import { formatTime } from '../../../classic/display/times.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import {
  changeSlots,
  checkedIntervals,
  clearRta,
  INTERVAL_MINUTES,
  rtaStatus,
  rtaThresholds,
  setIntervals,
  setThreshold,
  startRta,
  stopRta,
  THRESHOLD_SECONDS,
} from '../../../model/common/rta.ts';
import { checkedSlots, slotsFrom, slotText } from '../../../model/common/time-slots.ts';
import { nameKey, SYSTEM } from '../../../model/common/work-groups.ts';
import { GROUPS } from '../../kit/groups.ts';
import { actAndAnswer, answer, isQuestion, operandsWithoutAnswer } from '../../kit/layout/answers.ts';
import { onlyRow } from '../../kit/layout/detail.ts';
import { showTable } from '../../kit/layout/table.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { namesIn } from '../../kit/operands/words.ts';
import { SELECTION_USAGE, selectionOf } from '../../kit/operands/work-selection.ts';

const SETTING = { kind: 'immediate', group: GROUPS.rta, ours: true, showsToo: true } as const;
const FOR_ALL = 'A change is for all users, and the line then turns itself into a comment.';
const SWITCHES = new Map([
  ['ON', startRta],
  ['OFF', stopRta],
  ['CLEAR', clearRta],
]);

function wordsOf(call: Call): string[] {
  const operands = operandsWithoutAnswer(call);
  return isQuestion(operands) ? [] : namesIn(operands);
}

const irta: Command = {
  ...SETTING,
  name: 'IRTA',
  help: 'Shows whether response time analysis is running, or starts, stops or clears it.',
  usage: 'IRTA [ON|OFF|CLEAR]',
  more: [
    `There is one collector, and it runs from the start. CLEAR empties every interval, slot and graph. ${FOR_ALL}`,
  ],
  reads: [rtaStatus],
  acts: [...SWITCHES.values()],
  async run(call) {
    const typed = wordsOf(call).join(' ');
    const action = SWITCHES.get(typed);
    if (action) return actAndAnswer(call, action, {});
    if (typed !== '') throw new Refusal(`IRTA takes ON, OFF or CLEAR, not "${excerpt(typed, 20)}".`);
    const status = await onlyRow(call, rtaStatus);
    const since = formatTime(status.since ?? 0, call.session.status);
    call.report(['running', 'since', 'detailed'], [status]);
    answer(
      call,
      `RTA has been ${status.running ? 'running' : 'stopped'} since ${since}`,
      status.running ? 'status' : 'warning',
    );
  },
};

function intervalsText([short, medium, long]: readonly (string | number)[]): string {
  return `The intervals are ${short}, ${medium} and ${long} minutes`;
}

const iset: Command = {
  ...SETTING,
  name: 'ISET',
  help: 'Shows or sets the three intervals of IRSP, in minutes.',
  usage: 'ISET [short medium long]',
  more: [
    `Each is a larger multiple of the one before, up to 1440. The default is 1 5 30. Setting them clears them. ${FOR_ALL}`,
  ],
  reads: [rtaStatus],
  acts: [setIntervals],
  async run(call) {
    const minutes = wordsOf(call).map((word) => numberTyped('An interval', word, INTERVAL_MINUTES));
    if (minutes.length > 0)
      return actAndAnswer(call, setIntervals, { minutes: [...checkedIntervals(minutes)] }, intervalsText(minutes));
    const status = await onlyRow(call, rtaStatus);
    call.report(['intervals'], [status]);
    answer(call, intervalsText(status.intervals?.split(' ') ?? []));
  },
};

const SLOT_CHANGES = { '': 'replace', A: 'add', D: 'delete' } as const;

const sset: Command = {
  ...SETTING,
  name: 'SSET',
  help: 'Shows or sets the time slots of SRSP.',
  usage: '[A|D|X]SSET [hhmm-hhmm ...|HOURLY|HALFHOURLY]',
  more: [
    'The slots replace the existing ones. In column 1, A adds them instead, D deletes them, and X deletes all.',
    `A day has up to 48 slots, with gaps but no overlap. The default is HOURLY. A slot that stays keeps its figures. ${FOR_ALL}`,
  ],
  labels: 'ADX',
  reads: [rtaStatus],
  acts: [changeSlots],
  async run(call) {
    const { label } = call;
    const slots = checkedSlots(wordsOf(call).flatMap(slotsFrom)).map(slotText);
    if (label === 'X' && slots.length > 0) throw new Refusal('X deletes every slot. D deletes those that you name.');
    if (label === 'X') return actAndAnswer(call, changeSlots, { change: 'replace', slots }, 'There are now no slots');
    if (slots.length > 0) {
      const change = SLOT_CHANGES[label === 'A' || label === 'D' ? label : ''];
      return actAndAnswer(call, changeSlots, { change, slots }, 'The slots have been changed');
    }
    if (label !== '') throw new Refusal('Name the slots, such as 0900-1200.');
    const defined = (await onlyRow(call, rtaStatus)).slots?.split(' ').filter(Boolean) ?? [];
    call.report(
      ['slot'],
      defined.map((slot) => ({ slot })),
    );
    answer(call, `${plural(defined.length, 'slot')} a day`);
    if (defined.length > 0) call.paragraph(defined.join(' '));
  },
};

function thresholdIn(word: string): number | null {
  const seconds = /^\d*\.?\d+$/.test(word) ? Number(word) : (parseDuration(word) ?? 0);
  if (word.toUpperCase() === 'OFF') return null;
  if (seconds >= THRESHOLD_SECONDS.least && seconds <= THRESHOLD_SECONDS.most) return seconds;
  throw new Refusal(`R0 must be ${THRESHOLD_SECONDS.text}, such as 500ms, or OFF, not "${excerpt(word, 20)}".`);
}

const rthr: Command = {
  ...SETTING,
  name: 'RTHR',
  help: 'Lists or sets the thresholds above which a mean R0 is marked as slow.',
  usage: `RTHR${SELECTION_USAGE} R0=duration|OFF`,
  more: [
    `Without a group or a transaction it sets that of SYSTEM, which starts at 1s and applies to all work that has none of its own. OFF removes one. ${FOR_ALL}`,
  ],
  reads: [rtaThresholds],
  acts: [setThreshold],
  run(call) {
    const operands = operandsWithoutAnswer(call);
    if (isQuestion(operands))
      return showTable(call, {
        from: rtaThresholds,
        columns: ['scope', 'group', 'threshold'],
        headings: { group: 'Name' },
        fixedOrder: true,
        empty: '',
      });
    const {
      group = SYSTEM,
      transaction,
      keywords,
      words,
    } = selectionOf(call, operands, { keywords: ['R0'], words: true });
    const [typed, ...others] = [keywords.get('R0') ?? [], words].flat();
    if (typed === undefined || others.length > 0) throw new Refusal('Give one threshold, such as R0=500ms or R0=OFF.');
    const seconds = thresholdIn(typed);
    const scope = transaction !== undefined ? 'TRAN' : nameKey(group) === SYSTEM ? 'SYSTEM' : 'GROUP';
    const done = seconds === null ? 'The threshold has been removed' : `The threshold is now ${shortDuration(seconds)}`;
    return actAndAnswer(call, setThreshold, { scope, name: transaction ?? group, seconds }, done);
  },
};

export const controls = [irta, iset, sset, rthr];
