import { widthOf } from '../display/cells.ts';
import { type Line, textOf } from '../display/styled.ts';
import type { SessionContext } from '../runtime/context.ts';
import type { ShownLine } from '../runtime/page.ts';
import { switchSetting } from '../settings/settings.ts';
import type { KeyAction } from './key-actions.ts';
import type { PfKeys } from './keys.ts';

export const mouse = switchSetting({
  form: '/MOUSE',
  keyword: 'MOUSE',
  help: 'Whether the wheel scrolls and a click moves the cursor.',
  initial: 'OFF',
});

function keyThatDoes(keys: PfKeys, command: string): KeyAction | undefined {
  const number = [...keys].find(([, { does }]) => does === command)?.[0];
  return number === undefined ? undefined : `pf${number}`;
}

/** What the control at this column of a line enters, if there is one. */
export function controlAt(line: Line, column: number): string | undefined {
  return line.regions?.find(({ from, to, enters }) => enters !== undefined && column >= from && column < to)?.enters;
}

/** What to enter for a click on a control, or on an option of a menu or of an option bar. */
export function optionClicked({ menus, page }: SessionContext, line: ShownLine, column: number): string | undefined {
  const control = controlAt(line, column);
  if (control !== undefined) return control;
  const region = line.regions?.find(({ from, to, zoom }) => zoom?.kind === 'OPTION' && column >= from && column < to);
  if (region) return region.zoom?.name;
  const bar = line.entry ? undefined : menus.barOf(page.space);
  const text = textOf(line);
  // An option is its letter, a dash and a label, which may have single blanks in it.
  for (const { 0: words, 1: letter, index } of bar ? text.matchAll(/(?<= )(\S)-\S+(?: (?!\S-)\S+)*/g) : []) {
    const from = widthOf(text.slice(0, index));
    if (bar && column >= from && column < from + widthOf(words))
      return menus.optionsOf(bar).find(({ key }) => key === letter)?.key;
  }
  return undefined;
}

/** The key that a click stands for: the one named in the line of keys, sort on a heading, or zoom on a chosen row. */
export function keyForClick(
  line: Line,
  column: number,
  keys: PfKeys,
  { firstLine, again }: { firstLine: boolean; again: boolean },
): KeyAction | undefined {
  for (const { 0: words, 1: number, index } of firstLine ? textOf(line).matchAll(/\S+ PF(\d+)/g) : []) {
    const named = keys.get(Number(number))?.hint;
    if (named && column >= index && column < index + words.length) return `pf${Number(number)}`;
  }
  const regions = line.regions?.filter(({ from, to }) => column >= from && column < to) ?? [];
  if (line.heading && regions.some(({ sort }) => sort)) return keyThatDoes(keys, '/SORT');
  return again && regions.some(({ zoom }) => zoom) ? keyThatDoes(keys, '/ZOOM') : undefined;
}
