// The exceptions of a recording, from the index that the recorder keeps.
import * as v from 'valibot';
import { Refusal } from '../../base/errors.ts';
import { type exceptionBands, type exceptionEpisodes, RECORDED_BAND } from '../../model/common/recording.ts';
import type { RowOf } from '../../model/table.ts';
import type { Player } from './player.ts';
import type { RecordingReader } from './reader.ts';

const EPISODES_EACH_WAY = 100;
const NAMED_IN_A_MESSAGE = 3;

const episode = v.object({
  position: v.number(),
  time: v.number(),
  name: v.string(),
  subject: v.string(),
  text: v.string(),
  cleared: v.number(),
});

/** One that never cleared lasts until just after the last sample of its run. */
const EPISODES = `(SELECT position, time, name, subject, text, coalesce(cleared,
  (SELECT position + 1 FROM samples WHERE run = episodes.run AND position <= coalesce(
    (SELECT min(stopped) FROM gaps JOIN samples ON samples.position = resumed WHERE run > episodes.run), 9e15)
   ORDER BY position DESC LIMIT 1), position) AS cleared FROM episodes)`;

export function episodesAround(
  reader: RecordingReader,
  { position, first }: Player,
): RowOf<typeof exceptionEpisodes>[] {
  const read = (sql: string): v.InferOutput<typeof episode>[] =>
    reader.database.all(episode, `SELECT * FROM ${EPISODES} WHERE ${sql} LIMIT ${EPISODES_EACH_WAY}`, position);
  const before = read('position <= ? ORDER BY position DESC, name DESC, subject DESC').reverse();
  return [...before, ...read('position > ? ORDER BY position, name, subject')].map(
    ({ position: began, cleared, ...rest }) => ({
      ...rest,
      here: began <= position && position < cleared ? '>' : '',
      offsetMs: Math.max(0, began - first.position),
      lasted: Math.round((cleared - began) / 1000),
    }),
  );
}

export function bandsOf(
  reader: RecordingReader,
  { first, last }: Player,
  cells: number,
): RowOf<typeof exceptionBands>[] {
  const cellMs = (last.position + 1 - first.position) / cells;
  const cellOf = (position: number): number => Math.max(0, Math.floor((position - first.position) / cellMs));
  const recorded = Array<string>(cells).fill('=');
  for (const { stopped, resumed } of reader.gaps(first.position, last.position))
    recorded.fill(' ', Math.min(cellOf(stopped) + 1, cellOf(resumed)), Math.max(cellOf(stopped) + 1, cellOf(resumed)));
  const stretches = reader.database.all(
    v.object({ name: v.string(), began: v.number(), cleared: v.number(), count: v.number() }),
    `SELECT name, min(position) AS began, max(cleared) AS cleared, count(*) AS count FROM ${EPISODES}
     GROUP BY name, CAST((position - ?) / ? AS INTEGER) ORDER BY began, name`,
    first.position,
    cellMs,
  );
  const bands = new Map<string, { episodes: number; marks: string[] }>();
  for (const { name, began, cleared, count } of stretches) {
    const band = bands.get(name) ?? { episodes: 0, marks: recorded.map((mark) => (mark === ' ' ? ' ' : '.')) };
    band.episodes += count;
    band.marks.fill('#', cellOf(began), cellOf(Math.max(began, cleared - 1)) + 1);
    bands.set(name, band);
  }
  return [
    { name: RECORDED_BAND, cells, band: recorded.join('') },
    ...[...bands].map(([name, { episodes, marks }]) => ({ name, cells, episodes, band: marks.join('') })),
  ];
}

/** Goes to the next or the previous sample in which an exception tripped, and says which. */
export function goToException(reader: RecordingReader, player: Player, back: boolean, name = '*'): string[] {
  const { database } = reader;
  const [beyond, order] = back ? ['<', 'DESC'] : ['>', 'ASC'];
  const position = database.number(
    `SELECT position FROM episodes WHERE position ${beyond} ? AND position >= ? AND name GLOB ? ORDER BY position ${order} LIMIT 1`,
    player.gap ? player.position : player.sample.position,
    player.first.position,
    name,
  );
  if (position === 0)
    throw new Refusal(
      `No ${name === '*' ? '' : `${name} `}exception trips ${back ? 'before' : 'after'} this point in the recording.`,
    );
  player.stopAt(position);
  const tripped = database.all(episode, `SELECT * FROM ${EPISODES} WHERE position = ? AND name GLOB ?`, position, name);
  const more = tripped.length - NAMED_IN_A_MESSAGE;
  return [
    ...tripped.slice(0, NAMED_IN_A_MESSAGE).map((each) => `${each.name} ${each.text}`),
    ...(more > 0 ? [`${more} more tripped at the same time.`] : []),
  ];
}
