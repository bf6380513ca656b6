import fc from 'fast-check';
import { build } from 'hdr-histogram-js';
import { expect, test } from 'vitest';
import { LatencyHistogram } from '../../../src/engine/collectors/rta/latency-histogram.ts';

test("a time goes to the bucket that the histogram's library would choose", () => {
  const library = build({ highestTrackableValue: 86_400e6, numberOfSignificantValueDigits: 2 });
  const edges = Array.from({ length: 36 }, (_, power) => [[2 ** power - 1], [2 ** power]]).flat();
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 33 }), (micros) => {
      expect(LatencyHistogram.bucketOf(micros)).toBe(library.countsArrayIndex(micros));
    }),
    { seed: 1, numRuns: 1000, examples: edges },
  );
});

test('a percentile is within 1% of the time that has its rank', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 0, max: 2 ** 33 }), { minLength: 1, maxLength: 300, size: 'max' }),
      (times) => {
        const sorted = times.toSorted((a, b) => a - b);
        const spread = new LatencyHistogram();
        spread.add(times.map(LatencyHistogram.bucketOf));
        const percents = [50, 95, 99];
        for (const [index, found] of spread.percentiles(percents, sorted[0], sorted.at(-1)).entries()) {
          const exact = sorted[Math.ceil((percents[index] * times.length) / 100) - 1];
          expect(Math.abs(found - exact)).toBeLessThanOrEqual(exact / 100);
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
