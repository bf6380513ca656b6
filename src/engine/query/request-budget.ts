import { Refusal } from '../../base/errors.ts';
import type { Row } from '../../model/field.ts';

/** One unit is about one comparison of one row. */
const MAX_WORK = 10_000_000;
const MAX_BYTES = 16 * 1024 * 1024;
const NUMBER_BYTES = 12;
const PUNCTUATION_BYTES = 4;

/** Limits the work and the answer size of one request, so that it cannot block other users. */
export class RequestBudget {
  private work = 0;
  private bytes = 0;

  /** Call it before doing the work. */
  spend(units: number): void {
    this.work += units;
    if (this.work > MAX_WORK) throw new Refusal('The request exceeds the work limit. Read less at a time.');
  }

  deliver(row: Row): Row {
    for (const id in row) {
      const value = row[id];
      this.bytes += id.length + PUNCTUATION_BYTES + (typeof value === 'string' ? value.length : NUMBER_BYTES);
    }
    if (this.bytes > MAX_BYTES) throw new Refusal('The answer would be larger than 16 MiB. Read fewer rows.');
    return row;
  }
}
