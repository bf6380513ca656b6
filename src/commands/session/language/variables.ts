import { Refusal } from '../../../base/errors.ts';
import { fit } from '../../../classic/display/cells.ts';
import { quoted } from '../../../classic/language/operands.ts';
import { BUILT_IN_NAMES } from '../../../classic/language/variables.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { immediate } from '../../kit/groups.ts';
import { CONDITION_HELP, holds, unquoted } from './conditions.ts';

const MAX_VARIABLES = 2000;
const MAX_VALUE_LENGTH = 64;

function variableName(typed: string): string {
  const name = typed.toUpperCase().replace(/^&/, '');
  if (!/^[A-Z@#$][\w@#$]{0,7}$/.test(name))
    throw new Refusal(`A variable's name is & and 1 to 8 letters or digits, the first a letter, not "${typed}".`);
  if (BUILT_IN_NAMES.includes(name)) throw new Refusal(`&${name} is built in, and cannot be changed.`);
  return name;
}

function set({ session, label }: Call, operands: string): void {
  const { variables } = session;
  const [, typed = '', written = '', condition = ''] = /^(\S*)\s*('[^']*'|"[^"]*"|\S*)\s*(.*)$/.exec(operands) ?? [];
  const name = variableName(typed);
  if (written === '') throw new Refusal(`Type a value after &${name}; '' is the empty one.`);
  if (label === 'C' && condition === '') throw new Refusal('C.VAR needs a condition after the value.');
  if (condition !== '' && !holds(session, condition)) return;
  const value = variables.expand(unquoted(written));
  if (
    value
      .toUpperCase()
      .split(/(?=&)|[^\w@#$&]/)
      .includes(`&${name}`)
  )
    throw new Refusal(`&${name} would refer to itself, without end. It is not changed.`);
  if (value.length > MAX_VALUE_LENGTH)
    throw new Refusal(`&${name} would grow past the limit of ${MAX_VALUE_LENGTH} characters. It is not changed.`);
  if (variables.get(name) === undefined && variables.names().length >= MAX_VARIABLES)
    throw new Refusal(`There may be ${MAX_VARIABLES} variables at most.`);
  variables.set(name, value);
}

function list(call: Call, only: string): void {
  const { variables } = call.session;
  const [, other] = only.split(/\s+/);
  if (other !== undefined) throw new Refusal(`.VAR LIST takes one name. Remove ${quoted(other)}.`);
  const start = only.toUpperCase().replace(/^&|\*$/g, '');
  const names = [...variables.names(), ...BUILT_IN_NAMES].filter((name) => name.startsWith(start)).sort();
  const rows = names.map((name) => ({ name, value: variables.get(name) ?? '' }));
  for (const { name, value } of rows)
    call.write([{ text: `${fit(`&${name}`, 9)} = `, style: 'label' }, { text: value }]);
  if (rows.length === 0) call.comment(`No variable begins with &${start}.`);
  call.report(['name', 'value'], rows);
}

export const variableCommand = immediate('screens', {
  name: '.VAR',
  help: 'Sets, lists or deletes the variables that command lines can use.',
  usage: '[C].VAR SET &name value [condition] | .VAR [LIST [&name]] | .VAR DELETE &name',
  more: [
    `&name on a command line is replaced by the value each time the line runs, and && by one ampersand. A value has up to ${MAX_VALUE_LENGTH} characters, in quotes if it has blanks. With C in column 1, it is set only if the condition is true.`,
    CONDITION_HELP,
  ],
  labels: 'C',
  rawOperands: true,
  run(call) {
    const [, typed = '', rest = ''] = /^(\S*)\s*(.*)$/.exec(call.operands) ?? [];
    const verb = typed.toUpperCase();
    if (verb === 'SET' || verb === 'S') set(call, rest);
    else if (verb === 'LIST' || verb === 'L' || verb === '') list(call, rest);
    else if (['DELETE', 'DEL', 'D'].includes(verb)) call.session.variables.delete(variableName(rest));
    else throw new Refusal(`.VAR takes SET, LIST or DELETE, not "${typed}".`);
  },
});
