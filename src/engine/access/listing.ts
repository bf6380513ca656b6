import { DISABLED, type Requirement } from '../../model/service.ts';
import { PASSWORD_LEVELS } from './passwords.ts';
import { type CommandUse, defaultLevelOf, Policy } from './policy.ts';
import type { Protection, SecurityTable } from './security-table.ts';

/** Classic's authorized commands, at level 3 by default. */
const AUTHORIZED = new Set(
  `CONS DCMD DCNS .DSA MCHN MLST MSCN MZAP OCMD OSPC PEEK SCHN SLST SSCN SZAP TCMD XMCH XMLS XMSC XMZP
  AMAP DDNS JOBS MODS STEP SUBP TCBS`.split(/\s+/),
);

const TYPES = { major: 'C', immediate: 'I', 'info-line': 'S', minor: '' };

function levelCode(level: Requirement): string {
  return level === DISABLED ? '*' : String(level);
}

/** Three positions: the level, E for external security, and W, S or B for the audit. */
export function codesOf(name: string, protection: Protection | undefined, command: CommandUse | undefined): string {
  const level = protection?.level ?? (command ? defaultLevelOf(command) : AUTHORIZED.has(name) ? 3 : 0);
  const audit = protection?.audit === 'NONE' ? undefined : protection?.audit;
  return `${levelCode(level)}${protection?.external ? 'E' : ' '}${audit?.charAt(0) ?? ' '}`;
}

function entry(statement: string, name: string, codes: string, remark: string): string {
  return `${statement.padStart(8)} ${name.padEnd(10)} ${codes}   ${remark}`.trimEnd();
}

function commandLines(policy: Policy, commands: readonly CommandUse[]): string[] {
  const sorted = commands.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const codes = (command: CommandUse): string => codesOf(command.name, policy.protectionOf(command), command);
  const lines = sorted
    .filter(({ kind }) => kind !== 'minor')
    .map((command) =>
      [
        entry('COMMAND=', command.name, codes(command), `TYPE=${TYPES[command.kind]}`),
        ...command.aliases.map((alias) =>
          entry('COMMAND=', alias, codes(command), `TYPE=${TYPES[command.kind]}  (ALIAS)`),
        ),
        ...sorted
          .filter(({ majors }) => majors.includes(command.name))
          .map((minor) => entry('MINOR=', minor.name, codes(minor), '')),
      ].join('\n'),
    );
  const absent = (statement: string, entries: Record<string, Protection>, minor: boolean): string[] =>
    Object.entries(entries)
      .filter(([name]) => !commands.some((command) => command.name === name && (command.kind === 'minor') === minor))
      .map(([name, protection]) => entry(statement, name, codesOf(name, protection, undefined), '(NOT IN INFOLINE)'));
  return [
    ...[...new Set(lines)].flatMap((group) => group.split('\n')),
    ...absent('COMMAND=', policy.table.commands, false),
    ...absent('MINOR=', policy.table.minors, true),
  ];
}

export function securityListing(table: SecurityTable, commands: readonly CommandUse[]): string[] {
  return [
    '* * * SECURITY FILE LISTING * * *',
    `      AUTHLIB=${table.authlib ?? ''}`,
    `      ${PASSWORD_LEVELS.map((level) => `LEVEL${level}=${table.passwords[level] ? '********' : '(NONE)'}`).join(' ')}`,
    `      SMFNUM=${table.smfnum ?? ''}`,
    `      MODULE=${table.module ?? ''}`,
    ...commandLines(new Policy(table, commands), commands),
    table.updated ? `SECURITY TABLE LAST UPDATED ON ${table.updated}` : 'SECURITY TABLE NEVER UPDATED',
  ];
}

/** What the engine will refuse because of the table, including commands affected indirectly. */
export function enforcementListing(table: SecurityTable, commands: readonly CommandUse[]): string[] {
  const policy = new Policy(table, commands);
  const line = (kind: string, name: string, level: Requirement, users: readonly CommandUse[]): string => {
    const unasked = new Set(users.filter((user) => (policy.levelSetFor(user) ?? 0) !== level).map((user) => user.name));
    return `${kind.padStart(8)} ${name.padEnd(24)} ${levelCode(level)}${unasked.size > 0 ? `   ALSO AFFECTS ${[...unasked].sort().join(' ')}` : ''}`;
  };
  const tables = [...new Set(commands.flatMap(({ reads }) => reads))].filter((name) => policy.levelToRead(name) > 0);
  const actions = new Map(commands.flatMap(({ acts }) => acts).map((action) => [action.name, action]));
  const lines = [
    ...tables.map((name) => {
      const level = policy.levelToRead(name);
      return line(
        'TABLE=',
        name,
        level,
        policy.readersOf(name).filter((reader) => (policy.levelSetFor(reader) ?? 0) < level),
      );
    }),
    ...[...actions.values()]
      .filter((action) => policy.levelToAct(action) !== action.level)
      .map((action) =>
        line(
          'ACTION=',
          action.name,
          policy.levelToAct(action),
          commands.filter(({ acts }) => acts.some(({ name }) => name === action.name)),
        ),
      ),
  ];
  return lines.length === 0 ? [] : ['* * * ENFORCED BY THE ENGINE * * *', ...lines];
}
