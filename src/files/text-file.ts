import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { BadInput, codeOf, messageOf } from '../base/errors.ts';
import { decodeEbcdic, isEbcdic } from './ebcdic.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'it already exists',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the limit on the size of a file is reached',
  EROFS: 'the file system is read-only',
};

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

// Windows-1252 at 0x80 to 0x9F. Some Node 20 releases decode it as Latin-1.
const WINDOWS_1252 = '€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ';
const UTF_8_OR_WINDOWS = /[\xc2-\xc5][\x80-\xbf]|[\xe2\xef][\x80-\xbf]{2}|[\x80-\x9f]/g;

function decodeBytes(content: Buffer, name: string): string {
  const [first, second] = content;
  // Without a byte-order mark, UTF-16 is detected by the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le').decode(content);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    return new TextDecoder('utf-16be').decode(content);
  if (isEbcdic(content)) return decodeEbcdic(content, name);
  // A file may mix encodings, so UTF-8 Latin letters and punctuation are still decoded.
  const text = isUtf8(content)
    ? content.toString()
    : content
        .toString('latin1')
        .replace(UTF_8_OR_WINDOWS, (bytes) =>
          bytes.length > 1 ? Buffer.from(bytes, 'latin1').toString() : WINDOWS_1252.charAt(bytes.charCodeAt(0) - 0x80),
        );
  return text.replace(/^\ufeff/, '');
}

/** A card image: 72 columns of text, and a sequence number that may begin with the member's name. */
const NUMBERED = /^(.{72})(?:\d{8}|[A-Z@#$][A-Z\d@#$]{2}\d{5}) *$/u;

/** Strips sequence numbers if at least half of the lines have one. */
export function withoutSequenceNumbers(text: string): string {
  const lines = text.split('\n');
  const numbered = lines.filter((line) => NUMBERED.test(line)).length;
  if (numbered === 0 || numbered * 2 < lines.filter((line) => line.trim()).length) return text;
  return lines.map((line) => NUMBERED.exec(line)?.[1]?.trimEnd() ?? line).join('\n');
}

/** Decodes UTF-8, UTF-16, Windows-1252 or EBCDIC, normalizes line endings and strips sequence numbers. */
export function decodeText(content: Buffer, name: string): string {
  const text = decodeBytes(content, name).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  if (text.includes('\0')) throw new BadInput(`${name}: this is not a text file`);
  // Old editors end a file with Ctrl+Z.
  return withoutSequenceNumbers(text.endsWith('\x1a') ? text.slice(0, -1) : text);
}

/** Most screen spaces are shorter, and a start reads hundreds. */
const SHORT_FILE_BYTES = 1024;

/** The bytes of a file, or of an open descriptor such as standard input. It stops reading at the limit. */
export function readBytes(file: string | number, limitBytes: number, name = String(file)): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = typeof file === 'number' ? file : openSync(file, 'r');
    let content = Buffer.allocUnsafe(Math.min(SHORT_FILE_BYTES, limitBytes + 1));
    let length = 0;
    for (let got = -1; got !== 0 && length <= limitBytes; length += got) {
      if (length === content.length) content = Buffer.concat([content], Math.min(8 * length, limitBytes + 1));
      got = readSync(descriptor, content, length, content.length - length, null);
    }
    if (length <= limitBytes) return content.subarray(0, length);
  } catch (error) {
    throw new BadInput(`${name}: cannot be read: ${causeOf(error)}`);
  } finally {
    if (descriptor !== undefined && descriptor !== file) closeSync(descriptor);
  }
  throw new BadInput(`${name}: is larger than the limit of ${Math.round(limitBytes / 1024)} KiB`);
}

export function readText(path: string, limitBytes: number): string {
  return decodeText(readBytes(path, limitBytes), path);
}
