import { basename, join, resolve } from 'node:path';
import { BadInput, Refusal } from '../../base/errors.ts';
import type { CollectorFactory, EngineView } from '../../engine/engine.ts';
import type { Folders } from '../../files/folders.ts';
import { handle } from '../../model/action.ts';
import { recorderStatus, startRecording, stopRecording } from '../../model/common/recording.ts';
import { type Collector, can } from '../../model/source.ts';
import { provide } from '../../model/table.ts';
import type { Recorder, RecordingRequest } from '../../sources/recording/recorder.ts';
import { DEFAULT_INTERVAL_SECONDS, DEFAULT_KEEP_BYTES, DEFAULT_KEEP_SECONDS, type EngineOptions } from '../options.ts';

const PLAIN_NAME = /^\w[\w.-]{0,63}$/;

/** A shared engine's recordings always have limits, since nobody may be there to stop them. */
function retentionOf({ shared, keepFor, keepSize }: EngineOptions): RecordingRequest['retention'] {
  if (!shared && keepFor === undefined && keepSize === undefined) return undefined;
  const none = Number.MAX_SAFE_INTEGER;
  return {
    ageMs: (keepFor ?? (shared ? DEFAULT_KEEP_SECONDS : none / 1000)) * 1000,
    bytes: keepSize ?? (shared ? DEFAULT_KEEP_BYTES : none),
  };
}

function requestFromOptions(path: string, options: EngineOptions): RecordingRequest {
  const { overwrite, append, shared, recordInterval = DEFAULT_INTERVAL_SECONDS, maskLiterals = false } = options;
  return {
    path,
    ifExists: overwrite ? 'overwrite' : append ? 'append' : shared ? 'resume' : 'refuse',
    advice: 'Add --append to continue it, or --overwrite to replace it.',
    intervalMs: Math.round(recordInterval * 1000),
    masked: maskLiterals,
    retention: retentionOf(options),
  };
}

/** A plain name is a file in the engine's folder of recordings. Only a private engine's user may give a path. */
function pathFor(file: string | undefined, { shared }: EngineOptions, folders: Folders): string {
  const name = file ?? new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  if (PLAIN_NAME.test(name)) return join(folders.user, 'recordings', /\.ilr$/i.test(name) ? name : `${name}.ilr`);
  if (!shared && name !== basename(name) && !name.includes('\0')) return resolve(name);
  const form = 'a name of up to 64 letters, digits, dots, hyphens and underscores';
  throw new Refusal(
    shared ? `A shared engine records only in its own folder: give ${form}.` : `Give a path, or ${form}.`,
  );
}

function recorderOn(engine: EngineView, options: EngineOptions, folders: Folders, Loaded?: typeof Recorder): Collector {
  let recorder: Recorder | undefined;
  const onProblem = (problem: string): void => {
    if (options.shared) console.error(`infoline: ${problem} Recording resumes when it can.`);
  };
  const beginFromOptions = (): void => {
    if (Loaded && options.record !== undefined)
      recorder ??= new Loaded(engine, requestFromOptions(options.record, options), onProblem);
  };
  const stop = (): void => {
    recorder?.stop();
    recorder = undefined;
  };
  const start = handle(startRecording, async ({ file, intervalSeconds, append, mask }) => {
    const { Recorder } = await import('../../sources/recording/recorder.ts');
    if (recorder) throw new Refusal(`The engine is already recording in ${recorder.request.path}.`);
    const defaults = requestFromOptions(pathFor(file, options, folders), options);
    const request: RecordingRequest = {
      ...defaults,
      ifExists: append ? 'append' : 'refuse',
      advice: 'Add APPEND to continue it, or give another name.',
      intervalMs: intervalSeconds === undefined ? defaults.intervalMs : Math.round(intervalSeconds * 1000),
      masked: defaults.masked || mask === true,
    };
    try {
      recorder = new Recorder(engine, request, onProblem);
    } catch (error) {
      throw error instanceof BadInput ? new Refusal(error.message) : error;
    }
    await recorder.sampleNow();
    return [`Recording in ${request.path}, every ${request.intervalMs / 1000} seconds.`];
  });
  const end = handle(stopRecording, async () => {
    await recorder?.sampleNow();
    if (!recorder) throw new Refusal('The engine is not recording.');
    const { problem } = recorder.status();
    const summary = recorder.summary();
    stop();
    return [summary, ...(problem ? [problem] : [])];
  });
  return {
    tables: [provide(recorderStatus, () => [recorder?.status() ?? { state: 'OFF' }])],
    actions: [start, end],
    begin() {
      // With the warm-up in the recording, --at means the same instant in a replay as on the simulator.
      if (!can(engine.source, 'virtualClock') || options.at !== undefined) return;
      beginFromOptions();
      recorder?.sample();
    },
    async ready() {
      beginFromOptions();
      if (can(engine.source, 'virtualClock')) recorder?.sample();
      else await recorder?.sampleNow();
      recorder?.opensHere();
    },
    close: stop,
  };
}

/** The recorder. Its code, and SQLite, are loaded only when there is something to record. */
export async function recorderFor(options: EngineOptions, folders: Folders): Promise<CollectorFactory> {
  const loaded = options.record === undefined ? undefined : await import('../../sources/recording/recorder.ts');
  return (engine) =>
    can(engine.source, 'seekable') ? undefined : recorderOn(engine, options, folders, loaded?.Recorder);
}
