import { Refusal } from '../../base/errors.ts';
import type { Row } from '../../model/field.ts';

/** One unit is about one comparison of one row. */
const MOST_WORK = 10_000_000;
const MOST_BYTES = 16 * 1024 * 1024;
const NUMBER_BYTES = 12;
const PUNCTUATION_BYTES = 4;

/** What one request may cost a shared engine, so that no request keeps the other users waiting for long. */
export class RequestBudget {
  private work = 0;
  private bytes = 0;

  /** Called before the work is done, so that it never is. */
  spend(units: number): void {
    this.work += units;
    if (this.work > MOST_WORK) throw new Refusal('The request asks for more work than one may. Read less at a time.');
  }

  deliver(row: Row): Row {
    for (const id in row) {
      const value = row[id];
      this.bytes += id.length + PUNCTUATION_BYTES + (typeof value === 'string' ? value.length : NUMBER_BYTES);
    }
    if (this.bytes > MOST_BYTES) throw new Refusal('The answer would be larger than 16 MiB. Read fewer rows.');
    return row;
  }
}
