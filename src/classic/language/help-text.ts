import { fit, wrap } from '../display/cells.ts';
import type { CommandInfo, CommandKind } from './command-info.ts';

export const KIND_NAMES: Readonly<Record<CommandKind, string>> = {
  'info-line': 'INFO-line',
  major: 'Major',
  minor: 'Minor',
  immediate: 'Immediate',
};

/** Terms at the left with their explanations wrapped beside them. */
export function glossary(items: readonly { title: string; text: string }[], width: number): string[] {
  const margin = Math.min(28, Math.max(...items.map(({ title }) => title.length))) + 2;
  return items.flatMap(({ title, text }) =>
    wrap(text, width - margin).map((line, index) => fit(index === 0 ? title : '', margin - 1).concat(' ', line)),
  );
}

export function briefHelp(command: CommandInfo, width: number): string[] {
  const { name, majors, help } = command;
  if (!majors) return wrap(help, width);
  const indented = (text: string): string[] => wrap(text, width - 2).map((line) => `  ${line}`);
  return [
    `${name} is a minor command of the following major(s):`,
    ...indented(majors.join(' ')),
    'Help:',
    ...indented(help),
  ];
}

export function extendedHelp(command: CommandInfo, width: number): string[] {
  const { kind, usage, name, aliases, more = [], explains, ours } = command;
  return [
    '',
    `Type of Command: ${KIND_NAMES[kind]}${ours ? " (infoline's own)" : ''}`,
    ...wrap(`Command Format: ${usage ?? name}${aliases ? `; also ${aliases.join(', ')}` : ''}`, width),
    ...more.flatMap((paragraph) => ['', ...wrap(paragraph, width)]),
    ...(explains?.length ? ['', ...glossary(explains, width)] : []),
  ];
}
