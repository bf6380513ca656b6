import { showable, sliceCells, widthOf } from '../../classic/display/cells.ts';
import type { Line, LineRegion, Span } from '../../classic/display/styled.ts';
import type { SessionContext } from '../../classic/runtime/context.ts';

/** A piece of a line. With `enters`, Enter or a click on it enters that on the INFO-line. */
export interface Part extends Span {
  readonly enters?: string | undefined;
  readonly help?: string;
}

const ASCII = { across: '-', side: '|', thumb: '#', open: 'v', shut: '>', up: '^', down: 'v', back: '<', on: '>' };
const UNICODE = { across: '─', side: '│', thumb: '┃', open: '▼', shut: '►', up: '↑', down: '↓', back: '◄', on: '►' };
export type Glyphs = typeof ASCII;

export function glyphsFor({ unicode, options }: SessionContext): Glyphs {
  return unicode && options.interactive ? UNICODE : ASCII;
}

const TO_ASCII = new Map(Object.values(UNICODE).map((glyph, index) => [glyph, Object.values(ASCII)[index]]));

export function inAscii(text: string): string {
  return text.replace(/[^ -~]/g, (char) => TO_ASCII.get(char) ?? char);
}

export function widthOfAll(spans: readonly Span[]): number {
  return spans.reduce((width, { text }) => width + widthOf(text), 0);
}

/** The spans in at most `width` cells, with `~` where more than blanks is cut. */
export function cutTo<S extends Span>(spans: readonly S[], width: number): S[] {
  if (widthOfAll(spans) <= width) return [...spans];
  const isCut = widthOf(spans.reduce((text, span) => text + span.text, '').trimEnd()) > width;
  let left = Math.max(0, width - (isCut ? 1 : 0));
  const kept = spans.flatMap((span) => {
    const text = sliceCells(span.text, 0, left);
    left -= widthOf(text);
    return text === '' ? [] : { ...span, text };
  });
  const last = kept.at(-1);
  return isCut && last ? kept.with(-1, { ...last, text: `${last.text}~` }) : kept;
}

/** A line `width` wide, with parts at each end. The left ones are cut if there is no room. */
export function controlLine(left: readonly Part[], filler: Span, right: readonly Part[], width: number): Line {
  const safe = (parts: readonly Part[]): Part[] => parts.map((part) => ({ ...part, text: showable(part.text) }));
  const end = cutTo(safe(right), width);
  const start = cutTo(safe(left), width - widthOfAll(end));
  const gap = { ...filler, text: filler.text.repeat(Math.max(0, width - widthOfAll([...start, ...end]))) };
  const parts: Part[] = [...start, gap, ...end];
  let to = 0;
  const regions = parts.flatMap(({ text, enters, help }): LineRegion[] => {
    const from = to;
    to += widthOf(text);
    return enters === undefined ? [] : [{ from, to, enters, ...(help && { help: { title: enters, text: help } }) }];
  });
  const spans = parts.map(({ text, style, attribute }) => ({ text, style, attribute }));
  return { spans, regions, plain: inAscii(spans.map(({ text }) => text).join('')) };
}
