import { SourceFailure, Unavailable } from '../../base/errors.ts';
import { plural } from '../../base/plural.ts';
import type { recorderStatus } from '../../model/common/recording.ts';
import type { Row } from '../../model/field.ts';
import { sampleEvery, sampleOnce } from '../../model/sampling.ts';
import type { Description } from '../../model/service.ts';
import type { Source } from '../../model/source.ts';
import { maskMessage, maskRows } from '../../model/sql/literals.ts';
import { isRecorded, type Provider, type RowOf, type Table, withDerived } from '../../model/table.ts';
import type { RecordingDestination } from './destination.ts';
import { MIN_SAMPLES_KEPT, type Retention } from './pruning.ts';
import { RecordingWriter } from './writer.ts';

/** What the recorder needs of an engine. */
interface Recordable {
  readonly source: Source;
  readonly providers: ReadonlyMap<string, Provider>;
  describe(): Description;
  snapshot(): { rows(table: string): readonly Row[] };
}

export interface RecordingRequest extends RecordingDestination {
  readonly intervalMs: number;
  readonly masked: boolean;
  readonly retention?: Retention | undefined;
}

/** Samples every table that an engine offers, from when it is made until it is stopped. */
export class Recorder {
  private readonly writer: RecordingWriter;
  private readonly tables: readonly Table[];
  private readonly stopSampling: () => void;
  private samples = 0;
  private failedSamples = 0;
  private problem: string | undefined;

  constructor(
    private readonly engine: Recordable,
    readonly request: RecordingRequest,
    /** Called when samples begin to fail. */
    private readonly onProblem: (problem: string) => void,
  ) {
    const { intervalMs, masked, retention } = request;
    const { source, systems, actions } = engine.describe();
    const tables = [...engine.providers.values()].filter(isRecorded).map(({ table }) => table);
    const run = {
      source,
      systems: [...systems],
      actions: [...actions],
      intervalMs,
      masked,
      rolling: !!retention,
      tables,
    };
    this.tables = tables;
    this.writer = new RecordingWriter(request, run, retention);
    this.stopSampling = sampleEvery(
      engine.source,
      intervalMs,
      () => this.names(),
      () => this.sample(),
    );
  }

  status(): RowOf<typeof recorderStatus> {
    const { samples, problem } = this;
    const { path: file, intervalMs, masked } = this.request;
    const state = problem === undefined ? 'RECORDING' : 'FAILING';
    const size = this.writer.usedBytes;
    return { state, file, interval: intervalMs / 1000, samples, size, masked, problem };
  }

  /** What was recorded, and how much of it the file still has. */
  summary(): string {
    const { samples, failedSamples, writer } = this;
    const { path, retention } = this.request;
    const { kept, dropped } = writer.sampleCounts;
    const megabytes = (bytes: number): string => `${Number((bytes / 1e6).toFixed(2))} MB`;
    return [
      `Recorded ${plural(samples, 'sample')} in ${path}.`,
      dropped > 0 && `The file keeps the newest ${kept}; its limit of size or age dropped the oldest ${dropped}.`,
      retention &&
        writer.usedBytes > retention.bytes &&
        `It takes ${megabytes(writer.usedBytes)}, over the limit of ${megabytes(retention.bytes)}, because at least the newest ${MIN_SAMPLES_KEPT} samples stay.`,
      writer.overrunLogs.size > 0 &&
        `Entries of ${[...writer.overrunLogs].join(', ')} are missing: more came between two samples than the engine holds. Use a shorter interval.`,
      failedSamples > 0 && `${plural(failedSamples, 'sample')} could not be written.`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  /** Takes a sample of the tables as they are. One that cannot be written is left out, and the next is tried. */
  sample(): void {
    const { engine, request } = this;
    const snapshot = engine.snapshot();
    const masked = (table: Table, rows: readonly Row[]): readonly Row[] => {
      if (!request.masked) return rows;
      const mask = engine.providers.get(table.name)?.mask;
      return mask ? rows.map((row) => mask(row, engine.providers)) : maskRows(table, rows);
    };
    // The reason that a table is missing is stored too, and a server's error may quote a value.
    const read = (rows: () => readonly Row[]): readonly Row[] => {
      try {
        return rows();
      } catch (error) {
        throw request.masked && error instanceof Unavailable ? new Unavailable(maskMessage(error.message)) : error;
      }
    };
    try {
      const stored = this.writer.append({
        status: engine.source.status(),
        rows: (table) =>
          masked(
            table,
            read(() => snapshot.rows(table.name)),
          ),
        entries: (table) => read(() => engine.providers.get(table.name)?.rows() ?? []),
        finish: (table, entries) => masked(table, withDerived(table, entries)),
      });
      if (stored) this.samples++;
      this.problem = undefined;
    } catch (error) {
      if (!(error instanceof SourceFailure)) throw error;
      if (this.problem === undefined) this.onProblem(error.message);
      this.problem = error.message;
      this.failedSamples++;
    }
  }

  /** Brings the source up to date and takes a sample, unless the source is down. */
  sampleNow(): Promise<void> {
    return sampleOnce(this.engine.source, this.names(), () => this.sample());
  }

  opensHere(): void {
    this.writer.opensHere();
  }

  stop(): void {
    this.stopSampling();
    this.writer.close();
  }

  private names(): string[] {
    return this.tables.map(({ name }) => name);
  }
}
