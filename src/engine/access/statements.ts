import { Refusal, suggestion } from '../../base/errors.ts';
import { LEVELS } from '../../model/action.ts';
import { MAX_PASSWORD_LENGTH } from '../../model/common/access.ts';
import { DISABLED } from '../../model/service.ts';
import { codesOf } from './listing.ts';
import { hashPassword, isPassword, PASSWORD_LEVELS } from './passwords.ts';
import type { CommandCatalog, CommandUse } from './policy.ts';
import { AUDITS, type Protection, type SecurityTable } from './security-table.ts';

const PROTECTING = ['LEVEL', 'EXTERNAL', 'AUDIT', 'DATA'];
const STATEMENTS = new Map<string, readonly string[]>([
  ['AUTHLIB', ['VOL']],
  ['COMMAND', PROTECTING],
  ['LIST', []],
  ['MINOR', PROTECTING],
  ['MODULE', []],
  ['PASSWORD', ['LEVEL']],
  ['RESET', []],
  ['SMFNUM', []],
  ['UPDATE', []],
]);
const ONCE_A_RUN = ['LIST', 'RESET', 'UPDATE'];
const RESETS = ['ALL', 'YES', 'AUTHLIB', 'INFO', 'SLASH', 'MAJOR', 'MINOR', 'MODULE', 'PASSWORD', 'SMFNUM'] as const;
/** Each costs a slow hash. */
const MAX_PASSWORD_STATEMENTS = 12;
const HIDDEN = '********';

interface ControlStatement {
  readonly name: string;
  readonly value: string;
  readonly keywords: ReadonlyMap<string, string>;
}

/** The result of a run of control statements. Nothing in it repeats a password, or a line that might hold one. */
interface SecurityTableEdit {
  readonly table: SecurityTable;
  readonly listing: string[];
  /** Each begins with its line number and a colon. */
  readonly errors: string[];
  readonly notes: string[];
  list: boolean;
  update: boolean;
}

function oneOf<const Choice extends string>(
  keyword: string,
  value: string | undefined,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined)
    throw new Refusal(`${keyword} must be ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}.`);
  return choice;
}

/** What follows a blank is a comment, unless it is another keyword: the manuals' own examples are written that way. */
function parse(line: string): ControlStatement {
  const [first = '', ...later] = line
    .toUpperCase()
    .replace(/\s*,\s*/g, ',')
    .replace(/\s+=\s*/g, '=')
    .split(/\s+/);
  const end = later.findIndex((word) => !/^[A-Z]+=/.test(word));
  const operands = [first, ...later.slice(0, end < 0 ? undefined : end)].join(',').split(',').filter(Boolean);
  const [[name, value] = ['', undefined], ...pairs] = operands.map((operand): [string, string | undefined] => {
    const at = operand.indexOf('=');
    return at < 0 ? [operand, undefined] : [operand.slice(0, at), operand.slice(at + 1)];
  });
  const known = STATEMENTS.get(name);
  if (!known)
    throw new Refusal(
      `This is not a control statement.${suggestion(name, STATEMENTS.keys()) || ` They are ${[...STATEMENTS.keys()].join(', ')}.`}`,
    );
  if (value === undefined) throw new Refusal(`${name} needs = and a value.`);
  const keywords = new Map<string, string>();
  for (const [keyword, given] of pairs) {
    if (!known.includes(keyword))
      throw new Refusal(
        `${name} takes ${known.length > 0 ? `only ${known.join(', ')}` : 'no keywords'}.${suggestion(keyword, known)}`,
      );
    if (keywords.has(keyword)) throw new Refusal(`${keyword} is given twice.`);
    keywords.set(keyword, given ?? '');
  }
  return { name, value, keywords };
}

function protectionIn({ keywords }: ControlStatement, note: (text: string) => void): Protection {
  const protection: Protection = {};
  for (const [keyword, value] of keywords) {
    if (keyword === 'LEVEL')
      protection.level = LEVELS[Number(oneOf(keyword, value, ['0', '1', '2', '3', 'DISABLE']))] ?? DISABLED;
    else if (keyword === 'EXTERNAL') protection.external = oneOf(keyword, value, ['YES', 'NO']) === 'YES';
    else if (keyword === 'AUDIT') protection.audit = oneOf(keyword, value, AUDITS);
    else protection.openData = oneOf(keyword, value, ['OPEN', 'PROTECTED']) === 'OPEN';
  }
  if (protection.external)
    note('EXTERNAL=YES needs RACF or the like. Here the internal level applies, and a command of level 0 is disabled.');
  if (protection.audit === 'SMF' || protection.audit === 'BOTH')
    note(`AUDIT=${protection.audit} needs SMF. Here the record goes to the audit log.`);
  return protection;
}

