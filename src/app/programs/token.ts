import { BadInput, Refusal } from '../../base/errors.ts';
import { plainText } from '../../base/plain-text.ts';
import { Tokens } from '../../engine/access/tokens.ts';
import type { Folders } from '../../files/folders.ts';
import { readBytes } from '../../files/text-file.ts';
import type { SecurityLevel } from '../../model/action.ts';
import { EXIT } from '../process/exit-status.ts';
import { askPassword } from '../process/password-prompt.ts';
import { isClosedPipe } from '../process/standard-output.ts';
import { withUsableSite } from '../site/site-folder.ts';

const STANDARD_INPUT = 0;
const MAX_INPUT_BYTES = 1024;

function tokensOf(folders: Folders): Tokens {
  return new Tokens(withUsableSite(folders).site);
}

export async function addToken(name: string, level: SecurityLevel, folders: Folders): Promise<number> {
  const tokens = tokensOf(folders);
  let token: string;
  try {
    token = tokens.add(name, level);
  } catch (error) {
    throw error instanceof Refusal
      ? new Refusal(`${error.message} Run this as the engine's owner, with the engine's INFOLINE_SITE.`)
      : error;
  }
  const failure = await new Promise((resolve) => process.stdout.write(`${token}\n`, resolve));
  if (!failure) return EXIT.done;
  // A token is shown only once, so nobody could ever use this one.
  tokens.remove(name);
  if (isClosedPipe(failure))
    throw new Refusal('The token is not kept: the reader of standard output has closed the pipe.');
  return EXIT.failed;
}

async function newPassword(name: string): Promise<string> {
  if (!process.stdin.isTTY)
    return readBytes(STANDARD_INPUT, MAX_INPUT_BYTES, 'standard input')
      .toString()
      .replace(/^\ufeff|\r?\n$/g, '');
  const password = await askPassword(`New password for ${name}: `);
  if (password === undefined) throw new BadInput('No password was given.');
  if (password !== (await askPassword('Again: '))) throw new BadInput('The passwords differ. Nothing was changed.');
  return password;
}

export async function setPassword(name: string, folders: Folders): Promise<number> {
  const tokens = tokensOf(folders);
  await tokens.setPassword(name, await newPassword(tokens.existing(name).name));
  console.log(`The password of ${name} is set.`);
  return EXIT.done;
}

export function removeToken(name: string, folders: Folders): number {
  tokensOf(folders).remove(name);
  console.log(`The token of ${name} is removed.`);
  return EXIT.done;
}

export function listTokens(folders: Folders): number {
  const tokens = tokensOf(folders);
  const names = tokens.names();
  const width = Math.max('NAME'.length, ...names.map(({ length }) => length));
  let status: number = EXIT.done;
  console.log(
    names.length === 0 ? `There are no tokens in ${tokens.folder}.` : `${'NAME'.padEnd(width)}  LEVEL  CREATED`,
  );
  for (const name of names) {
    try {
      const holder = tokens.holder(name);
      if (holder)
        console.log(plainText(`${holder.name.padEnd(width)}  ${String(holder.level).padStart(5)}  ${holder.created}`));
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      console.error(`infoline: ${error.message}`);
      status = EXIT.badInput;
    }
  }
  return status;
}
