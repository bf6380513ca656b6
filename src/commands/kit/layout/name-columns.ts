import { mostOf } from '../../../base/totals.ts';

export function inColumns(names: readonly string[], width: number, least = 0): string[] {
  const cell = mostOf(names, ({ length }) => length, least) + 1;
  const perLine = Math.max(1, Math.floor((width + 1) / cell));
  return Array.from({ length: Math.ceil(names.length / perLine) }, (_, line) =>
    names
      .slice(line * perLine, (line + 1) * perLine)
      .map((name) => name.padEnd(cell))
      .join('')
      .trimEnd(),
  );
}