function protect(
  table: SecurityTable,
  statement: ControlStatement,
  vocabulary: CommandCatalog,
  note: (text: string) => void,
): string {
  const { value } = statement;
  if (!/^[^\s=]{1,16}$/.test(value)) throw new Refusal(`${statement.name} needs the name of a command.`);
  const minor = statement.name === 'MINOR';
  const named = vocabulary.commands.filter(({ name, aliases }) => name === value || aliases.includes(value));
  const isOfKind = ({ kind }: CommandUse): boolean => (kind === 'minor') === minor;
  const command = named.find(isOfKind);
  if (!command && named.length > 0)
    throw new Refusal(`${value} is ${minor ? 'not a minor: use COMMAND' : 'a minor: use MINOR'}=${value}.`);
  const changes = protectionIn(statement, note);
  if (!command) {
    const meant = vocabulary.unbuilt.has(value)
      ? ''
      : suggestion(
          value,
          vocabulary.commands.filter(isOfKind).map(({ name }) => name),
        );
    note(`infoline has no command ${value}, so this protects nothing.${meant}`);
  }
  const entries = minor ? table.minors : table.commands;
  const name = command?.name ?? value;
  const before = entries[name];
  if (statement.keywords.size > 0) entries[name] = { ...before, ...changes };
  return `PREVIOUS CONTENTS = ${codesOf(name, before, command).padEnd(8)} NEW CONTENTS = ${codesOf(name, entries[name], command)}`;
}

async function setPassword(
  { passwords }: SecurityTable,
  { value, keywords }: ControlStatement,
  note: (text: string) => void,
): Promise<void> {
  const level = oneOf('LEVEL', keywords.get('LEVEL'), ['1', '2', '3']);
  if (value === '' || value.length > MAX_PASSWORD_LENGTH)
    throw new Refusal(`A password has 1 to ${MAX_PASSWORD_LENGTH} characters, and no blank or comma.`);
  for (const other of PASSWORD_LEVELS.filter((each) => each !== Number(level))) {
    const hash = passwords[other];
    if (hash && (await isPassword(value, hash)))
      note(`Level ${other} has the same password, and it gives only the lower of the two levels.`);
  }
  passwords[level] = await hashPassword(value);
}

function reset(table: SecurityTable, what: (typeof RESETS)[number]): void {
  const clears = (...parts: string[]): boolean => what === 'ALL' || what === 'YES' || parts.includes(what);
  for (const name of Object.keys(table.commands))
    if (name.startsWith('/') ? clears('INFO', 'SLASH') : clears('MAJOR')) delete table.commands[name];
  if (clears('MINOR')) table.minors = {};
  if (clears('PASSWORD')) table.passwords = {};
  if (clears('AUTHLIB')) table.authlib = undefined;
  if (clears('MODULE')) table.module = undefined;
  if (clears('SMFNUM')) table.smfnum = undefined;
}

async function apply(
  edit: SecurityTableEdit,
  statement: ControlStatement,
  vocabulary: CommandCatalog,
  note: (text: string) => void,
): Promise<void> {
  const { table, listing } = edit;
  const { name, value, keywords } = statement;
  let effect: string | undefined;
  if (name === 'COMMAND' || name === 'MINOR') effect = protect(table, statement, vocabulary, note);
  else if (name === 'PASSWORD') await setPassword(table, statement, note);
  else if (name === 'RESET') reset(table, oneOf(name, value, RESETS));
  else if (name === 'LIST') edit.list = oneOf(name, value, ['YES', 'NO']) === 'YES';
  else if (name === 'UPDATE') edit.update = oneOf(name, value, ['YES', 'NO']) === 'YES';
  else if (name === 'SMFNUM') {
    if (!/^\d{3}$/.test(value) || Number(value) < 128 || Number(value) > 255)
      throw new Refusal('SMFNUM must be from 128 to 255.');
    table.smfnum = value;
    note('SMFNUM needs SMF, and does nothing here.');
  } else if (name === 'MODULE') {
    table.module = value || undefined;
    if (value) note('MODULE names an exit for RACF or the like, and does nothing here.');
  } else {
    table.authlib = value || undefined;
    note('AUTHLIB needs z/OS, and does nothing here: no screen space escapes the checks.');
  }
  const operands = [[name, name === 'PASSWORD' ? HIDDEN : value], ...keywords];
  listing.push(operands.map((pair) => pair.join('=')).join(','), ...(effect ? [`      ${effect}`.trimEnd()] : []));
}

export async function editSecurityTable(
  before: SecurityTable,
  text: string,
  vocabulary: CommandCatalog,
): Promise<SecurityTableEdit> {
  const edit: SecurityTableEdit = {
    table: structuredClone(before),
    listing: [],
    errors: [],
    notes: [],
    list: false,
    update: true,
  };
  const counts = new Map<string, number>();
  for (const [index, written] of text.split('\n').entries()) {
    // Columns 73 to 80 of a member may hold its sequence number.
    const line = written.replace(/^(.{72})\d{8}\s*$/, '$1').trim();
    if (line === '' || line.startsWith('*')) continue;
    try {
      if (line.length > 256) throw new Refusal('A statement may have 256 characters at most.');
      const statement = parse(line);
      const count = (counts.get(statement.name) ?? 0) + 1;
      counts.set(statement.name, count);
      if (count > 1 && ONCE_A_RUN.includes(statement.name))
        throw new Refusal(`${statement.name} may be given only once.`);
      if (count > MAX_PASSWORD_STATEMENTS && statement.name === 'PASSWORD')
        throw new Refusal(`PASSWORD may be given ${MAX_PASSWORD_STATEMENTS} times at most.`);
      await apply(edit, statement, vocabulary, (note) => edit.notes.push(`${index + 1}: ${note}`));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      edit.errors.push(`${index + 1}: ${error.message}`);
    }
  }
  // LIST alone asks for a listing, and changes nothing.
  if ([...counts.keys()].every((name) => name === 'LIST' || name === 'UPDATE')) edit.update = false;
  return edit;
}
