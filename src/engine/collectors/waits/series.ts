import { WINDOW_BUCKETS } from '../../../model/common/waits.ts';

/** An amount in each of the last buckets of time, and its total in the baseline. */
export class Series {
  /** The newest first. The first is under way. */
  readonly buckets: number[] = [0];
  usual = 0;
  /** What the baseline has left out while it is frozen. */
  private withheld = 0;

  add(amount: number): void {
    this.buckets[0] = (this.buckets[0] ?? 0) + amount;
  }

  /** The total of the bucket under way and of `whole` before it. */
  sum(whole: number): number {
    let total = 0;
    for (let index = Math.min(whole, this.buckets.length - 1); index >= 0; index--) total += this.buckets[index] ?? 0;
    return total;
  }

  /** Starts a new bucket. The one that leaves the latest window goes to the baseline, or is withheld from it. */
  advance(isFrozen: boolean, decay: number): void {
    const leaving = this.buckets[WINDOW_BUCKETS.latest] ?? 0;
    if (isFrozen) this.withheld += leaving;
    else this.usual = this.usual * decay + leaving;
    if (this.buckets.unshift(0) > WINDOW_BUCKETS.longTerm + 1) this.buckets.pop();
  }

  /** Ends a freeze. `wasNormal` says whether what was withheld belongs in the baseline after all. */
  thaw(wasNormal: boolean): void {
    if (wasNormal) this.usual += this.withheld;
    this.withheld = 0;
  }
}
