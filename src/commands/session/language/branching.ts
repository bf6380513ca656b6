import { Refusal } from '../../../base/errors.ts';
import { LineState } from '../../../classic/runtime/call.ts';
import { DELAY_LABELS, delayHasPassed } from '../../../classic/runtime/chain.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { immediate } from '../../kit/groups.ts';
import { CONDITION_HELP, holds } from './conditions.ts';

function branch(call: ControlCall, fast: boolean): void {
  const { session, operands, command } = call;
  const [, target = '', condition = ''] = /^(\S*)\s*(.*)$/.exec(operands) ?? [];
  if (target === '') throw new Refusal(`${command?.name} needs the name of a screen space.`);
  const isDue = delayHasPassed(call);
  if (condition !== '' && !holds(session, condition)) return;
  const name = session.variables.expand(target);
  if (name.includes('&')) throw new Refusal(`The variable ${target} has no value. .VAR SET gives it one.`);
  const to = session.navigation.named(name);
  if (name !== target) call.note = to.name;
  if (isDue) session.chain.branch = { from: session.page, to, fast };
}

/** The state of a `.WAT` line's wait, on a display. */
const waits = new LineState<'none' | 'waiting' | 'over'>(() => 'none');

/** On a display the cycle ends here and another follows, so that the keyboard is never locked. */
function waitOnDisplay(call: ControlCall, seconds: number): void {
  const { session, entry } = call;
  const state = waits.of(entry);
  waits.set(entry, state === 'over' ? 'none' : 'waiting');
  if (state === 'over') return;
  call.below = 'halt';
  call.note = `Waiting ${seconds} s`;
  if (state === 'waiting') return;
  setTimeout(() => {
    waits.set(entry, 'over');
    if (!session.stopped && !session.suspended && session.page.entries.includes(entry)) session.wake();
  }, seconds * 1000).unref();
}

async function waitInRun(call: ControlCall, seconds: number): Promise<void> {
  const { session, earlier } = call;
  call.below = 'wait';
  await Promise.all([session.batch.touch(), ...earlier.map(({ finished }) => finished)]);
  await session.pass(seconds);
  await session.batch.touch();
}

export const branchingCommands: readonly ControlCommand[] = [
  immediate('screens', {
    name: '.SGO',
    help: 'Fetches a screen space at the next cycle, after this screen has been shown.',
    usage: '[n].SGO name [condition]',
    more: [
      'In column 1, 1 to 9 or A to Z (10 to 35) shows this screen for that many more cycles. Of several .SGO and .FGO lines, the last that is due wins.',
      CONDITION_HELP,
    ],
    labels: DELAY_LABELS,
    rawOperands: true,
    run: (call) => branch(call, false),
  }),
  immediate('screens', {
    name: '.FGO',
    help: 'Fetches a screen space as soon as this one has run, without showing this one.',
    usage: '.FGO name [condition]',
    more: [
      'After FGOLIMIT fetches in a row it turns FGOLOOP on, and acts as .SGO until that is turned off (see .SET). A screen that is not shown is still logged.',
      CONDITION_HELP,
    ],
    labels: DELAY_LABELS,
    rawOperands: true,
    run: (call) => branch(call, true),
  }),
  immediate('screens', {
    name: '.WAT',
    help: 'Waits nn seconds before the commands below it run.',
    usage: '.WATnn',
    more: ['The keyboard stays free meanwhile. Under infoline run, a simulator or a recording moves on at once.'],
    run(call) {
      if (!/^\d\d?$/.test(call.operands)) throw new Refusal('.WAT takes 0 to 99 seconds, as in .WAT02.');
      const seconds = Number(call.operands);
      if (seconds > 0) return (call.session.options.interactive ? waitOnDisplay : waitInRun)(call, seconds);
    },
  }),
];
