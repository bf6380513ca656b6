import { statSync } from 'node:fs';
import { BadInput } from '../base/errors.ts';
import { readBytes, readText } from '../files/text-file.ts';
import { connectTo, type EngineLink } from './client.ts';

const HEARTBEAT_MS = 3000;
const MAX_TOKEN_BYTES = 1024;
export const MAX_PEM_BYTES = 1024 * 1024;

export interface EngineAddress {
  readonly address: string;
  /** The file wins over the token. */
  readonly token?: string | undefined;
  readonly tokenFile?: string | undefined;
  readonly caFile?: string | undefined;
}

function tokenIn(file: string): string {
  // A token given in place of its file must not appear in a message.
  if (file.startsWith('il1.'))
    throw new BadInput('That is a token, where the name of a file that holds one is needed.');
  const token = readText(file, MAX_TOKEN_BYTES).trim();
  if (!/^\S+$/.test(token)) throw new BadInput(`${file}: it must hold one token and nothing else`);
  return token;
}

export function isOpenToOthers(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() === true && (stats.mode & 0o004) !== 0;
}

/** Makes one attempt to connect. A token's file is read each time, so a token can be replaced during a session. */
export function connectorFor(
  { address, token, tokenFile, caFile }: EngineAddress,
  greetingMs?: number,
): () => Promise<EngineLink> {
  let given = tokenFile === undefined ? token?.trim() || undefined : undefined;
  return async () => {
    // A pipe can be read only once.
    if (tokenFile !== undefined && (given === undefined || statSync(tokenFile, { throwIfNoEntry: false })?.isFile()))
      given = tokenIn(tokenFile);
    const ca = caFile === undefined || !/^wss:/i.test(address) ? undefined : readBytes(caFile, MAX_PEM_BYTES);
    return connectTo(address, { token: given, ca, heartbeatMs: HEARTBEAT_MS, greetingMs });
  };
}
