import { orNone } from '../../base/errors.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { MAX_POINTS } from '../../model/common/past-values.ts';
import { type SeriesPoint, type SeriesQuestion, valuesOf } from '../../model/common/series.ts';
import type { Sample } from './format.ts';
import type { Player } from './player.ts';
import type { RecordingReader } from './reader.ts';

const CACHED_VALUES = 200_000;

/** The values that a field had up to the replay position. */
export class RecordedPast {
  private readonly cache = new LruCache<string, Map<string, number>>(CACHED_VALUES, ({ size }) => size + 4);

  constructor(
    private readonly reader: RecordingReader,
    private readonly player: Player,
  ) {}

  moments(question: SeriesQuestion): SeriesPoint[] {
    const { sample, gap, position, first } = this.player;
    const now = gap ? position : sample.position;
    const from = Math.max(first.position, now - question.spanMs);
    const gaps = this.reader.gaps(from, now);
    return this.samplesBetween(from, sample).map((each, index, all) => {
      const previous = all[index - 1]?.position ?? each.position;
      const ageMs = now - each.position;
      return {
        // Counted back from the time that is shown, so that times keep their order where the source started over.
        timeMs: this.player.timeMs - ageMs,
        ageMs,
        afterGap: gaps.some(({ resumed }) => resumed > previous && resumed <= each.position),
        values: this.valuesAt(each, question),
      };
    });
  }

  /** The steps fall on the same samples at every position, so that most of them are in the cache. */
  private samplesBetween(from: number, latest: Sample): Sample[] {
    const { intervalMs } = this.reader.runOf(latest);
    const stepMs =
      intervalMs * 2 ** Math.max(0, Math.ceil(Math.log2((latest.position - from) / intervalMs / MAX_POINTS || 1)));
    const samples: Sample[] = [];
    for (let at = from; at < latest.position; ) {
      const next = this.reader.after(Math.ceil(at / stepMs) * stepMs - 1);
      if (!next || next.position >= latest.position) break;
      samples.push(next);
      at = next.position + 1;
    }
    return latest.position < from ? [] : [...samples.slice(1 - MAX_POINTS), latest];
  }

  private valuesAt(sample: Sample, { table, field }: SeriesQuestion): Map<string, number> {
    return this.cache.get(`${sample.position} ${table.name} ${field}`, () => {
      const rows = orNone(() => this.reader.rows(sample, table.name, [...table.key, field]));
      return valuesOf(table, field, rows ?? []);
    });
  }
}
