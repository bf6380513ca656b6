import { lstatSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../base/errors.ts';
import { type Folders, namesIn } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import { MEGABYTE } from '../options.ts';

export const MAX_USER_FILES = 500;
const OWNER_ONLY = 0o700;
/** How long a count of the folder is trusted, with what has been written since added to it. */
const RECOUNT_MS = 1000;

interface Usage {
  bytes: number;
  files: number;
}

function addUsage(folder: string, usage: Usage): Usage {
  for (const name of namesIn(folder)) {
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (stats?.isDirectory()) addUsage(join(folder, name), usage);
    else Object.assign(usage, { bytes: usage.bytes + (stats?.size ?? 0), files: usage.files + 1 });
  }
  return usage;
}

/** The screen spaces, profiles and logs of a user who has no account on the server. */
export class UserFolder {
  /** With this folder in place of the server's own. */
  readonly folders: Folders;
  private usage: Usage = { bytes: 0, files: 0 };
  private countedMs = Number.NEGATIVE_INFINITY;

  /** `name` is that of a token, which has no slash and does not begin with a dot. */
  constructor(
    server: Folders,
    name: string,
    private readonly maxBytes: number,
  ) {
    const user = join(server.user, 'users', name.toLowerCase());
    this.folders = { ...server, user };
    try {
      mkdirSync(user, { recursive: true, mode: OWNER_ONLY });
    } catch (error) {
      throw new Refusal(`Your folder ${user} was not made: ${causeOf(error)}.`);
    }
  }

  checkRoom(bytes: number, newFiles: number): void {
    const { maxBytes } = this;
    const fits = ({ usage } = this): boolean =>
      usage.bytes + bytes <= maxBytes && (newFiles === 0 || usage.files + newFiles <= MAX_USER_FILES);
    if (!fits() || performance.now() - this.countedMs > RECOUNT_MS) {
      this.usage = addUsage(this.folders.user, { bytes: 0, files: 0 });
      this.countedMs = performance.now();
    }
    if (!fits())
      throw new Refusal(
        `Your folder is at its limit of ${MAX_USER_FILES} files or ${maxBytes / MEGABYTE} MB. Delete screen spaces, or have old logs deleted.`,
      );
    this.usage = { bytes: this.usage.bytes + bytes, files: this.usage.files + newFiles };
  }
}
