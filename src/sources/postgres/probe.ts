import * as v from 'valibot';
import { codeOf } from '../../base/errors.ts';
import { causeOf, type ServerSession } from './connection/session.ts';
import type { SqlQuery } from './sql.ts';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 30_000;

export async function rowsOf<Row>(session: ServerSession, { sql, row }: SqlQuery<Row>): Promise<Row[]> {
  return v.parse(v.array(row), await session.query(sql));
}

/** The latest answer to one statement, or why there is none. Retries back off exponentially. */
export class Probe<Row> {
  rows: readonly Row[] | undefined;
  failure: { readonly message: string; readonly code: string | undefined } | undefined;
  /** When the answer came, on the monotonic clock. */
  takenMs = Number.NEGATIVE_INFINITY;
  reusedFromMs = Number.NEGATIVE_INFINITY;
  private retryMs = 0;

  /** `what` names the data in a message. */
  constructor(private readonly what: string) {}

  isDue(maxAgeMs: number, nowMs = performance.now()): boolean {
    return nowMs - this.reusedFromMs >= (this.failure ? this.retryMs : maxAgeMs);
  }

  expire(): void {
    this.reusedFromMs = Number.NEGATIVE_INFINITY;
  }

  clear(): void {
    this.rows = [];
    this.failure = undefined;
  }

  /** Never rejects. Resolves to whether there is a new answer. */
  async read(session: ServerSession, statement: () => SqlQuery<Row> | Row[]): Promise<boolean> {
    try {
      const query = statement();
      this.rows = Array.isArray(query) ? query : await rowsOf(session, query);
      this.failure = undefined;
      this.retryMs = 0;
    } catch (error) {
      this.rows = undefined;
      this.failure = { message: `Cannot read ${this.what}: ${causeOf(error)}.`, code: codeOf(error) };
      this.retryMs = Math.min(LAST_RETRY_MS, Math.max(FIRST_RETRY_MS, 2 * this.retryMs));
    }
    this.takenMs = performance.now();
    this.reusedFromMs = this.takenMs;
    return this.rows !== undefined;
  }
}
