import { join } from 'node:path';
import { BadInput, Refusal } from '../../base/errors.ts';
import { type Folders, namesIn } from '../../files/folders.ts';
import { readText } from '../../files/text-file.ts';

export const MEMBER_NAME = /^[A-Z0-9@#$_]{1,8}$/i;
const MAX_MEMBER_BYTES = 64 * 1024;
const CONTINUATION_COLUMN = 72;

interface MemberLine {
  readonly number: number;
  readonly text: string;
  /** Set if the next line continues it. */
  readonly isContinued: boolean;
}

export function membersFolder({ site }: Folders): string {
  return join(site, 'members');
}

export function findMember(folders: Folders, name: string): string | undefined {
  if (!MEMBER_NAME.test(name)) throw new Refusal("A member's name has 1 to 8 letters or digits.");
  const file = namesIn(membersFolder(folders)).find(
    (entry) => entry.replace(/\.txt$/i, '').toUpperCase() === name.toUpperCase(),
  );
  return file && join(membersFolder(folders), file);
}

/** The commands of a member. A character in column 72, with at most a sequence number after it, continues a line. */
export function readMember(path: string): MemberLine[] {
  let content: string;
  try {
    content = readText(path, MAX_MEMBER_BYTES);
  } catch (error) {
    throw error instanceof BadInput ? new Refusal(error.message) : error;
  }
  const lines: MemberLine[] = [];
  let continued: MemberLine | undefined;
  for (const [index, written] of content.split('\n').entries()) {
    const line = written
      .trimEnd()
      .replace(/^(.{72})\d{8}$/, '$1')
      .trimEnd();
    const continues = line.length === CONTINUATION_COLUMN;
    const text = `${continued?.text ?? ''} ${continues ? line.slice(0, -1) : line}`.trim();
    const joined = { number: continued?.number ?? index + 1, text, isContinued: continued !== undefined };
    continued = continues ? joined : undefined;
    if (!continues) lines.push(joined);
  }
  return continued ? [...lines, continued] : lines;
}
