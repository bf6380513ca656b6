import type { Command } from '../../src/classic/language/command.ts';
import { KIND_NAMES } from '../../src/classic/language/help-text.ts';
import { Registry } from '../../src/classic/language/registry.ts';
import { parseStatement } from '../../src/classic/language/syntax.ts';
import { features } from '../../src/commands/index.ts';
import { GROUPS } from '../../src/commands/kit/groups.ts';
import { classicNames } from '../../src/commands/unbuilt.ts';

const SYSTEM_NAMES = { db2: 'Db2', ims: 'IMS', postgres: 'PostgreSQL' };

const INTRODUCTION = `# Command reference

Every command, by group. \`npm run generate\` writes this page from the commands' own declarations, which are also the
help inside the product: \`?NAME\` gives a line, \`/NAME\` all of it, and \`.MJ\` lists what works on your source.

An INFO-line command is typed on the top line. A major chooses what to show, the minors below it show more about that,
and an immediate stands alone. "Ours" marks a command that the original does not have. "Level" is the security level
that a command's changes need on a shared engine, unless the site sets another.`;

function escaped(text: string): string {
  return text.replace(/[\\|*_<>[\]`]/g, '\\$&');
}

function codes(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(' ');
}

function entry({
  name,
  aliases,
  kind,
  majors,
  system,
  ours,
  acts = [],
  help,
  usage,
  more = [],
  explains,
}: Command): string {
  const level = Math.max(0, ...acts.map((action) => action.level));
  const facts = [
    majors ? `Minor of ${codes(majors)}` : KIND_NAMES[kind],
    ...(aliases ? [`Also ${codes(aliases)}`] : []),
    ...(system ? [`On ${SYSTEM_NAMES[system]}`] : []),
    ...(level > 0 ? [`Level ${level}`] : []),
    ...(ours ? ['Ours'] : []),
  ];
  const rows = explains?.map(({ title, text }) => `| ${escaped(title)} | ${escaped(text)} |`) ?? [];
  return [
    `### \`${kind === 'minor' ? name.toLowerCase() : name}\``,
    `${escaped(help)} ${facts.join('. ')}.`,
    ...(usage === undefined ? [] : [`    ${usage}`]),
    ...more.map(escaped),
    ...(rows.length > 0 ? [['| Item | Meaning |', '| --- | --- |', ...rows].join('\n')] : []),
  ].join('\n\n');
}

export function files(): Record<string, string> {
  const commands = features
    .flatMap((feature) => feature.commands)
    .sort(
      (a, b) =>
        Number(a.kind === 'minor') - Number(b.kind === 'minor') || Number(a.name > b.name) - Number(a.name < b.name),
    );
  const groups = [...new Set([...Object.values(GROUPS), ...commands.map(({ group }) => group)])]
    .map((group) => ({ ...group, members: commands.filter((command) => command.group === group) }))
    .filter(({ members }) => members.length > 0);
  const contents = groups.map(({ code, title, members }) => {
    const anchor = title
      .toLowerCase()
      .replace(/[^\w ]/g, '')
      .replaceAll(' ', '-');
    const names = members.filter(({ kind }) => kind !== 'minor').map(({ name }) => name);
    return `| ${code} | [${title}](#${anchor}) | ${codes([...new Set(names)])} |`;
  });
  const registry = new Registry(commands);
  const missing = [...classicNames].filter(
    (name) => parseStatement(name, (known) => registry.find(known, 'db2'))?.rest !== '',
  );
  const sections = [
    INTRODUCTION,
    ['| Code | Group | Commands |', '| --- | --- | --- |', ...contents].join('\n'),
    ...groups.flatMap(({ title, members }) => [`## ${title}`, ...members.map(entry)]),
    '## Classic commands that infoline does not have',
    `Each says so in one line, and the rest of its screen runs: ${codes(missing)}`,
  ];
  return { 'docs/reference/commands.md': `${sections.join('\n\n')}\n` };
}
