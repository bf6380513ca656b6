import { Refusal, suggestion } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import type { Arguments } from '../../model/action.ts';
import { MEMBER_NAME } from './members.ts';
import { type InterfaceTask, TASKS } from './tasks.ts';

const CONDITIONS = ['IMSID', 'DB2ID', 'SMFID', 'CPUID', 'IMSTYPE'] as const;
export type InterfaceCondition = (typeof CONDITIONS)[number];

export interface TaskOrder {
  readonly task: InterfaceTask;
  /** The subsystem that it names, which must be the engine's. */
  readonly subsystem: string | undefined;
  /** The keywords that were given and do nothing here. */
  readonly unused: readonly string[];
}

export type InterfaceCommand =
  | { readonly verb: 'COMMENT' | 'DISPLAY' }
  | { readonly verb: 'LOG' | 'IGNORED'; readonly text: string }
  | { readonly verb: 'HELP'; readonly topic: string }
  | { readonly verb: 'EXEC'; readonly member: string }
  | (TaskOrder & { readonly verb: 'START'; readonly args: Arguments })
  | (TaskOrder & { readonly verb: 'STOP' })
  | {
      readonly verb: 'IF';
      readonly condition: InterfaceCondition;
      readonly value: string;
      readonly command: InterfaceCommand;
    };

export const HELP: ReadonlyMap<string, { readonly usage: string; readonly text: string }> = new Map([
  ['*', { usage: '* text', text: 'A comment.' }],
  ['DISPLAY', { usage: 'DISPLAY', text: 'Lists the tasks that are running, and the users. Also LIST.' }],
  ['EXEC', { usage: 'EXEC member', text: "Runs the commands in a file of the site's members folder." }],
  ['HELP', { usage: 'HELP [command]', text: 'Describes these commands.' }],
  [
    'IF',
    {
      usage: `IF ${CONDITIONS.join('|')}=value THEN command`,
      text: 'Runs an EXEC, START or STOP on some systems only.',
    },
  ],
  ['LOG', { usage: 'LOG text', text: "Writes the line to the engine's log." }],
  [
    'START',
    {
      usage: `START ${TASKS.map(({ names }) => names[0]).join('|')}[,keyword=value]`,
      text: 'Starts a collector. Also S.',
    },
  ],
  ['STOP', { usage: `STOP ID=${TASKS.map(({ id }) => id).join('|')}`, text: 'Stops a collector. Also P.' }],
]);

/** What DISPLAY calls the task that serves the users. */
export const LINK_ID = 'OIVTAM';

const SYNONYMS = new Map([
  ['LIST', 'DISPLAY'],
  ['S', 'START'],
  ['P', 'STOP'],
]);

function verbOf(word: string): string {
  return SYNONYMS.get(word.toUpperCase()) ?? word.toUpperCase();
}

function taskNamed(name: string): InterfaceTask {
  const task = findTask(name);
  if (task) return task;
  const names = TASKS.flatMap(({ names }) => names);
  throw new Refusal(
    `${name === '' ? 'Name a task.' : `There is no task ${name}.`}${suggestion(name, names) || ` There are ${names.join(', ')}.`}`,
  );
}

function findTask(name: string): InterfaceTask | undefined {
  return TASKS.find(({ id, names }) => id === name || names.includes(name));
}

/** The keywords after a task's name, each of which it must know, with one value. */
function optionsOf(
  command: string,
  { keywords, idle = {} }: InterfaceTask,
  words: readonly string[],
): Map<string, string> {
  const known = [...keywords, ...Object.keys(idle)];
  const options = new Map<string, string>();
  for (const word of words) {
    const [, written = '', value = ''] = /^([^=]*)=?(.*)$/.exec(word) ?? [];
    const keyword = written.toUpperCase();
    if (value === '' || !known.includes(keyword)) {
      const takes = known.map((each) => `${each}=value`).join(', ') || 'no keywords';
      throw new Refusal(`${command} takes ${takes}. It does not take ${excerpt(word, 30)}.`);
    }
    if (idle[keyword]?.form.test(value) === false)
      throw new Refusal(`${keyword} must be ${idle[keyword].expected}, not ${excerpt(value, 20)}.`);
    if ((options.get(keyword) ?? value) !== value)
      throw new Refusal(`${keyword} is given twice, with different values.`);
    options.set(keyword, value);
  }
  return options;
}

