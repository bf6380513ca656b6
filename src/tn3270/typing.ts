// A terminal returns whole fields. What was typed is found by comparing them with what it was sent.
import type { Frame } from '../classic/display/frame.ts';
import { INFO_INPUT } from '../classic/display/info-line.ts';
import type { TypedText } from '../classic/input/block-input.ts';
import type { Position } from '../classic/runtime/page.ts';
import { positionOf } from './image.ts';
import type { Capabilities } from './protocol/capabilities.ts';
import type { Input } from './protocol/inbound.ts';
import { FIELD, type Image, isAttribute } from './protocol/outbound.ts';

/** The least that must be left of the status fields for them to be recognised after Insert or Delete has moved them. */
const LEAST_STATUS = 8;

export interface Typing {
  readonly typed: readonly TypedText[];
  readonly cursor: Position | undefined;
  /** The columns of the INFO-line that are no longer as they were sent. */
  readonly infoLineUsed: number;
}

/** The part of a modified field that is on one row. */
interface Segment extends Position {
  readonly sent: string;
  readonly received: string;
  readonly isHidden: boolean;
  /** Whether it was sent as modified, so that its coming back proves nothing. */
  readonly wasMarked: boolean;
}

function segmentsOf({ fields }: Input, { cells }: Image, { columns, codePage }: Capabilities): Segment[] {
  const textOf = (codes: Iterable<number>): string => Array.from(codes, (code) => codePage.decode(code)).join('');
  return [...fields].flatMap(([start, codes]) => {
    const attribute = cells.at(start - 1) ?? 0;
    const segments: Segment[] = [];
    if (!isAttribute(attribute) || attribute & FIELD.skipped) return segments;
    // Erase EOF in a field of several rows counts only on the row where it was pressed.
    for (let from = start; from <= start + codes.length && from < cells.length && !isAttribute(cells[from]); ) {
      let to = from + 1;
      while (to % columns !== 0 && !isAttribute(cells[to])) to++;
      segments.push({
        ...positionOf(from, columns),
        sent: textOf(cells.subarray(from, to)),
        received: textOf(codes.slice(from - start, to - start)).padEnd(to - from),
        isHidden: (attribute & FIELD.hidden) === FIELD.hidden,
        wasMarked: (attribute & FIELD.modified) !== 0,
      });
      from = to;
    }
    return segments;
  });
}

function changedRange({ sent, received }: Segment): [from: number, to: number] {
  let [from, to] = [0, sent.length];
  while (from < to && sent[from] === received[from]) from++;
  while (to > from && sent[to - 1] === received[to - 1]) to--;
  return [from, to];
}

/** A character that is typed over itself changes nothing, so the cursor shows how far the typing went. */
function typedInBody(segment: Segment, cursor: Position | undefined): TypedText[] {
  const { row, column, received, wasMarked } = segment;
  const at = cursor?.row === row && cursor.column - column <= received.length ? cursor.column - column : 0;
  let [from, to] = changedRange(segment);
  if (from === to && (wasMarked || at <= 0)) return [];
  if (from === to) [from, to] = [at - 1, at];
  if (at > to && !received.slice(to, at).includes(' ')) to = at;
  // The dot of .D or .I, over a command that has one too.
  if (/^ ?\.\S*$/.test(' '.repeat(column) + received.slice(0, from))) from = received.indexOf('.');
  return [{ row, column: column + from, text: received.slice(from, to) }];
}

/** The entry, without the underscores and the status fields that follow it in the same field. */
function typedOnInfoLine(segment: Segment, frame: Frame, cursor: Position | undefined): TypedText[] {
  const { column, sent, received } = segment;
  if (segment.isHidden) return [{ row: 0, column, text: received.trimEnd() }];
  const [from, to] = changedRange(segment);
  const statusFrom = Math.max(INFO_INPUT.to, (frame.rows[0]?.styles.lastIndexOf('input') ?? 0) + 1) - column;
  const at = cursor?.row === 0 ? cursor.column - column : 0;
  const isInWord = at > to && !/[ _]/.test(received.slice(to, at));
  if (from < to && from > statusFrom && /^_*$/.test(received.slice(0, statusFrom).trim()))
    return [{ row: 0, column: column + from, text: received.slice(from, isInWord ? at : to).trimEnd() }].filter(
      ({ text }) => text !== '',
    );
  const [status, line] = [sent.slice(statusFrom).trimEnd(), received.trimEnd()];
  let kept = 0;
  while (kept < status.length && status.at(-1 - kept) === line.at(-1 - kept)) kept++;
  const isInPlace = line.length === sent.trimEnd().length;
  const end = isInPlace || kept >= LEAST_STATUS ? line.length - kept : line.length;
  const entry = received.slice(0, isInPlace && isInWord && from < to ? Math.max(at, end) : end);
  const text = entry.replace(/^[_ ]+/, '').replace(/[_ ]+$/, (filler) => {
    // An underscore is part of the entry if the cursor is just after it.
    const typed = filler.slice(0, Math.max(0, at - (entry.length - filler.length)));
    return typed === '_' ? typed : '';
  });
  return text === '' ? [] : [{ row: 0, column, text }];
}

/** What has been typed on a screen, whose frame and image these are. */
export function typingIn(input: Input, frame: Frame, image: Image, capabilities: Capabilities): Typing {
  const cursor = input.cursor === undefined ? undefined : positionOf(input.cursor, capabilities.columns);
  const segments = segmentsOf(input, image, capabilities);
  const infoLine = segments.find(({ row }) => row === 0);
  const [from, to] = infoLine ? changedRange(infoLine) : [0, 0];
  return {
    typed: [
      ...(infoLine ? typedOnInfoLine(infoLine, frame, cursor) : []),
      ...segments.flatMap((segment) => (segment.row === 0 ? [] : typedInBody(segment, cursor))),
    ],
    cursor,
    infoLineUsed: infoLine && from < to ? infoLine.column + to : 0,
  };
}
