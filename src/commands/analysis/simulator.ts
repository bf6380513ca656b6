import { DURATION_FORM, parseDuration } from '../../base/durations.ts';
import { Refusal, suggestion } from '../../base/errors.ts';
import { wrap } from '../../classic/display/cells.ts';
import type { Command, Feature } from '../../classic/language/command.ts';
import { quoted } from '../../classic/language/operands.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { advanceClock, MAX_ADVANCE_SECONDS } from '../../model/common/advance-clock.ts';
import {
  FAULT_NAMES,
  FAULTS,
  type FaultKind,
  injectFault,
  isFaultName,
  MAX_SPEED,
  operandErrorOf,
  setSimulatorSpeed,
} from '../../model/common/simulation.ts';
import { can } from '../../model/source.ts';
import { GROUPS } from '../kit/groups.ts';

const USUAL_STEP = '5s';
const LONGEST_STEP_SECONDS = 3600;

function listFaults({ session, width }: Call): string[] {
  const lines = FAULT_NAMES.flatMap((fault) => {
    const { name, amount, help }: FaultKind = FAULTS[fault];
    const usage = `/SIM FAULT ${fault.toUpperCase()}${name ? ` ${name.replace(' ', '-')}` : ''}${amount ? ` [${amount.is}: ${amount.usual}]` : ''}`;
    return [usage, ...wrap(help, width - 4).map((line) => `    ${line}`)];
  });
  session.navigation.push({
    name: 'FAULTS',
    header: { TITLE: 'FAULTS THAT THE SIMULATOR CAN INJECT' },
    lines: lines.map((line) => `> ${line}`),
  });
  return [];
}

function inject(call: Call, [written, ...operands]: readonly string[]): Promise<readonly string[]> | string[] {
  if (written === undefined) return listFaults(call);
  const fault = written.toLowerCase();
  if (!isFaultName(fault))
    throw new Refusal(`There is no fault ${written}.${suggestion(fault, FAULT_NAMES) || ' /SIM FAULT lists them.'}`);
  const [name, number, ...extra] = 'name' in FAULTS[fault] ? operands : [undefined, ...operands];
  const amount = number === undefined ? undefined : Number(number);
  if (number !== undefined && Number.isNaN(amount))
    throw new Refusal(`${written} takes a number there, not ${quoted(number)}.`);
  const misuse = extra.length > 0 ? `${fault} does not take ${extra[0]}` : operandErrorOf(fault, name, amount);
  if (misuse) throw new Refusal(`${misuse.charAt(0).toUpperCase()}${misuse.slice(1)}.`);
  return call.act(injectFault, { fault, name, amount });
}

async function step(call: Call, [written = USUAL_STEP]: readonly string[]): Promise<string[]> {
  const seconds = parseDuration(/^\d+$/.test(written) ? `${written}s` : written);
  if (!seconds || seconds > LONGEST_STEP_SECONDS)
    throw new Refusal(`STEP takes ${DURATION_FORM}, and at most 1h, not ${quoted(written)}.`);
  const acts = [call.act(setSimulatorSpeed, { speed: 0 })];
  for (let left = seconds; left > 0; left -= MAX_ADVANCE_SECONDS)
    acts.push(call.act(advanceClock, { seconds: Math.min(left, MAX_ADVANCE_SECONDS) }));
  await Promise.all(acts);
  return [`The clock has moved ${seconds}s, and is paused. /SIM GO lets it run.`];
}

function speed(call: Call, [written = '']: readonly string[]): Promise<readonly string[]> {
  if (/^\d*\.?\d+$/.test(written) && Number(written) <= MAX_SPEED)
    return call.act(setSimulatorSpeed, { speed: Number(written) });
  throw new Refusal(`SPEED takes a number from 0 to ${MAX_SPEED}${written && `, not ${quoted(written)}`}.`);
}

const go = (call: Call): Promise<readonly string[]> => call.act(setSimulatorSpeed, {});

interface SimulatorVerb {
  readonly mostOperands: number;
  run(call: Call, operands: readonly string[]): Promise<readonly string[]> | string[];
}

const VERBS: Readonly<Record<string, SimulatorVerb>> = {
  PAUSE: { mostOperands: 0, run: (call) => call.act(setSimulatorSpeed, { speed: 0 }) },
  GO: { mostOperands: 0, run: go },
  RESUME: { mostOperands: 0, run: go },
  STEP: { mostOperands: 1, run: step },
  SPEED: { mostOperands: 1, run: speed },
  FAULT: { mostOperands: 3, run: inject },
};

const USAGE = 'PAUSE | GO | STEP [duration] | SPEED n | FAULT [fault name amount]';

function simulatorCommand(name: string, kind: Command['kind']): Command {
  return {
    name,
    kind,
    group: GROUPS.actions,
    ours: true,
    usage: `${name} ${USAGE}`,
    help: `Pauses the simulator, steps it, changes its speed, or injects a fault${kind === 'immediate' ? ', once, from a screen space' : ''}.`,
    more: [
      'STEP moves the clock 5 seconds unless told otherwise, and leaves it paused. FAULT alone lists the faults. The INFO-line shows PAUSED, or a speed other than 1.',
    ],
    acts: [setSimulatorSpeed, advanceClock, injectFault],
    async run(call) {
      const [verb, ...operands] = call.operands.toUpperCase().split(/\s+/).filter(Boolean);
      const { speed: now } = call.session.status;
      if (verb === undefined)
        return call.paragraph(`The simulator ${now === 0 ? 'is paused' : `runs at ${now}x`}. ${name} takes ${USAGE}.`);
      const known = VERBS[verb];
      if (!known) throw new Refusal(`${name} takes ${USAGE}. It does not take ${quoted(verb)}.`);
      const extra = operands[known.mostOperands];
      if (extra !== undefined) throw new Refusal(`${name} ${verb} does not take ${quoted(extra)}.`);
      const answered = known.run(call, operands);
      call.commentOut();
      for (const message of await answered) call.paragraph(message);
    },
  };
}

const simulatorControl = [simulatorCommand('/SIM', 'info-line'), simulatorCommand('.SIM', 'immediate')];

export const simulator: Feature = {
  commands: simulatorControl,
  marks: ({ options, connection, status }) =>
    options.interactive && can(connection.description, 'virtualClock') && status.speed === 0 ? ['PAUSED'] : [],
};
