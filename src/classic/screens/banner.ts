import { widthOf } from '../display/cells.ts';
import { commentLine, type Line, MARGIN, textOf } from '../display/styled.ts';
import type { PfKeys } from '../input/keys.ts';
import type { Menus } from './menus.ts';
import { alignedBar, barOptions, foldedBar, packedBar } from './option-bar.ts';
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
    '/FILTER': body.some(({ table }) => table),
    '/SORT': regions.some(({ sort }) => sort),
    '/ZOOM': regions.some(({ zoom }) => zoom),
  };
  const sortHint = regions.find((region) => region.sortHint)?.sortHint;
  const all = [...keys].flatMap(([number, { does, hint }]) =>
    hint && (applies[does] ?? true) ? `${(does === '/SORT' && sortHint) || hint} PF${number}` : [],
  );
  // The main menu always has room for the key to command mode.
  const hints = all.join('  ').length <= width ? all : all.filter((hint) => !hint.startsWith('Commands '));
  const spare = width - hints.join('').length;
  return commentLine(hints.join(' '.repeat(Math.max(2, Math.min(5, Math.floor(spare / hints.length))))));
}

/** The lines that a list's table gets if the banner can make room for them, and those for which the option bar folds. */
const TABLE_LINES = { wanted: 17, least: 15 };

/** A table that starts further down is a detail of its panel, which is then no list. */
const MOST_LINES_ABOVE = 7;

/** The line of keys is left out, as it is the same in every form. */
type BannerForm = readonly Line[];

/** The rule, the fast path and the title in one line. */
function titledRule(title: string, path: string, columns: number): Line {
  const start = path ? `${path} ` : '';
  const room = columns - 1 - MARGIN - widthOf(title) - 2;
  const left = Math.max(0, (room >> 1) - start.length);
  return commentLine([
    { text: start, style: 'comment' },
    { text: '='.repeat(left), style: 'rule' },
    { text: ` ${title} `, style: 'title' },
    { text: '='.repeat(Math.max(0, room - left - start.length)), style: 'rule' },
  ]);
}

/** What stands for a table with no rows, as opposed to the good news that no exception has tripped. */
function isEmptyList({ allClear, spans }: Line): boolean {
  return allClear === true && spans.at(-1)?.style !== 'good';
}

function isMenu(body: readonly Line[]): boolean {
  return body.some(({ regions }) => regions?.[0]?.zoom?.kind === 'OPTION');
}

/** The first form that leaves a list its lines, or fits a menu or a panel of plots. Other panels have the whole banner. */
function formFor(body: readonly Line[], rows: number, forms: [BannerForm, BannerForm, BannerForm]): BannerForm {
  const [whole, compact, folded] = forms;
  // The INFO-line and the line of keys come first.
  const roomBelow = (form: BannerForm): number => rows - 2 - form.length;
  if (isMenu(body) || body.some(({ plot }) => plot)) return body.length > roomBelow(whole) ? compact : whole;
  // The choice depends on where the table starts and not on its length, so that rows stay in place as it changes.
  const start = body.slice(0, MOST_LINES_ABOVE + 1).findIndex((line) => line.table ?? isEmptyList(line));
  if (start < 0 || roomBelow(whole) - start >= TABLE_LINES.wanted) return whole;
  // Where even folding is not enough, the panel is mostly details, and its options are worth more than two rows.
  return [compact, folded].find((form) => roomBelow(form) - start >= TABLE_LINES.least) ?? compact;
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
  const options = barOptions(menus, space);
  const path = PATH === undefined ? '' : PATH.includes('.') ? PATH : `${PATH}.`;
  const owner = options.length > 0 ? menus.barOf(space)?.header.TITLE : undefined;
  const instruction = owner === undefined ? '' : `${owner}: type a letter on the top line and press Enter.`;
  const route = path || instruction ? [commentLine(`${path?.padEnd(8)}${instruction}`)] : [];
  const title = commentLine([{ text: ' '.repeat(Math.max(0, (width - widthOf(TITLE)) >> 1)) + TITLE, style: 'title' }]);
  const [bar, packed, rule] = [alignedBar(options, width), packedBar(options, width), titledRule(TITLE, path, columns)];
  const rest = formFor(body, rows, [
    [...route, ...bar, ruleLine(columns), title],
    [...(packed.length < bar.length ? packed : bar), rule],
    [...foldedBar(options, width), rule],
  ]);
  const excess = 2 + rest.length + body.length - rows;
  // A menu that is one line too long has its title beside the keys.
  if (excess === 1 && options.length === 0 && isMenu(body)) {
    const line = keyLine(space, body, keys, false, width);
    const gap = columns - 1 - widthOf(textOf(line) + TITLE);
    if (gap >= 2) return [{ ...line, spans: [...line.spans, { text: ' '.repeat(gap) + TITLE, style: 'title' }] }];
  }
  return [keyLine(space, body, keys, excess > 0, width), ...rest];
}
