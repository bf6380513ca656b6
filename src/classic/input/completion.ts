import { isOffered } from '../language/registry.ts';
import type { SessionControl } from '../runtime/control.ts';

interface NameCompletion {
  /** The part of a name that was typed. */
  readonly stem: string;
  readonly names: readonly string[];
  /** Their longest common prefix. */
  readonly common: string;
}

function commandNames({ registry, connection }: SessionControl, ofInfoLine: boolean): string[] {
  return registry.commands
    .filter((command) => (command.kind === 'info-line') === ofInfoLine && isOffered(command, connection.description))
    .map(({ name }) => name);
}

/** Completions for the text before the cursor. An operand completes to a screen space. */
export function complete(session: SessionControl, before: string, onInfoLine: boolean): NameCompletion {
  const text = before.trimStart().replace(onInfoLine ? /^[?;]\s*/ : /^[?;/]\s*/, '');
  const stem = /\S*$/.exec(text)?.[0].toUpperCase() ?? '';
  const first = stem.length === text.length;
  const candidates = [
    ...(first ? commandNames(session, stem.startsWith('/')) : []),
    ...(onInfoLine || !first ? session.library.names() : []),
  ];
  const names = [...new Set(candidates)].filter((name) => name.startsWith(stem)).sort();
  let common = names[0] ?? stem;
  while (!names.every((name) => name.startsWith(common))) common = common.slice(0, -1);
  return { stem, names, common };
}
