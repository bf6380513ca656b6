import type { CodePageName } from '../../files/ebcdic.ts';
import { CodePage } from './code-page.ts';

const REPLY = { usableArea: 0x81, characterSets: 0x85, colour: 0x86, highlighting: 0x87, implicitPartition: 0xa6 };
const QUERY_REPLY = 0x81;
const MODELS: Readonly<Record<string, Size>> = {
  3: { rows: 32, columns: 80 },
  4: { rows: 43, columns: 80 },
  5: { rows: 27, columns: 132 },
};
const MODEL_2: Size = { rows: 24, columns: 80 };
/** What a 14-bit address reaches. */
const MAX_CELLS = 16_384;
const CODE_PAGES: Readonly<Record<number, CodePageName>> = { 37: '037', 1140: '037', 1047: '1047', 924: '1047' };

interface Size {
  readonly rows: number;
  readonly columns: number;
}

export interface Capabilities extends Size {
  /** False if the alternate size cannot be used, so that the default size of 24x80 is. */
  readonly usesAlternateSize: boolean;
  readonly hasColour: boolean;
  readonly hasHighlighting: boolean;
  readonly codePage: CodePage;
}

/** Whether a terminal of this type answers a query. */
export function takesQueries(terminalType: string): boolean {
  return /-E$|DYNAMIC$/.test(terminalType);
}

/** The parameters of each query reply, by its code. It stops at a structured field whose length is wrong. */
function repliesIn(fields: Buffer): Map<number, Buffer> {
  const replies = new Map<number, Buffer>();
  for (let at = 0; at + 4 <= fields.length; ) {
    const length = fields.readUInt16BE(at) || fields.length - at;
    if (length < 4 || at + length > fields.length) break;
    if (fields[at + 2] === QUERY_REPLY) replies.set(fields.readUInt8(at + 3), fields.subarray(at + 4, at + length));
    at += length;
  }
  return replies;
}

function sizeAt(reply: Buffer | undefined, at: number): Size | undefined {
  return reply && reply.length >= at + 4
    ? { columns: reply.readUInt16BE(at), rows: reply.readUInt16BE(at + 2) }
    : undefined;
}

/** Whether a list of pairs, each an attribute value and what the device does for it, has a distinct effect for all of these. */
function supports(pairs: Buffer | undefined, values: readonly number[]): boolean {
  return values.every((value) => pairs?.some((byte, at) => at % 2 === 0 && byte === value && pairs[at + 1] === value));
}

/** The first descriptor is that of the base character set, and ends with its code page if the flags say so. */
function codePageIn(reply: Buffer | undefined, usual: CodePageName): CodePage {
  const [flags = 0, moreFlags = 0] = reply ?? [];
  const end = 9 + (reply?.[8] ?? 0) - (moreFlags & 0x10 ? 2 : 0);
  const number = reply && flags & 0x02 && end >= 11 && end <= reply.length ? reply.readUInt16BE(end - 2) : 0;
  return new CodePage(CODE_PAGES[number] ?? usual, (flags & 0x80) !== 0);
}

/** What a terminal can show, from its type and from the structured fields of its answer to a query, if it gave one. */
export function capabilitiesOf(terminalType: string, fields: Buffer | undefined, usual: CodePageName): Capabilities {
  const replies = repliesIn(fields ?? Buffer.alloc(0));
  const size =
    sizeAt(replies.get(REPLY.implicitPartition), 9) ??
    sizeAt(replies.get(REPLY.usableArea), 2) ??
    MODELS[terminalType.charAt('IBM-3278-'.length)];
  const fits = size && size.rows >= MODEL_2.rows && size.columns >= MODEL_2.columns;
  const usable = fits && size.rows * size.columns <= MAX_CELLS ? size : undefined;
  return {
    ...(usable ?? MODEL_2),
    usesAlternateSize: usable !== undefined,
    hasColour: supports(replies.get(REPLY.colour)?.subarray(2), [0xf1, 0xf2, 0xf6]),
    hasHighlighting: supports(replies.get(REPLY.highlighting)?.subarray(1), [0xf2, 0xf4]),
    codePage: codePageIn(replies.get(REPLY.characterSets), usual),
  };
}
