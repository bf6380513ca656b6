import { linkSync, renameSync, rmSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { namesIn } from '../../files/folders.ts';
import { decodeText, readBytes } from '../../files/text-file.ts';
import { PROFILES } from '../../model/registry.ts';
import { MAX_SCREEN_BYTES, parseScreenSpace, type ScreenSpace, screenName } from './screen-space.ts';

function isSubfolder(file: string): boolean {
  return ['common', 'generic', ...PROFILES.map(({ screens }) => screens)].includes(file);
}

/** Reads a screen space from a path, or from an open descriptor such as standard input. */
export function readScreenSpace(name: string, file: string | number, place = String(file)): ScreenSpace {
  return parseScreenSpace(name, decodeText(readBytes(file, MAX_SCREEN_BYTES, place), place), place);
}

/** A file is named as its screen space is, in any letter case, with or without `.txt`. */
function nameOfFile(file: string): string | undefined {
  const stem = file.replace(/\.txt$/i, '');
  return stem.includes('.') || isSubfolder(file) ? undefined : screenName(stem);
}

export function modifiedMs(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    // Reading it will name the cause.
    return 0;
  }
}

/** The screen spaces in a folder. Of two files for one name, such as `MINE` and an editor's `mine.txt`, the newer counts. */
export function screensIn(folder: string): Map<string, string> {
  const paths = new Map<string, string>();
  for (const file of namesIn(folder)) {
    const name = nameOfFile(file);
    if (name === undefined) continue;
    const [path, other] = [folder + sep + file, paths.get(name)];
    if (other === undefined || modifiedMs(path) > modifiedMs(other)) paths.set(name, path);
  }
  return paths;
}

/** The files in a folder whose names cannot be those of screen spaces. */
export function misnamedIn(folder: string): string[] {
  return namesIn(folder).filter((file) => nameOfFile(file) === undefined && !isSubfolder(file));
}

/** Renames a file without replacing one that has appeared under the new name, where the file system has links. */
export function move(from: string, to: string): void {
  try {
    linkSync(from, to);
    rmSync(from);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error;
    renameSync(from, to);
  }
}
