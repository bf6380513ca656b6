import { plainText } from '../../base/plain-text.ts';
import type { AuditRecord } from '../../engine/access/audit-log.ts';
import type { Folders } from '../../files/folders.ts';
import { NO_SERVER } from '../../model/source.ts';
import {
  type EngineListener,
  type ServeOptions,
  type SharedEngine,
  startSharedEngine,
} from '../engines/shared-engine.ts';
import { EXIT } from '../process/exit-status.ts';
import { interruption, STOP_SIGNALS } from '../process/interruption.ts';
import { showsLiveViews } from '../process/live-output.ts';
import { outputIsWhole } from '../process/standard-output.ts';
import { withUsableSite } from '../site/site-folder.ts';
import type { ServeStatus } from './serve-status.ink.tsx';

const REDRAW_MS = 1000;
const RECENT_LINES = 20;
/** Lines are dropped if the log's reader stalls, to bound memory. The audit log has them all. */
const MAX_UNWRITTEN_BYTES = 1024 * 1024;

function lineOf({ event, user, peer, text }: AuditRecord): string {
  return [event, user, peer, text].filter((part) => part !== undefined).join(' ');
}

function titleOf({ engine: { source } }: SharedEngine): string {
  return plainText(`infoline engine: ${source.systems.map(({ id }) => id).join(', ')} (${source.kind})`);
}

function warningOf({ engine, audit, access, addresses, emulatorAddresses }: SharedEngine): string | undefined {
  if (audit.failure !== undefined) return audit.failure;
  if (engine.source.status().marks.includes(NO_SERVER)) return 'The server cannot be reached. Trying again.';
  const needsTokens = emulatorAddresses.length > 0 || addresses.some((address) => /^wss?:/.test(address));
  return needsTokens && access.tokens.isEmpty()
    ? 'There are no tokens yet. Make one with: infoline token add NAME --level 0'
    : undefined;
}

function statusOf(shared: SharedEngine, recent: readonly string[]): ServeStatus {
  const { access, addresses } = shared;
  return {
    title: titleOf(shared),
    addresses,
    upSeconds: process.uptime(),
    requests: access.requests,
    maxUsers: access.maxUsers,
    users: [...access.sessions.values()].map(({ id, user, level, client, updatedMs }) => ({
      id,
      user,
      level,
      peer: client.peer,
      idleSeconds: Math.max(0, Date.now() - updatedMs) / 1000,
    })),
    warning: warningOf(shared),
    recent,
  };
}

async function showLive(shared: SharedEngine, recent: readonly string[]): Promise<() => void> {
  const { showStatus } = await import('./serve-status.ink.tsx');
  const view = showStatus(statusOf(shared, recent));
  const timer = setInterval(() => view.update(statusOf(shared, recent)), REDRAW_MS);
  return () => {
    clearInterval(timer);
    view.update(statusOf(shared, recent));
    view.close();
  };
}

/** Without a terminal, a warning is a line of the log when it begins, and another when it ends. */
function logWarnings(shared: SharedEngine, say: (text: string) => void): () => void {
  let logged: string | undefined;
  const check = (): void => {
    const warning = warningOf(shared);
    if (warning !== logged) say(warning ?? `Cleared: ${logged?.split('. ')[0]}.`);
    logged = warning;
  };
  check();
  const timer = setInterval(check, REDRAW_MS);
  return () => clearInterval(timer);
}

/** A shared engine, until a signal ends it. */
export async function serve(options: ServeOptions, folders: Folders): Promise<number> {
  const signalled = interruption();
  let recent: string[] | undefined;
  const say = (text: string): void => {
    const now = new Date();
    if (recent) {
      if (recent.push(`${now.toTimeString().slice(0, 8)} ${plainText(text)}`) > RECENT_LINES) recent.shift();
    } else if (process.stdout.writableLength < MAX_UNWRITTEN_BYTES)
      process.stdout.write(`${now.toISOString()} ${plainText(text)}\n`);
  };
  const observer: EngineListener = {
    say,
    record(record, error) {
      if (record.event !== 'start') say(error === undefined ? lineOf(record) : `${lineOf(record)} (${error})`);
    },
  };
  const usable = withUsableSite(folders);
  const shared = await startSharedEngine(options, usable, observer);
  let hide: (() => void) | undefined;
  try {
    say(`Site folder ${usable.site}, audit log ${shared.audit.path}`);
    const forEmulators = shared.emulatorAddresses.map((address) => `Listening for 3270 emulators: c3270 ${address}`);
    if (showsLiveViews(process.stdout)) {
      recent = [];
      for (const line of forEmulators) say(line);
      // Ink ends the process on a signal that nobody else listens for, before the users have been told.
      for (const signal of STOP_SIGNALS) process.on(signal, () => {});
      hide = await showLive(shared, recent);
    } else {
      const listening = shared.addresses.map((address) => `Listening. To connect: infoline --connect ${address}`);
      say(titleOf(shared));
      hide = logWarnings(shared, say);
      for (const line of [...listening, ...forEmulators]) say(line);
      // Only at the start: a log that fails later is no reason to drop the users.
      if (!(await Promise.race([outputIsWhole(), signalled.then(() => true)]))) return EXIT.failed;
    }
    await signalled;
    return EXIT.done;
  } finally {
    await shared.close().finally(hide);
  }
}
