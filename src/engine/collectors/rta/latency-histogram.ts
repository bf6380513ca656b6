// This one file of the package loads in a few milliseconds. Its index takes ten times as long.
import loaded from 'hdr-histogram-js/dist/Int32Histogram.js';

/** Node and the bundler give a CommonJS file's exports as its default, and the test runner unwraps them. */
function unwrapped<Export extends object>(module: Export | { default: Export }): Export {
  return 'default' in module ? module.default : module;
}

const Histogram = unwrapped(loaded);

/** Longer times are clamped to this. */
const LONGEST_MICROS = 86_400e6;
const SIGNIFICANT_DIGITS = 2;
/** The leading bits of a time that its bucket keeps, for those digits. */
const BITS_KEPT = 8;

/** A histogram of times in microseconds, accurate to 1%. All instances have the same buckets. */
export class LatencyHistogram {
  private static scale: LatencyHistogram | undefined;
  private readonly histogram = new Histogram(1, LONGEST_MICROS, SIGNIFICANT_DIGITS);

  /** Finding the bucket is most of the cost of recording, so it is done once for all histograms. */
  static bucketOf(micros: number): number {
    // The library's own way to the same index takes a logarithm and a power.
    if (micros >= 0 && micros < 2 ** 31) {
      const shift = Math.max(0, 32 - BITS_KEPT - Math.clz32(micros));
      return (shift << (BITS_KEPT - 1)) + (micros >>> shift);
    }
    LatencyHistogram.scale ??= new LatencyHistogram();
    return LatencyHistogram.scale.histogram.countsArrayIndex(Math.min(LONGEST_MICROS, Math.max(0, micros)));
  }

  add(buckets: readonly number[]): void {
    const { histogram } = this;
    for (const bucket of buckets) histogram.incrementCountAtIndex(bucket);
    histogram.addToTotalCount(buckets.length);
  }

  clear(): void {
    this.histogram.reset();
  }

  /** Rising percentiles in one pass. They are kept between the least and the greatest time, which are known exactly. */
  percentiles(percents: readonly number[], least: number, greatest: number): number[] {
    const { histogram } = this;
    // From the top, because short times span far more buckets than long ones.
    let bucket = LatencyHistogram.bucketOf(greatest) + 1;
    let below = histogram.totalCount;
    const falling = percents.toReversed().map((percent) => {
      const rank = Math.ceil((percent * histogram.totalCount) / 100);
      while (below >= rank && bucket > 0) below -= histogram.getCountAtIndex(--bucket);
      return Math.min(greatest, Math.max(least, histogram.medianEquivalentValue(histogram.valueFromIndex(bucket))));
    });
    return falling.reverse();
  }
}
