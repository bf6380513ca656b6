import * as v from 'valibot';
import { BadInput, orNone, Refusal, SourceFailure, Unavailable } from '../../base/errors.ts';
import { type Action, type Arguments, type Handler, handle } from '../../model/action.ts';
import { advanceClock } from '../../model/common/advance-clock.ts';
import { missingData, missingFrom } from '../../model/common/missing-data.ts';
import { pastValues } from '../../model/common/past-values.ts';
import * as model from '../../model/common/recording.ts';
import { parameterOf, seriesOf, seriesQuestionOf } from '../../model/common/series.ts';
import type { Source } from '../../model/source.ts';
import { answer, type Provider, provide, type RowOf, type Table } from '../../model/table.ts';
import { RecordedPast } from './past.ts';
import { Player } from './player.ts';
import { RecordingReader } from './reader.ts';
import { bandsOf, episodesAround, goToException } from './timeline.ts';

interface ReplayOptions {
  /** Where to begin, from the first sample. */
  readonly atSeconds?: number | undefined;
  /** It begins paused unless this is above 0. */
  readonly speed?: number | undefined;
}

const MAX_CELLS = 500;

function marksOf({ playing, speed, gap, sample, last }: Player): string[] {
  const place = gap ? ['GAP'] : sample.position === last.position ? ['END'] : [];
  return ['REPLAY', ...(playing ? [`x${speed}`] : []), ...place];
}

function statusOf(reader: RecordingReader, player: Player): RowOf<typeof model.replayStatus> {
  const { first, last, sample, playing, speed, gap, position } = player;
  const { source, intervalMs, masked } = reader.runOf(sample);
  return {
    file: reader.path,
    source,
    state: playing ? 'PLAYING' : 'PAUSED',
    speed,
    first: first.time,
    last: last.time,
    offset: ((gap ? position : sample.position) - first.position) / 1000,
    length: (last.position - first.position) / 1000,
    sample: gap ? null : sample.number - first.number + 1,
    samples: last.number - first.number + 1,
    interval: intervalMs / 1000,
    masked,
  };
}

function providersOf(reader: RecordingReader, player: Player, tables: readonly Table[]): Provider[] {
  const guarded = <Result>(read: () => Result): Result => reader.guarded(Refusal, read);
  const past = new RecordedPast(reader, player);
  return [
    ...tables.map((table) => ({
      table,
      rows() {
        const { gap, sample } = player;
        if (gap) throw new Unavailable(player.describe(gap));
        return guarded(() => reader.rows(sample, table.name));
      },
      missing: () =>
        missingFrom(orNone(() => guarded(() => reader.rows(player.sample, missingData.name))) ?? [], table.name),
    })),
    provide(model.replayStatus, () => [statusOf(reader, player)]),
    provide(model.exceptionEpisodes, () => guarded(() => episodesAround(reader, player))),
    answer(model.exceptionBands, (where) => {
      const cells = Math.min(MAX_CELLS, Math.max(1, Math.floor(Number(parameterOf(where, 'cells')) || 60)));
      return guarded(() => bandsOf(reader, player, cells));
    }),
    answer(pastValues, (where) => {
      const question = seriesQuestionOf(where, tables);
      return seriesOf(
        question,
        guarded(() => past.moments(question)),
      );
    }),
  ];
}

function controlsOf(reader: RecordingReader, player: Player): Handler[] {
  const control = <A extends Arguments>(action: Action<A>, move: (args: A) => readonly string[]): Handler =>
    handle(action, (args) =>
      reader.guarded(Refusal, () => {
        player.catchUp();
        return move(args);
      }),
    );
  const within = (position: number): number => {
    if (position >= player.first.position && position <= player.end) return position;
    throw new Refusal(
      `That is past the ${position > player.end ? 'end' : 'start'} of the recording, which runs ${player.span}.`,
    );
  };
  return [
    control(advanceClock, ({ seconds }) => {
      player.moveTo(within(player.position + Math.round(seconds * 1000)));
      return [];
    }),
    control(model.stepReplay, ({ samples = 1, seconds }) =>
      seconds === undefined ? player.step(samples) : player.stopAt(player.position + Math.round(seconds * 1000)),
    ),
    control(model.playReplay, ({ speed }) => {
      player.playing = speed === undefined ? !player.playing : speed !== 0;
      player.speed = speed || player.speed;
      return [];
    }),
    control(model.seekReplay, ({ end, offsetMs = 0, timeOfDayMs, dateMs }) => {
      if (end) player.stopAt(player[end].position);
      else if (timeOfDayMs === undefined) player.stopAt(within(player.first.position + offsetMs));
      else player.stopAt(player.positionOf(timeOfDayMs, dateMs));
      return [];
    }),
    control(model.seekException, ({ back, name }) => goToException(reader, player, back, name)),
  ];
}

/** The recorded engine's actions are offered, so that menus are as they were, and each says why it does nothing. */
function refusing(name: string): Handler {
  return handle({ name, help: 'Refused in a replay.', level: 0, args: v.object({}) }, () => {
    throw new Refusal('This is a recording, which is read-only. The action needs a live system.');
  });
}

function sourceOn(reader: RecordingReader, { atSeconds, speed }: ReplayOptions): Source {
  const first = reader.first();
  if (!first) throw new BadInput(`${reader.path} holds no samples yet.`);
  const runs = reader.allRuns();
  const player = new Player(reader, first);
  const opens = reader.database.number('SELECT opens FROM runs WHERE id = ?', first.run);
  const position = atSeconds === undefined ? opens : first.position + Math.round(atSeconds * 1000);
  if (position > player.end) throw new BadInput(`--at is past the end of ${reader.path}, which runs ${player.span}.`);
  player.moveTo(position);
  player.speed = speed || 1;
  const tables = new Map(runs.flatMap((run) => run.tables).map((table) => [table.name, table]));
  return {
    kind: 'recording',
    capabilities: ['seekable'],
    systems: reader.runOf(first).systems,
    // Nothing is collected in a replay, so nothing needs the ticks.
    clock: { now: () => player.timeMs, every: () => () => {} },
    tables: providersOf(reader, player, [...tables.values()]),
    actions: [...[...new Set(runs.flatMap(({ actions }) => actions))].map(refusing), ...controlsOf(reader, player)],
    status: () => ({
      timeMs: player.timeMs,
      ...player.zone,
      speed: player.playing ? player.speed : 0,
      marks: marksOf(player),
    }),
    async start() {
      player.catchUp();
      player.playing = Boolean(speed);
    },
    refresh: async () => reader.guarded(SourceFailure, () => player.catchUp()),
    close: async () => reader.close(),
  };
}

export function replay(path: string, options: ReplayOptions): Source {
  const reader = new RecordingReader(path);
  try {
    return reader.guarded(BadInput, () => sourceOn(reader, options));
  } catch (error) {
    reader.close();
    throw error;
  }
}
