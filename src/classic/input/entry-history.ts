import { parseInfoLine, parseStatement } from '../language/syntax.ts';
import type { SessionContext } from '../runtime/context.ts';

const MAX_ENTRIES = 100;
/** Where a secret may begin: after the password command, after a keyword for one, or in a URL. */
const SECRET = /(?<=PWD|PASSWORD\s*=|TOKEN\s*=|:\/\/(?=\S*@)).*/i;

/** Whether an entry names a command. One that names nothing may be a password typed in the wrong place. */
export function namesCommand(session: SessionContext, entry: string): boolean {
  const parse = entry.startsWith('/') ? parseInfoLine : parseStatement;
  return parse(entry, (name) => session.registry.find(name, session.system.kind)) !== undefined;
}

/** Earlier INFO-line entries. They are kept in memory only, and without anything that may be a secret. */
export class EntryHistory {
  private entries: string[] = [];
  /** How many entries back the INFO-line is, and what was on it before. */
  private depth = 0;
  private unsent = '';

  add(entry: string): void {
    const kept = entry.replace(SECRET, '').trim();
    if (kept) this.entries = [...this.entries.filter((other) => other !== kept), kept].slice(-MAX_ENTRIES);
  }

  rewind(): void {
    this.depth = 0;
  }

  /** The entry one further back (1) or forward (-1), or nothing at either end. */
  step(by: 1 | -1, current: string): string | undefined {
    const depth = this.depth + by;
    if (depth < 0 || depth > this.entries.length) return undefined;
    if (this.depth === 0) this.unsent = current.replace(SECRET, '');
    this.depth = depth;
    return depth === 0 ? this.unsent : this.entries.at(-depth);
  }
}
