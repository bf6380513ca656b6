// The 3270 data stream from a terminal.
import { type CharacterCode, GRAPHIC_ESCAPE } from './code-page.ts';
import type { Fault } from './telnet.ts';

/** `other` is a key that has no use here: SysReq, or Cursor Select. `none` answers a read with no key pressed. */
export type Key = 'enter' | 'clear' | 'pa1' | 'pa2' | 'pa3' | `pf${number}` | 'other' | 'none';

const PF_KEYS = [0xf1, 0xf2, 0xf3, 0xf4, 0xf5, 0xf6, 0xf7, 0xf8, 0xf9, 0x7a, 0x7b, 0x7c];
const SHIFTED_PF_KEYS = [0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0x4a, 0x4b, 0x4c];
const KEYS_WITH_DATA = new Map<number, Key>([
  [0x7d, 'enter'],
  [0x60, 'none'],
  ...[...PF_KEYS, ...SHIFTED_PF_KEYS].map((aid, index): [number, Key] => [aid, `pf${index + 1}`]),
]);
const KEYS_WITHOUT_DATA = new Map<number, Key>([
  [0x6d, 'clear'],
  [0x6c, 'pa1'],
  [0x6e, 'pa2'],
  [0x6b, 'pa3'],
  [0x7e, 'other'],
  [0xf0, 'other'],
  // The first byte of a test request, which SysReq sends.
  [0x01, 'other'],
]);
const STRUCTURED_FIELDS = 0x88;
export const SET_BUFFER_ADDRESS = 0x11;
export const SET_ATTRIBUTE = 0x28;

export interface Input {
  readonly key: Key;
  /** A buffer address. The PA keys and Clear send none. */
  readonly cursor: number | undefined;
  /** The modified fields, without their nulls, by the address of their first character. */
  readonly fields: ReadonlyMap<number, readonly CharacterCode[]>;
}

export type Inbound = Input | { readonly structuredFields: Buffer } | Fault;

function addressAt(record: Buffer, at: number): number {
  const [high, low] = [record[at], record[at + 1]];
  if (high === undefined || low === undefined) return Number.POSITIVE_INFINITY;
  return high & 0xc0 ? ((high & 0x3f) << 6) | (low & 0x3f) : (high << 8) | low;
}

/** Reads a record from a screen of so many cells. */
export function parseInbound(record: Buffer, cells: number): Inbound {
  const [aid = 0] = record;
  const fields = new Map<number, CharacterCode[]>();
  if (aid === STRUCTURED_FIELDS) return { structuredFields: record.subarray(1) };
  const key = KEYS_WITH_DATA.get(aid) ?? KEYS_WITHOUT_DATA.get(aid);
  if (!key) return { fault: 'A record did not begin with an attention key.' };
  if (KEYS_WITHOUT_DATA.has(aid) || record.length === 1) return { key, cursor: undefined, fields };
  const cursor = addressAt(record, 1);
  if (cursor >= cells) return { fault: 'The cursor address was missing or outside the screen.' };
  // A screen that has just been cleared has no fields, and its text comes with no address.
  let field: CharacterCode[] = [];
  for (let at = 3; at < record.length; at++) {
    const byte = record.readUInt8(at);
    if (byte === SET_BUFFER_ADDRESS) {
      const address = addressAt(record, at + 1);
      if (address >= cells) return { fault: 'The address of a field was missing or outside the screen.' };
      field = [];
      fields.set(address, field);
      at += 2;
    } else if (byte === SET_ATTRIBUTE) at += 2;
    else field.push(byte === GRAPHIC_ESCAPE ? (byte << 8) | (record[++at] ?? 0) : byte);
  }
  return { key, cursor, fields };
}
