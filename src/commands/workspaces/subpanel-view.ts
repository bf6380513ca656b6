// Draws one subpanel: its title line with the controls, and the part of its contents that is in view.

import { sliceCells } from '../../classic/display/cells.ts';
import { type Span, textOf } from '../../classic/display/styled.ts';
import { pinnedHeadings } from '../../classic/display/viewport.ts';
import { type CursorAnchor, placeOf } from '../../classic/input/anchor.ts';
import type { SessionContext } from '../../classic/runtime/context.ts';
import type { ShownLine } from '../../classic/runtime/page.ts';
import { tableOn } from '../kit/table/view.ts';
import { STATUS_STYLES, type SubpanelContents } from './contents.ts';
import { controlLine, cutTo, glyphsFor, inAscii, type Part, widthOfAll } from './control-line.ts';

export interface SubpanelView extends SubpanelContents {
  /** From 1, as the commands take it. */
  readonly number: number;
  /** Without the title line. It is 0 when collapsed. */
  readonly height: number;
  readonly isMaximized: boolean;
}

/** Scrolls so that the row that the cursor is on stays in view when an update moves it. */
export function keepInView({ subpanel, lines }: SubpanelView, anchor: CursorAnchor): void {
  const place = lines.some(({ entry }) => entry === anchor.entry) ? placeOf(anchor, lines) : undefined;
  if (place) subpanel.show(place.index);
}

function linesInView({ subpanel, lines, height }: SubpanelView): ShownLine[] {
  if (height === 0) return [];
  subpanel.lastTop = Math.max(0, lines.length - height);
  subpanel.top = Math.min(subpanel.top, subpanel.lastTop);
  const pinned = subpanel.top > 0 ? pinnedHeadings(lines, subpanel.top).slice(0, height - 1) : [];
  subpanel.pageLines = Math.max(1, height - lines.slice(0, height).filter(({ heading }) => heading).length);
  return [
    ...pinned.flatMap((index) => lines[index] ?? []),
    ...lines.slice(subpanel.top + pinned.length, subpanel.top + height),
  ];
}

/** `Rows 1-8 of 44` where the contents are one table, and otherwise the same of lines, if some are out of view. */
function placeIn(lines: readonly ShownLine[], shown: readonly ShownLine[]): string {
  const rows = lines.filter(({ table, heading, regions }) => table && !heading && regions?.length);
  const isOneTable = new Set(rows.map(({ table }) => table)).size === 1;
  const counted = isOneTable ? rows : lines;
  const inView = shown.filter((line) => !line.heading && counted.includes(line));
  const total = `${counted.length}${lines.some(({ leftOut }) => leftOut) ? '+' : ''}`;
  if (shown.length === lines.length || !inView[0] || (isOneTable && inView.length === rows.length))
    return isOneTable ? `${total} ${total === '1' ? 'row' : 'rows'}` : '';
  const [first, last] = [inView[0], inView.at(-1) ?? inView[0]].map((line) => counted.indexOf(line) + 1);
  return `${isOneTable ? 'Rows' : 'Lines'} ${first}-${last} of ${total}`;
}

function controlsOf(session: SessionContext, { subpanel, lines, number, height, isMaximized }: SubpanelView): Part[] {
  const { up, down, back, on } = glyphsFor(session);
  const arrow = (text: string, way: string, isUsable: boolean): Part => ({
    text: `[${text}]`,
    style: isUsable ? 'title' : 'rule',
    enters: `/SUBPANEL ${number} ${way}`,
    help: `Scrolls this subpanel ${way.toLowerCase()} by a page.`,
  });
  const scrolls = height > 0 && subpanel.lastTop > 0;
  const { left, right } =
    (height > 0 && tableOn(lines.find(({ table, heading }) => table && !heading))?.arrangement) || {};
  return [
    ...(left || right ? [arrow(back, 'LEFT', !!left), arrow(on, 'RIGHT', !!right)] : []),
    ...(scrolls ? [arrow(up, 'UP', subpanel.top > 0), arrow(down, 'DOWN', subpanel.top < subpanel.lastTop)] : []),
    {
      text: isMaximized ? '[=]' : '[+]',
      style: 'label',
      enters: `/MAXIMIZE ${number}`,
      help: 'Gives this subpanel the whole window, or brings the others back.',
    },
    { text: '[x]', style: 'label', enters: `/CLOSE ${number}`, help: 'Closes this subpanel until /RESTORE.' },
  ];
}

function titleLine(session: SessionContext, view: SubpanelView, place: string): ShownLine {
  const { number, title, status, height } = view;
  const { across, open, shut } = glyphsFor(session);
  const { interactive } = session.options;
  const rule: Span = { text: across, style: 'rule' };
  const toggle = { enters: `/COLLAPSE ${number}`, help: 'Collapses this subpanel to its title, or expands it.' };
  const left: Part[] = [
    interactive ? { text: `${height > 0 ? open : shut} ${number} `, style: 'label', ...toggle } : rule,
    { text: `${interactive ? '' : ' '}${title} `, style: 'title', ...toggle },
    ...(status === 'OK' ? [] : [{ text: `${status} `, style: STATUS_STYLES[status] }]),
  ];
  const right: Part[] = [
    ...(place ? [{ text: ` ${place} `, style: 'label' } as const] : []),
    ...(interactive ? controlsOf(session, view) : [rule]),
  ];
  return controlLine(left, rule, right, session.columns - (interactive ? 0 : 1));
}

/** The line between the borders. The right border is a scroll bar. Columns stay where the command put them. */
function bordered(session: SessionContext, line: ShownLine, isThumb: boolean): ShownLine {
  const { side, thumb } = glyphsFor(session);
  const [first = { text: '' }, ...rest] = line.spans;
  const own = /^([+> ]|$)/.test(first.text);
  const inside = [{ ...first, text: sliceCells(first.text, 1) }, ...rest];
  const cut = cutTo(own ? [{ text: side, style: 'rule' } as const, ...inside] : line.spans, session.columns - 1);
  const spans: Span[] = [
    ...cut,
    { text: ' '.repeat(session.columns - 1 - widthOfAll(cut)) },
    isThumb ? { text: thumb, style: 'heading' } : { text: side, style: 'rule' },
  ];
  return { ...line, spans, plain: line.plain ?? inAscii(textOf(line)) };
}

export function drawSubpanel(session: SessionContext, view: SubpanelView): ShownLine[] {
  const { subpanel, lines, height } = view;
  const shown = linesInView(view);
  const title = titleLine(session, view, placeIn(lines, shown));
  if (!session.options.interactive) return [title, ...shown];
  const thumbLines = subpanel.lastTop > 0 ? Math.max(1, Math.floor((height * height) / lines.length)) : 0;
  const thumbTop = Math.round(((height - thumbLines) * subpanel.top) / Math.max(1, subpanel.lastTop));
  const body = Array.from({ length: height }, (_, row): ShownLine => {
    const line = shown[row];
    const isThumb = row >= thumbTop && row < thumbTop + thumbLines;
    return { ...bordered(session, line ?? { spans: [] }, isThumb), indexInArea: line && lines.indexOf(line) };
  });
  return [title, ...body].map((line) => ({ ...line, area: subpanel }));
}