function parseStart(operands: string): InterfaceCommand {
  const [first = '', ...words] = operands.split(/[\s,]+/).filter(Boolean);
  const name = first.toUpperCase();
  if (name === 'SESSION' || name === 'ATF' || name === 'EPILOG')
    return { verb: 'IGNORED', text: `START ${name} needs z/OS, and is ignored.` };
  if (!findTask(name) && /\b(APPL|APPLID|UMAX)=/i.test(operands))
    return {
      verb: 'IGNORED',
      text: 'A START of VTAM support is ignored: the parameters say where the engine listens, and its UMAX.',
    };
  const task = taskNamed(name);
  const options = optionsOf(`START ${name}`, task, words);
  const unused = [...options.keys()].filter((keyword) => !task.keywords.includes(keyword));
  return { verb: 'START', task, args: task.argsFor?.(options) ?? {}, subsystem: options.get('DB2'), unused };
}

function parseStop(operands: string): InterfaceCommand {
  const [id = '', ...words] = operands
    .toUpperCase()
    .replace(/^ID=/, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  if (id === LINK_ID) throw new Refusal(`${LINK_ID} serves the users, and stops only with the engine.`);
  // Classic has a history task per subsystem, such as H2DB2A.
  const ofSubsystem = findTask(id) ? undefined : /^H2(.+)/.exec(id)?.[1];
  const task = taskNamed(ofSubsystem === undefined ? id : 'H2');
  // Classic stops object analysis with its start keywords.
  const options = optionsOf(
    `STOP ${id}`,
    task.keywords.includes('DB2') ? task : { ...task, keywords: [], idle: {} },
    words,
  );
  task.argsFor?.(options);
  const unused = [...options.keys()].filter((keyword) => keyword !== 'DB2');
  return { verb: 'STOP', task, subsystem: ofSubsystem ?? options.get('DB2'), unused };
}

function parseIf(operands: string): InterfaceCommand {
  const [, tested = '', value = '', rest = ''] = /^(\w+)=(\S+)\s+THEN\s+(.+)$/i.exec(operands) ?? [];
  const condition = CONDITIONS.find((name) => name === tested.toUpperCase());
  if (!condition)
    throw new Refusal(`Write ${HELP.get('IF')?.usage}.${tested && ` IF cannot test ${excerpt(tested, 20)}.`}`);
  if (condition === 'IMSTYPE' && !/^(CTL|DBC)$/i.test(value)) throw new Refusal('IMSTYPE must be CTL or DBC.');
  if (!['EXEC', 'START', 'STOP'].includes(verbOf(rest.split(/\s/)[0] ?? '')))
    throw new Refusal('Only EXEC, START or STOP may follow THEN.');
  return { verb: 'IF', condition, value: value.toUpperCase(), command: parseInterfaceCommand(rest) };
}

/** The console's `F id,` may come first. Object analysis is a task with commands of its own: `F EVENTMGR,START`. */
function withoutModify(typed: string): string {
  const [, id = '', rest] = /^\/?(?:F|MODIFY)\s+([\w@#$]+),\s*(.*)$/is.exec(typed) ?? [];
  if (rest === undefined) return typed;
  return id.toUpperCase() === 'EVENTMGR' ? rest.replace(/^(START|STOP)\b/i, `$1 ${id} `) : withoutModify(rest);
}

/** Throws `Refusal`. */
export function parseInterfaceCommand(typed: string): InterfaceCommand {
  const line = withoutModify(typed.trim());
  if (line === '' || line.startsWith('*')) return { verb: 'COMMENT' };
  const [word = ''] = line.split(/\s/, 1);
  const verb = verbOf(word);
  if (verb === 'LOG') return { verb, text: line };
  const operands = line
    .slice(word.length)
    .trim()
    .split('=')
    .map((part) => part.trim())
    .join('=');
  if (verb === 'DISPLAY' && operands !== '')
    throw new Refusal(`DISPLAY lists every active task, and does not take ${excerpt(operands, 30)}.`);
  if (verb === 'DISPLAY') return { verb };
  if (verb === 'HELP' && operands !== '' && !HELP.has(verbOf(operands)))
    throw new Refusal(`There is no help for ${excerpt(operands, 30)}. HELP alone lists the commands.`);
  if (verb === 'HELP') return { verb, topic: verbOf(operands) };
  if (verb === 'START') return parseStart(operands);
  if (verb === 'STOP') return parseStop(operands);
  if (verb === 'IF') return parseIf(operands);
  if (verb === 'MODIFY' && /^MERGE\b/i.test(operands))
    return { verb: 'IGNORED', text: 'MODIFY MERGE needs z/OS, and is ignored.' };
  if (verb !== 'EXEC')
    throw new Refusal(
      `${excerpt(verb, 20)} is not an interface command.${suggestion(verb, HELP.keys()) || ' HELP lists them.'}`,
    );
  if (!MEMBER_NAME.test(operands))
    throw new Refusal(
      `EXEC needs a member's name, of 1 to 8 letters or digits${operands && `, not ${excerpt(operands, 30)}`}.`,
    );
  return { verb, member: operands.toUpperCase() };
}
