import { statSync } from 'node:fs';
import * as v from 'valibot';
import { BadInput, codeOf } from '../../base/errors.ts';
import { causeOf, readText } from '../../files/text-file.ts';

export const PRIVATE_FILE = 0o600;
const MAX_BYTES = 1024 * 1024;

/** A value that changes whenever the file does; undefined if there is no file. */
export function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR') return undefined;
    throw new BadInput(`${path}: cannot be read: ${causeOf(error)}`);
  }
}

/** A JSON file of secrets. It is refused if another account can read or write it. */
export function readPrivateFile<Content>(path: string, schema: v.GenericSchema<unknown, Content>): Content {
  const text = readText(path, MAX_BYTES);
  const { mode, uid } = statSync(path);
  const self = process.getuid?.();
  if (mode & 0o077) throw new BadInput(`${path}: other accounts may read or write it. Run: chmod 600 ${path}`);
  if (self !== undefined && uid !== self)
    throw new BadInput(`${path}: it belongs to another account. Run infoline as its owner.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new BadInput(`${path}: it is damaged: this is not JSON`);
  }
  const result = v.safeParse(schema, json, { abortEarly: true });
  if (result.success) return result.output;
  const place = v.getDotPath(result.issues[0]) ?? 'its top';
  throw new BadInput(
    place === 'version' ? `${path}: this release reads only version 1` : `${path}: it is damaged at ${place}`,
  );
}
