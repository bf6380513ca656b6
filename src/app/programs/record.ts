import { setTimeout as sleep, setImmediate as yieldToSignals } from 'node:timers/promises';
import { BadInput, SourceFailure } from '../../base/errors.ts';
import { plainText } from '../../base/plain-text.ts';
import type { Folders } from '../../files/folders.ts';
import { advanceClock } from '../../model/common/advance-clock.ts';
import { recorderStatus, stopRecording } from '../../model/common/recording.ts';
import { numberIn } from '../../model/field.ts';
import type { Service } from '../../model/service.ts';
import { startEngine } from '../engines/engine.ts';
import { owner } from '../engines/owner.ts';
import type { RecorderOptions } from '../options.ts';
import { EXIT } from '../process/exit-status.ts';
import { interruption } from '../process/interruption.ts';
import { showsLiveViews } from '../process/live-output.ts';
import type { SourceOptions } from '../sources/index.ts';
import type { RecordProgress } from './record-progress.ink.tsx';

interface RecordOptions extends SourceOptions, RecorderOptions {
  readonly for?: number;
  readonly interval: number;
}

const SIMULATED_SLICE_SECONDS = 15;
const REAL_SLICE_MS = 250;

async function progressOf(engine: Service): Promise<{ samples: number; bytes: number; timeMs: number }> {
  const { outcomes, status } = await engine.execute([{ read: { table: recorderStatus.name } }], owner());
  const [row = {}] = outcomes.flatMap((outcome) => ('rows' in outcome ? outcome.rows : []));
  if (typeof row.problem === 'string') throw new SourceFailure(`${row.problem} The samples up to then are in it.`);
  return { samples: numberIn(row, 'samples') ?? 0, bytes: numberIn(row, 'size') ?? 0, timeMs: status.timeMs };
}

/** Runs the source for this many seconds, or until a signal. */
async function recordFor(engine: Service, seconds: number, show: (progress: RecordProgress) => void): Promise<void> {
  const simulated = engine.describe().actions.includes(advanceClock.name);
  const { timeMs: startMs } = await progressOf(engine);
  let interrupted = false;
  void interruption().then(() => (interrupted = true));
  for (let done = 0; done < seconds - 0.001 && !interrupted; ) {
    const slice = Math.min(seconds - done, SIMULATED_SLICE_SECONDS);
    if (simulated) await engine.execute([{ act: advanceClock.name, args: { seconds: slice } }], owner());
    await (simulated ? yieldToSignals() : sleep(Math.min(REAL_SLICE_MS, slice * 1000)));
    const { timeMs, samples, bytes } = await progressOf(engine);
    done = (timeMs - startMs) / 1000;
    show({ done, seconds, samples, bytes });
  }
}

/** Records a source in a file. Resolves to the exit status. */
export async function record(file: string, options: RecordOptions, folders: Folders): Promise<number> {
  if (options.replay !== undefined) throw new BadInput('A replay cannot be recorded. To keep it, copy its file.');
  if (options.for === undefined && options.postgres === undefined)
    throw new BadInput('Say how much simulated time to record, as in --for 1h.');
  const engineOptions = { ...options, record: file, recordInterval: options.interval, speed: 0, batch: true };
  const engine = await startEngine(engineOptions, folders);
  try {
    const view = showsLiveViews(process.stderr)
      ? (await import('./record-progress.ink.tsx')).showProgress(file)
      : undefined;
    await recordFor(engine, options.for ?? Number.POSITIVE_INFINITY, (progress) => view?.update(progress)).finally(() =>
      view?.end(),
    );
    const { outcomes } = await engine.execute([{ act: stopRecording.name, args: {} }], owner());
    const [summary = '', problem] = outcomes.flatMap((outcome) => ('messages' in outcome ? outcome.messages : []));
    if (problem !== undefined) throw new SourceFailure(problem);
    console.log(plainText(`${summary} To replay it: infoline --replay ${file}`));
    return EXIT.done;
  } finally {
    await engine.close();
  }
}
