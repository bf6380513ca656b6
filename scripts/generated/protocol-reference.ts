import { toJsonSchema } from '@valibot/to-json-schema';
import { features } from '../../src/commands/index.ts';
import type { Action } from '../../src/model/action.ts';
import { reportCommand, resetLevel } from '../../src/model/common/access.ts';
import { advanceClock } from '../../src/model/common/advance-clock.ts';
import { declaredTables } from '../../src/model/registry.ts';
import type { Table } from '../../src/model/table.ts';

const INTRODUCTION = `# Tables and actions

What a client of the [protocol](../internals/protocol.md) can read and do. An engine's \`description\` says which of them its source
has. \`npm run generate\` writes this page from the declarations.
`;

function cell(text: string): string {
  return text.replaceAll('|', '\\|');
}

function byName<Named extends { readonly name: string }>(all: readonly Named[]): Named[] {
  return [...new Map(all.map((each) => [each.name, each])).values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function actionLine({ name, level, help, args }: Action): string {
  const { properties = {}, required = [] } = toJsonSchema(args, { errorMode: 'ignore', typeMode: 'input' });
  const described = Object.entries(properties).map(([key, schema]) => {
    const type = typeof schema === 'object' ? (schema.enum?.join(', ') ?? schema.type ?? 'value') : 'value';
    return `\`${key}\` (${type}${required.includes(key) ? '' : '; optional'})`;
  });
  return `| \`${name}\` | ${level} | ${cell(described.join(', '))} | ${cell(help)} |`;
}

function tableSection({ name, help, key, fields }: Table): string {
  const lines = Object.entries(fields).map(
    ([id, field]) => `| \`${id}\` | ${field.type}${field.cumulative ? ', grows' : ''} | ${cell(field.help)} |`,
  );
  const keyed = key.length > 0 ? ` Key: ${key.map((id) => `\`${id}\``).join(', ')}.` : '';
  return [
    `### ${name}`,
    '',
    `${help}${keyed}`,
    '',
    '| Field | Type | Meaning |',
    '| --- | --- | --- |',
    ...lines,
    '',
  ].join('\n');
}

export function files(): Record<string, string> {
  const commands = features.flatMap((feature) => feature.commands);
  const actions = byName<Action>([
    advanceClock,
    reportCommand,
    resetLevel,
    ...commands.flatMap(({ acts = [] }) => acts),
  ]);
  const tables = byName(declaredTables().toReversed());
  const parts = [
    INTRODUCTION,
    '## Actions\n',
    '| Action | Level | Arguments | Does |',
    '| --- | --- | --- | --- |',
    ...actions.map(actionLine),
    '',
    '## Tables\n',
    ...tables.map(tableSection),
  ];
  return { 'docs/reference/protocol-reference.md': parts.join('\n') };
}
