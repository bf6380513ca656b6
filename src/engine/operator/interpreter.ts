import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import type { Folders } from '../../files/folders.ts';
import type { Action, Arguments, Caller } from '../../model/action.ts';
import { sessions } from '../../model/common/access.ts';
import { dexanStatus } from '../../model/common/dexan.ts';
import type { EngineView } from '../engine.ts';
import { findMember, membersFolder, readMember } from './members.ts';
import * as syntax from './syntax.ts';
import { TASKS } from './tasks.ts';

const MAX_NESTING = 10;
/** Bounds the fan-out of nested members, which the nesting limit alone does not. */
const MAX_COMMANDS = 1000;

interface InterfaceContext {
  readonly folders: Folders;
  /** What IF takes for the SMFID. */
  readonly machineId: string;
  /** Called for each LOG. */
  log(text: string, caller: Caller): void;
}

/** Ends every running member; other refusals end one line. */
class MemberLimitExceeded extends Refusal {}

/** One interface command, with all that it leads to. Each action is checked and audited as the caller's own. */
export class InterfaceRun {
  readonly output: string[] = [];
  private commands = 0;

  constructor(
    private readonly engine: EngineView,
    private readonly caller: Caller,
    private readonly surroundings: InterfaceContext,
  ) {}

  async run(line: string): Promise<readonly string[]> {
    try {
      await this.obey(syntax.parseInterfaceCommand(line), 0);
    } catch (error) {
      // What was done before the limit stays done, and is reported.
      if (!(error instanceof MemberLimitExceeded)) throw error;
      this.output.push(error.message);
    }
    return this.output;
  }

  private async obey(command: syntax.InterfaceCommand, depth: number): Promise<void> {
    const { output } = this;
    if (command.verb === 'COMMENT') return;
    if (++this.commands > MAX_COMMANDS)
      throw new MemberLimitExceeded(`Stopped after ${MAX_COMMANDS} commands, the most that one EXEC may run.`);
    switch (command.verb) {
      case 'LOG':
        this.surroundings.log(command.text, this.caller);
        return void output.push(command.text);
      case 'IGNORED':
        return void output.push(command.text);
      case 'HELP':
        return this.help(command.topic);
      case 'DISPLAY':
        return this.display();
      case 'EXEC':
        return this.exec(command.member, depth + 1);
      case 'START':
        return this.act(command, command.task.start, command.args, 'STARTED');
      case 'STOP':
        return this.act(command, command.task.stop, {}, 'STOPPED');
      case 'IF': {
        const actual = this.valueOf(command.condition);
        if (actual?.toUpperCase() === command.value) return this.obey(command.command, depth);
        output.push(`Skipped: ${command.condition} is ${actual ?? 'not known here'}, not ${command.value}.`);
      }
    }
  }

  private valueOf(condition: syntax.InterfaceCondition): string | undefined {
    const idOf = (kind: string): string | undefined =>
      this.engine.source.systems.find((system) => system.kind === kind)?.id;
    const values = {
      IMSID: idOf('ims'),
      DB2ID: idOf('db2'),
      SMFID: this.surroundings.machineId,
      IMSTYPE: idOf('ims') && (this.isDbctl() ? 'DBC' : 'CTL'),
      CPUID: undefined,
    };
    return values[condition];
  }

  private isDbctl(): boolean {
    const { engine } = this;
    return engine.providers.has(dexanStatus.name) && engine.snapshot().rows(dexanStatus.name)[0]?.dbctl === true;
  }

  private help(topic: string): void {
    const entry = syntax.HELP.get(topic);
    if (entry) this.output.push(`Syntax: ${entry.usage}`, entry.text);
    else
      this.output.push(
        'Syntax: HELP [command]',
        ...[...syntax.HELP].map(([name, { text }]) => `${name.padEnd(8)} ${text}`),
      );
  }

  private async display(): Promise<void> {
    const steps = [sessions, ...TASKS.map(({ status }) => status)].map(({ name }) => ({ read: { table: name } }));
    const { outcomes } = await this.engine.execute(steps, this.caller);
    const [users = [], ...states] = outcomes.map((outcome) => ('rows' in outcome ? outcome.rows : []));
    const line = (id: string, program = ''): string => `OIR044: ID=${id.padEnd(9)} PROGRAM=${program}`;
    this.output.push(
      'OIR043: THE FOLLOWING TASK IDS ARE ACTIVE:',
      line(syntax.LINK_ID, 'LINK'),
      ...users.map(({ terminal, user }) => `OIR048:   SLU=${terminal} USER=${user}`),
      ...TASKS.filter((task, index) => states[index]?.some(task.isRunning)).map(({ id, names }) => line(id, names[0])),
    );
  }

  private async act(order: syntax.TaskOrder, action: Action, args: Arguments, done: string): Promise<void> {
    const { task, subsystem, unused } = order;
    if (
      subsystem !== undefined &&
      !this.engine.source.systems.some(({ id }) => id.toUpperCase() === subsystem.toUpperCase())
    )
      throw new Refusal(`This engine has no subsystem ${excerpt(subsystem, 20)}.`);
    const [outcome] = (await this.engine.execute([{ act: action.name, args }], this.caller)).outcomes;
    if (!outcome || 'unavailable' in outcome) throw new Refusal(`This engine cannot run ${task.names[0]}.`);
    if ('refused' in outcome) throw new Refusal(outcome.refused);
    this.output.push(`ID=${task.id} ${done}`, ...('messages' in outcome ? outcome.messages : []));
    if (unused.length > 0) this.output.push(`Without effect here: ${unused.join(', ')}.`);
  }

  private async exec(member: string, depth: number): Promise<void> {
    const { folders } = this.surroundings;
    if (depth > MAX_NESTING)
      throw new MemberLimitExceeded(`Stopped at ${member}: EXEC may be nested ${MAX_NESTING} deep at most.`);
    const path = findMember(folders, member);
    if (!path) throw new Refusal(`There is no member ${member} in ${membersFolder(folders)}.`);
    for (const { number, text } of readMember(path)) {
      try {
        await this.obey(syntax.parseInterfaceCommand(text), depth);
      } catch (error) {
        if (error instanceof MemberLimitExceeded || !(error instanceof Refusal)) throw error;
        this.output.push(`${member}:${number}: ${error.message}`);
      }
    }
  }
}
