import * as v from 'valibot';
import { codeOf } from '../../base/errors.ts';
import { causeOf, type ServerSession } from './connection/session.ts';
import type { SqlQuery } from './queries.ts';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 30_000;

export async function rowsOf<Row>(session: ServerSession, { sql, row }: SqlQuery<Row>): Promise<Row[]> {
  return v.parse(v.array(row), await session.query(sql));
}

/** The latest answer to one statement, or why there is none. One that keeps failing is tried less and less often. */
export class Probe<Row> {
  rows: readonly Row[] | undefined;
  failure: { readonly message: string; readonly code: string | undefined } | undefined;
  /** When the answer came, on the monotonic clock. */
  takenMs = Number.NEGATIVE_INFINITY;
  private retryMs = 0;

  /** `what` names the data in a message. */
  constructor(private readonly what: string) {}

  isDue(maxAgeMs: number): boolean {
    return performance.now() - this.takenMs >= (this.failure ? this.retryMs : maxAgeMs);
  }

  /** Makes the next update ask the server. */
  expire(): void {
    this.takenMs = Number.NEGATIVE_INFINITY;
  }

  /** Resolves to whether there is a new answer. */
  async update(session: ServerSession, maxAgeMs: number, statement: () => SqlQuery<Row>): Promise<boolean> {
    if (!this.isDue(maxAgeMs)) return false;
    try {
      this.rows = await rowsOf(session, statement());
      this.failure = undefined;
      this.retryMs = 0;
    } catch (error) {
      this.rows = undefined;
      this.failure = { message: `Cannot read ${this.what}: ${causeOf(error)}.`, code: codeOf(error) };
      this.retryMs = Math.min(LAST_RETRY_MS, Math.max(FIRST_RETRY_MS, 2 * this.retryMs));
    }
    this.takenMs = performance.now();
    return this.rows !== undefined;
  }
}
