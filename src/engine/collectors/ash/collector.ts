import { messageOf, Unavailable } from '../../../base/errors.ts';
import { type ActiveSession, ashRecords, type SessionFeed } from '../../../model/common/ash.ts';
import { type Collector, can, type Source } from '../../../model/source.ts';
import { answersFrom, type SampledSystem } from './answers.ts';
import type { SampleFile } from './file.ts';
import { RecordLog, ReplayedSamples, sealedRecords } from './records.ts';
import { SampleStore } from './store.ts';

const SAMPLE_INTERVAL_MS = 1000;
const SAVE_INTERVAL_MS = 10_000;
const DAYS_ON_DISK = 30;

function chosen<Value>(byKind: ReadonlyMap<string, Value>, kind: string | undefined): Value | undefined {
  return kind === undefined ? byKind.values().next().value : byKind.get(kind);
}

class SessionSampler implements SampledSystem {
  readonly store: SampleStore;
  failure: string | undefined;
  private pending: Promise<void> | undefined;

  constructor(
    private readonly feed: SessionFeed,
    private readonly file: SampleFile | undefined,
  ) {
    this.store = new SampleStore(file ? DAYS_ON_DISK : 1);
    file?.load(feed.system, this.store);
  }

  get storageProblem(): string | undefined {
    return this.file?.problem;
  }

  /** A second that falls due while a slow server is still answering is not sampled. */
  sample(timeMs: number): Promise<void> | undefined {
    if (this.pending) return this.pending;
    const second = Math.floor(timeMs / 1000);
    const add = (sessions: readonly ActiveSession[]): void => {
      const isBehind = second < this.store.end - 1;
      this.failure = isBehind ? 'The clock was set back. Sampling resumes when it passes the last sample.' : undefined;
      this.store.add(second, sessions);
    };
    const fail = (error: unknown): void => {
      this.failure = messageOf(error);
    };
    const done = (): void => {
      this.pending = undefined;
    };
    try {
      const sessions = this.feed.sample();
      if (sessions instanceof Promise) this.pending = sessions.then(add).catch(fail).finally(done);
      else add(sessions);
    } catch (error) {
      fail(error);
    }
    return this.pending;
  }

  save(): void {
    this.file?.save(this.feed.system, this.store);
  }
}

/** Active session history. With a file, it lasts across restarts. */
export function ashCollector(source: Source, file?: SampleFile): Collector {
  const { clock, sessions = [] } = source;
  const samplers = new Map(sessions.map((feed) => [feed.system, new SessionSampler(feed, file)]));
  const log = new RecordLog();
  const isSimulated = can(source, 'virtualClock');
  let stop = (): void => {};
  let saveTimer: NodeJS.Timeout | undefined;
  const save = (): void => {
    for (const sampler of samplers.values()) sampler.save();
  };
  const systemOf = (kind: string | undefined): SampledSystem => {
    const sampler = chosen(samplers, kind);
    if (sampler) return sampler;
    throw new Unavailable('The sessions of this system are not sampled.');
  };
  return {
    tables: [sealedRecords(() => log.rows(samplers)), ...answersFrom(systemOf, () => clock.now())],
    actions: [],
    begin() {
      // A simulation starts again at the same time of day, so the samples of earlier runs are put before it.
      if (isSimulated) for (const { store } of samplers.values()) store.moveBefore(Math.floor(clock.now() / 1000));
      stop = clock.every(SAMPLE_INTERVAL_MS, () => {
        for (const sampler of samplers.values()) void sampler.sample(clock.now());
      });
      saveTimer = file && setInterval(save, SAVE_INTERVAL_MS).unref();
    },
    async ready() {
      if (!isSimulated) await Promise.all([...samplers.values()].map((sampler) => sampler.sample(clock.now())));
    },
    close() {
      stop();
      clearInterval(saveTimer);
      save();
      file?.close();
    },
  };
}

/** Session history in a replay, from the recorded engine's samples. */
export function replayedAsh({ tables, clock }: Source): Collector {
  const records = tables.find(({ table }) => table.name === ashRecords.name);
  const samples = new ReplayedSamples();
  let latest: { readonly timeMs: number; readonly stores: ReadonlyMap<string, SampleStore> } | undefined;
  const systemOf = (kind: string | undefined): SampledSystem => {
    if (!records) throw new Unavailable('This recording has no session history: the engine that made it kept none.');
    const timeMs = clock.now();
    // The questions of one screen share one reading of the file.
    if (latest?.timeMs !== timeMs) {
      latest = { timeMs, stores: samples.storesFor(records.rows()) };
      queueMicrotask(() => {
        latest = undefined;
      });
    }
    return { store: chosen(latest.stores, kind) ?? new SampleStore(1) };
  };
  const sealed = records ? [sealedRecords(() => records.rows())] : [];
  return { tables: [...sealed, ...answersFrom(systemOf, () => clock.now())], actions: [] };
}
