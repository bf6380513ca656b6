// A panel's option bar, in three forms from the tallest to the shortest.

import { widthOf } from '../display/cells.ts';
import { commentLine, type Line, MARGIN, textOf } from '../display/styled.ts';
import { keyOf, type Menus } from './menus.ts';
import type { ScreenSpace } from './screen-space.ts';

export interface BarOption {
  readonly key: string;
  /** Its letter, or `*` if it is the current one, and its label. */
  readonly text: string;
  readonly space: ScreenSpace;
  readonly current: boolean;
}

/** A bar has two options or more. */
export function barOptions(menus: Menus, shown: ScreenSpace): BarOption[] {
  const owner = menus.barOf(shown);
  const options = (owner ? menus.optionsOf(owner) : []).map(({ key, space }): BarOption => {
    const current = key === keyOf(shown.header);
    return { key, space, current, text: `${current ? '*' : key}-${space.header.LABEL ?? space.name}` };
  });
  return options.length < 2 ? [] : options;
}

/** `cell` gives the columns that an option takes. With the cursor on one, help names it. */
function barLine(options: readonly BarOption[], cell: (text: string) => number): Line {
  let to = MARGIN;
  return {
    ...commentLine(
      options.map(({ text, current }) => ({
        text: text + ' '.repeat(cell(text) - widthOf(text)),
        style: current ? 'title' : 'comment',
      })),
    ),
    regions: options.map(({ key, text, space: { name, header } }) => {
      const from = to;
      to += cell(text);
      const help = `${header.ABOUT ?? header.TITLE ?? name}. Type ${key} on the top line and press Enter.`;
      return {
        from,
        to: from + widthOf(text),
        ...(text === key && { enters: key }),
        help: { title: `${key}-${header.LABEL ?? name}`, text: help },
      };
    }),
  };
}

function widthWith(options: readonly BarOption[], gap: number): number {
  return options.reduce((total, { text }) => total + widthOf(text) + gap, -gap);
}

/** In columns, unless all fit on one line only without them. */
export function alignedBar(options: readonly BarOption[], width: number): Line[] {
  const cell = Math.max(0, ...options.map(({ text }) => widthOf(text))) + 2;
  const perLine = Math.max(1, Math.floor((width + 2) / cell));
  if (options.length > perLine && widthWith(options, 2) <= width) return packedBar(options, width);
  const lines: Line[] = [];
  for (let first = 0; first < options.length; first += perLine)
    lines.push(barLine(options.slice(first, first + perLine), () => cell));
  return lines;
}

/** As many on each line as fit. */
export function packedBar(options: readonly BarOption[], width: number): Line[] {
  const lines: BarOption[][] = [];
  for (const option of options) {
    const last = lines.at(-1);
    if (last && widthWith([...last, option], 2) <= width) last.push(option);
    else lines.push([option]);
  }
  return lines.map((line) => barLine(line, (text) => widthOf(text) + 2));
}

const FOLDED_HINT = ' (PF1 lists all)';

/** One line: every letter, with the labels of the current option and of as many of the first as fit. */
export function foldedBar(options: readonly BarOption[], width: number): Line[] {
  const packed = packedBar(options, width);
  if (packed.length <= 1) return packed;
  for (let labelled = options.length - 1; labelled >= 0; labelled--) {
    const shown = options.map((option, at) =>
      at < labelled || option.current ? option : { ...option, text: option.key },
    );
    const line = barLine(shown, (text) => widthOf(text) + (text.includes('-') ? 2 : 1));
    const used = widthOf(textOf(line)) - MARGIN;
    if (used + FOLDED_HINT.length <= width)
      return [{ ...line, spans: [...line.spans, { text: FOLDED_HINT, style: 'comment' }] }];
  }
  return packed;
}
