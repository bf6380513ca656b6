import { closeSync, constants, fchmodSync, fstatSync, mkdirSync, openSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { Refusal } from '../../base/errors.ts';
import { plainText } from '../../base/plain-text.ts';
import { causeOf } from '../../files/text-file.ts';
import { PRIVATE_FILE } from './private-file.ts';

const AUDIT_EVENTS = [
  'start',
  'stop',
  'logon',
  'logoff',
  'denied',
  'password',
  'action',
  'result',
  'refused',
  'command',
  'read',
  'security',
  'console',
] as const;

export interface AuditEntry {
  readonly event: (typeof AUDIT_EVENTS)[number];
  readonly user?: string | undefined;
  readonly session?: number | undefined;
  readonly peer?: string | undefined;
  readonly level?: number | undefined;
  readonly text: string;
}

export interface AuditRecord extends AuditEntry {
  readonly version: 1;
  readonly time: string;
}

/** A record is cut to this, which holds the arguments of any action that the monitor sends. */
const MAX_TEXT = 4096;
/** The limit per user, event and minute on records that a client can trigger at will. */
const MAX_REPEATS = 120;
const WINDOW_MS = 60_000;
const { O_APPEND, O_CREAT, O_NOFOLLOW, O_RDWR } = constants;

/** One JSON object a line. The file is opened for each record, so it can be rotated by renaming it. */
export class AuditLog {
  /** Called with each record, and any write error. */
  onRecord: (record: AuditRecord, failure?: string) => void = () => {};
  /** Why the last record was not written. */
  failure: string | undefined;
  private readonly repeats = new Map<string, { entry: AuditEntry; count: number }>();
  private readonly timer = setInterval(() => this.summarize(), WINDOW_MS).unref();

  constructor(readonly path: string) {}

  /** Throws `Refusal` if the write fails: the audited action must then not run. */
  noteOrRefuse(entry: AuditEntry): void {
    this.note(entry);
    if (this.failure !== undefined) throw new Refusal(this.failure);
  }

  note(entry: AuditEntry): void {
    const record: AuditRecord = {
      version: 1,
      time: new Date().toISOString(),
      ...entry,
      text: plainText(entry.text.slice(0, MAX_TEXT)),
    };
    try {
      this.append(`${JSON.stringify(record)}\n`);
      this.failure = undefined;
    } catch (error) {
      this.failure = `The audit log ${this.path} cannot be written: ${causeOf(error)}.`;
    }
    this.onRecord(record, this.failure);
  }

  /** Rate-limited, so that a client cannot fill the disk. */
  noteRateLimited(entry: AuditEntry): void {
    const key = `${entry.event} ${entry.user}`;
    const count = (this.repeats.get(key)?.count ?? 0) + 1;
    this.repeats.set(key, { entry, count });
    if (count <= MAX_REPEATS) this.note({ ...entry, text: entry.text.slice(0, 300) });
  }

  close(): void {
    clearInterval(this.timer);
    this.summarize();
  }

  private summarize(): void {
    for (const { entry, count } of this.repeats.values())
      if (count > MAX_REPEATS)
        this.note({
          event: entry.event,
          user: entry.user,
          text: `${count - MAX_REPEATS} more within a minute were not listed.`,
        });
    this.repeats.clear();
  }

  private append(line: string): void {
    mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
    const file = openSync(this.path, O_RDWR | O_APPEND | O_CREAT | O_NOFOLLOW, PRIVATE_FILE);
    try {
      const stats = fstatSync(file);
      if (stats.isFile() && stats.mode & 0o007) fchmodSync(file, PRIVATE_FILE);
      const last = Buffer.from('\n');
      if (stats.size > 0) readSync(file, last, 0, 1, stats.size - 1);
      // A record truncated by a full disk must not corrupt the next.
      const content = Buffer.from(last.toString() === '\n' ? line : `\n${line}`);
      if (writeSync(file, content) < content.length) throw new Error('the disk is full');
    } finally {
      closeSync(file);
    }
  }
}
