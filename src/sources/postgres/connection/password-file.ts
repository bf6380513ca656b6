import { accessSync, constants, statSync } from 'node:fs';
import { SourceFailure } from '../../../base/errors.ts';
import { readText } from '../../../files/text-file.ts';

const MAX_BYTES = 1 << 20;
const FIELD = '((?:[^:\\\\]|\\\\.)*)';
const LINE = new RegExp(`^${Array(4).fill(FIELD).join(':')}:((?:[^:\\\\]|\\\\.?)*)`);

export interface Password {
  readonly text: string;
  /** Where it was found, if the user did not give it. */
  readonly origin?: string;
}

/** The server asks for a password, and none is known. */
export class PasswordRequired extends SourceFailure {
  constructor(
    message: string,
    readonly user: string,
  ) {
    super(message);
  }
}

function isReadableFile(file: string): boolean {
  try {
    accessSync(file, constants.R_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function unescaped(field: string): string {
  return field.replace(/\\(.)/g, '$1');
}

/** The password on the first line of a .pgpass file that matches. Throws `PasswordRequired` if there is none. */
export function passwordIn(
  file: string,
  login: { hosts: readonly string[]; port: number; database: string; user: string },
): Password {
  const { user } = login;
  const missing = new PasswordRequired(`it wants a password for ${user}: put one in ${file} or PGPASSWORD`, user);
  if (!isReadableFile(file)) throw missing;
  if (process.platform !== 'win32' && statSync(file).mode & 0o077)
    throw new PasswordRequired(
      `it wants a password, and ${file} is not used because others can read it: chmod 600 it`,
      user,
    );
  const wanted = [login.hosts, [String(login.port)], [login.database], [login.user]];
  for (const [index, line] of readText(file, MAX_BYTES).split('\n').entries()) {
    const fields = LINE.exec(line)?.slice(1) ?? [];
    const matches = (names: readonly string[], at: number): boolean =>
      fields[at] === '*' || names.includes(unescaped(fields[at] ?? ''));
    if (fields.length === 0 || !wanted.every(matches)) continue;
    if (!fields[4]) break;
    const blank = /\s$/.test(fields[4]) ? ', where the blank at its end counts' : '';
    return { text: unescaped(fields[4]), origin: `${file}:${index + 1}${blank}` };
  }
  throw missing;
}
