import { Refusal } from '../../../base/errors.ts';
import { wrap } from '../../../classic/display/cells.ts';
import { formatTime } from '../../../classic/display/times.ts';
import type { Feature } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import type { Connection } from '../../../model/service.ts';
import { infoLine } from '../../kit/groups.ts';
import { diagnose } from '../why/diagnosis.ts';
import { type OperatorAction, watchActions } from './operator-actions.ts';

interface IncidentSpec {
  readonly name: string;
  readonly seed: number;
  readonly ticket: string;
  readonly sinceMs: number;
  readonly story: string;
  readonly way: string;
  readonly cure: readonly string[];
  /** Whatever may be cancelled or stopped without harm. */
  readonly culprits: readonly string[];
}

const INSTRUCTIONS = [
  'Find the cause and fix it. E shows the exceptions, W asks WHY, C has the consoles, and Z switches between Db2 and IMS. A command that WHY names can be typed on the top line. Take care: cancelling or stopping the wrong thing counts against you.',
  'The top line says CURED when no work is delayed. /DRILL shows this ticket again, and /DRILL END gives the debrief. PF3 goes to the main menu.',
];

function spoken(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** One trainee's attempt at one incident. It is timed on the simulated clock. */
export class Drill {
  private readonly actions: OperatorAction[] = [];
  private startMs: number | undefined;
  private latestMs = 0;
  private curedMs: number | undefined;

  constructor(private readonly incident: IncidentSpec) {}

  /** The same connection, with every action noted for the debrief. */
  watching(connection: Connection): Connection {
    return watchActions(connection, this.incident.culprits, (action) => this.actions.push(action));
  }

  get feature(): Feature {
    return {
      commands: [{ ...drillCommand, run: (call) => this.obey(call) }],
      beforeBody: (call) => this.check(call),
      marks: () => [this.curedMs === undefined ? 'DRILL' : 'CURED'],
    };
  }

  showTicket(session: SessionContext): void {
    const since = formatTime(this.incident.sinceMs, 0).slice(0, 5);
    this.show(session, 'TICKET', [this.incident.ticket.replaceAll('{since}', since), ...INSTRUCTIONS]);
  }

  /** In paragraphs. */
  debrief(): string[] {
    const { name, seed, story, way, cure } = this.incident;
    const taken = spoken((this.curedMs ?? this.latestMs) - (this.startMs ?? this.latestMs));
    const harmful = this.actions.filter((action) => action.harmful);
    const listed = (actions: readonly OperatorAction[]): string =>
      actions.map(({ timeMs, text }) => `${formatTime(timeMs, 0)} ${text}`).join('; ') || 'none';
    return [
      this.curedMs === undefined ? `Not cured after ${taken}.` : `Cured in ${taken}.`,
      `Cause: ${story}`,
      `Harmful actions: ${listed(harmful)}.`,
      `Other actions: ${listed(this.actions.filter((action) => !action.harmful))}.`,
      `Shortest way: ${way}`,
      `As commands: ${[...new Set(cure)].join(', then ')}`,
      `To try it again: infoline drill ${name} --seed ${seed}`,
    ];
  }

  private obey({ session, operands }: Call): void {
    if (operands === '') this.showTicket(session);
    else if (operands.toUpperCase() === 'END') this.show(session, 'DEBRIEF', this.debrief());
    else throw new Refusal('/DRILL takes END, or nothing.');
  }

  private show(session: SessionContext, name: string, paragraphs: readonly string[]): void {
    const lines = paragraphs
      .flatMap((paragraph) => ['', ...wrap(paragraph, session.columns - 4)])
      .map((line) => `> ${line}`);
    session.navigation.push({ name, header: { TITLE: name }, lines });
  }

  /** Cured once the trainee has acted and WHY would find nothing. */
  private async check(call: Call): Promise<void> {
    const { session } = call;
    if (this.curedMs !== undefined) return;
    const isWell = (await diagnose(call)).findings[0]?.kind !== 'delay' && call.notChecked.length === 0;
    this.latestMs = session.status.timeMs;
    this.startMs ??= this.latestMs;
    if (!isWell || this.actions.length === 0) return;
    this.curedMs = session.status.timeMs;
    session.say('No work is delayed any more. Type /DRILL END for the debrief.');
  }
}

export const drillCommand = infoLine('actions', {
  name: '/DRILL',
  ours: true,
  usage: '/DRILL [END]',
  help: 'In a drill, shows the ticket again, or with END the debrief.',
  more: ['From a 3270 emulator, with no drill running, it lists the drills to start.'],
  run() {
    throw new Refusal('No drill is running. Leave, and start one with: infoline drill');
  },
});
