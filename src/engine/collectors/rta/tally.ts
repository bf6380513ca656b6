import type { rtaRecent } from '../../../model/common/rta.ts';
import type { RowOf } from '../../../model/table.ts';
import type { Completion, CompletionBatch } from '../../../model/work.ts';
import { LatencyHistogram } from './latency-histogram.ts';

export type ResponseFigures = RowOf<typeof rtaRecent>;

const PERCENTILES = [50, 95, 99];

function seconds(micros: number): number {
  return Math.round(micros) / 1e6;
}

/** The totals of some finished transactions, in microseconds. */
export class ResponseSums {
  count = 0;
  failed = 0;
  private switched = 0;
  private input = 0;
  private switchInput = 0;
  private processing = 0;
  private output = 0;
  protected leastR0 = Number.POSITIVE_INFINITY;
  protected greatestR0 = 0;

  /** Completed and failed together. */
  get ended(): number {
    return this.count + this.failed;
  }

  get meanR0Seconds(): number {
    if (this.count === 0) return 0;
    return seconds((this.input + this.switchInput + this.processing) / this.count);
  }

  addCompletion({ switched, inputQueueMicros, processingMicros, outputQueueMicros }: Completion): void {
    const r0 = inputQueueMicros + processingMicros;
    this.count++;
    if (switched) {
      this.switched++;
      this.switchInput += inputQueueMicros;
    } else this.input += inputQueueMicros;
    this.processing += processingMicros;
    this.output += outputQueueMicros;
    if (r0 < this.leastR0) this.leastR0 = r0;
    if (r0 > this.greatestR0) this.greatestR0 = r0;
  }

  addBatch({ count, processingMicros }: CompletionBatch): void {
    this.count += count;
    this.processing += processingMicros;
  }

  addSums(other: ResponseSums): void {
    this.count += other.count;
    this.failed += other.failed;
    this.switched += other.switched;
    this.input += other.input;
    this.switchInput += other.switchInput;
    this.processing += other.processing;
    this.output += other.output;
    this.leastR0 = Math.min(this.leastR0, other.leastR0);
    this.greatestR0 = Math.max(this.greatestR0, other.greatestR0);
  }

  clear(): void {
    this.count = this.switched = this.input = this.switchInput = this.processing = this.output = this.greatestR0 = 0;
    this.failed = 0;
    this.leastR0 = Number.POSITIVE_INFINITY;
  }

  /**
   * Batches leave the least R0 unknown, and with it everything but their count and their processing time. The parts are
   * rounded before they are added, so that R0 and R1 are their exact sums.
   */
  figures(): ResponseFigures {
    const { count, failed, switched } = this;
    if (count === 0) return { count, failed };
    const processingTime = seconds(this.processing);
    const [queued = 0, processing = 0, output = 0] = [this.input + this.switchInput, this.processing, this.output].map(
      (total) => Math.round(total / count),
    );
    if (this.leastR0 === Number.POSITIVE_INFINITY)
      return { count, processingTime, processing: seconds(processing), r0: seconds(processing) };
    return {
      count,
      failed,
      switched,
      processingTime,
      inputQueue: count > switched ? seconds(this.input / (count - switched)) : null,
      programInputQueue: switched > 0 ? seconds(this.switchInput / switched) : null,
      processing: seconds(processing),
      outputQueue: seconds(output),
      r0: seconds(queued + processing),
      r1: seconds(queued + processing + output),
      r0max: seconds(this.greatestR0),
    };
  }
}

export class ResponseTally extends ResponseSums {
  private spread: LatencyHistogram | undefined;
  private shown: ResponseFigures | undefined;

  take(sums: ResponseSums, buckets: readonly number[]): void {
    this.addSums(sums);
    this.shown = undefined;
    if (buckets.length === 0) return;
    this.spread ??= new LatencyHistogram();
    this.spread.add(buckets);
  }

  override clear(): void {
    if (this.count > 0) this.spread?.clear();
    this.shown = undefined;
    super.clear();
  }

  override figures(): ResponseFigures {
    if (this.shown) return this.shown;
    const spread = this.count > 0 ? this.spread : undefined;
    const [r0p50, r0p95, r0p99] = spread?.percentiles(PERCENTILES, this.leastR0, this.greatestR0).map(seconds) ?? [];
    this.shown = Object.assign(super.figures(), spread && { r0p50, r0p95, r0p99 });
    return this.shown;
  }
}
