import { widthOf } from '../display/cells.ts';
import { commentLine, type Line, MARGIN, type Span, textOf } from '../display/styled.ts';
import type { PfKeys } from '../input/keys.ts';
import { keyOf, type Menus } from './menus.ts';
import type { ScreenSpace } from './screen-space.ts';

function ruleLine(columns: number): Line {
  return { spans: [{ text: '='.repeat(columns - 1), style: 'rule' }] };
}

/** The keys that do something on this panel. */
function keyLine(space: ScreenSpace, body: readonly Line[], keys: PfKeys, scrolls: boolean, width: number): Line {
  const regions = body.flatMap((line) => line.regions ?? []);
  const main = space.header.ROLE === 'MENU';
  const applies: Readonly<Record<string, boolean>> = {
    '/BACK': !main,
    '/UP': scrolls,
    '/DOWN': scrolls,
    '/SORT': regions.some(({ sort }) => sort),
    '/ZOOM': regions.some(({ zoom }) => zoom),
  };
  const sortHint = regions.find((region) => region.sortHint)?.sortHint;
  const hints = [...keys].flatMap(([number, { does, hint }]) =>
    hint && (applies[does] ?? true) ? `${(does === '/SORT' && sortHint) || hint} PF${number}` : [],
  );
  const spare = width - hints.join('').length;
  return commentLine(hints.join(' '.repeat(Math.max(2, Math.min(5, Math.floor(spare / hints.length))))));
}

function optionBar(menus: Menus, space: ScreenSpace, width: number): Line[] {
  const owner = menus.barOf(space);
  if (!owner) return [];
  const options = menus.optionsOf(owner).map(({ key, space: { header, name } }): Span => {
    const current = key === keyOf(space.header);
    return { text: `${current ? '*' : key}-${header.LABEL ?? name}`, style: current ? 'title' : 'comment' };
  });
  if (options.length < 2) return [];
  const inOneLine = options.map((span) => ({ ...span, text: `${span.text}  ` }));
  const cell = Math.max(...options.map(({ text }) => widthOf(text))) + 2;
  const perLine = Math.max(1, Math.floor((width + 2) / cell));
  if (options.length > perLine && widthOf(textOf({ spans: inOneLine })) <= width + 2) return [commentLine(inOneLine)];
  const lines: Line[] = [];
  for (let first = 0; first < options.length; first += perLine) {
    lines.push(
      commentLine(options.slice(first, first + perLine).map((span) => ({ ...span, text: span.text.padEnd(cell) }))),
    );
  }
  return lines;
}

/** The lines above a panel's own, drawn from its header: keys, fast path, option bar and title. */
export function bannerOf(
  menus: Menus,
  space: ScreenSpace,
  body: readonly Line[],
  keys: PfKeys,
  columns: number,
  rows: number,
): Line[] {
  const { TITLE, PATH } = space.header;
  if (TITLE === undefined) return [];
  const width = columns - MARGIN - 1;
  const bar = optionBar(menus, space, width);
  const path = PATH === undefined ? '' : PATH.includes('.') ? PATH : `${PATH}.`;
  const owner = bar.length > 0 ? menus.barOf(space)?.header.TITLE : undefined;
  const instruction = owner === undefined ? '' : `${owner}: type a letter on the top line and press Enter.`;
  const route = path || instruction ? [commentLine(`${path?.padEnd(8)}${instruction}`)] : [];
  const title = commentLine([{ text: ' '.repeat(Math.max(0, (width - widthOf(TITLE)) >> 1)) + TITLE, style: 'title' }]);
  const rest = [...route, ...bar, ruleLine(columns), title];
  return [keyLine(space, body, keys, 1 + rest.length + body.length >= rows, width), ...rest];
}
