import { MAX_ZONE_CHANGES, type ZoneChange } from '../../base/time-zone.ts';
import type { Sample } from './format.ts';
import type { RecordingReader } from './reader.ts';

/** No time zone changes its offset and changes it back within this time, so the samples in between need not be read. */
const PROBE_MS = 6 * 3_600_000;

/** Finds where the recorded system's offset from UTC changed. It resumes where it last stopped. */
export class ZoneChangeFinder {
  private readonly found: ZoneChange[] = [];

  constructor(
    private readonly reader: RecordingReader,
    private reached: Sample,
  ) {}

  changesUpTo(last: Sample): ZoneChange[] {
    while (this.reached.position < last.position) {
      const { position, zone } = this.reached;
      const probed = this.reader.atOrBefore(position + PROBE_MS);
      const next = probed && probed.position > position ? probed : this.reader.after(position);
      if (!next) break;
      this.reached = next.zone === zone ? next : this.firstInOtherZone(this.reached, next);
      if (this.reached.zone !== zone)
        this.found.push({ timeMs: this.reached.time, beforeMinutes: zone, afterMinutes: this.reached.zone });
    }
    return this.found.slice(-MAX_ZONE_CHANGES).sort((a, b) => a.timeMs - b.timeMs);
  }

  private firstInOtherZone(before: Sample, after: Sample): Sample {
    let first = after;
    for (let low = before.position; first.position - low > 1; ) {
      const middle = Math.floor((low + first.position) / 2);
      const sample = this.reader.atOrBefore(middle) ?? before;
      if (sample.zone === before.zone) low = middle;
      else first = sample;
    }
    return first;
  }
}
