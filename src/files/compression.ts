import { deflateSync, inflateSync } from 'node:zlib';
import { DamagedData } from './row-codec.ts';

const MOST_INFLATED_BYTES = 256 * 1024 * 1024;

/** The zlib form, whose checksum shows a changed byte. */
export function compress(text: string): Buffer {
  // Most texts are short; allocating the default 16 KiB would take as long as compressing them.
  return deflateSync(text, { chunkSize: 1024 + (text.length >> 2) });
}

export function expand(bytes: Uint8Array): Buffer {
  try {
    return inflateSync(bytes, { maxOutputLength: MOST_INFLATED_BYTES, chunkSize: 64 * 1024 });
  } catch {
    throw new DamagedData('its data cannot be expanded');
  }
}
