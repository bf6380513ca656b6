import { fit } from '../../../classic/display/cells.ts';
import { formatDate, formatTime } from '../../../classic/display/times.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { exceptionBands, exceptionEpisodes, RECORDED_BAND, replayStatus } from '../../../model/common/recording.ts';
import type { RowOf } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { explainGrid, type Grid, writeDetail } from '../../kit/layout/detail.ts';
import { explainColumns, type TableLayout, writeTable } from '../../kit/layout/table.ts';
import { isReplay } from './controls.ts';

const MOVES = {
  '/PREV': 'earlier',
  '/NEXT': 'later',
  '/PLAY': 'play',
  '/XPREV': 'prior exception',
  '/XNEXT': 'next exception',
};

export function movesOf({ pfKeys }: SessionContext): string[] {
  const moves = Object.entries(MOVES).map(([command, what]) => {
    const [number] = [...pfKeys].find(([, { does }]) => does.toUpperCase() === command) ?? [];
    return `${number === undefined ? command : `PF${number}`} ${what}`;
  });
  return [moves.join(', '), '/GOTO 09:41 to a time, /NEXT 5m on by a time, /PLAY 60 at a speed'];
}

const grid: Grid<typeof replayStatus> = [
  ['state', 'offset', 'sample'],
  ['speed', 'length', 'samples'],
  ['source', 'interval', 'masked'],
];

const status = major('history', {
  ours: true,
  name: 'RPLY',
  help: 'The recording being replayed, the replay position, and the keys that move it.',
  explains: explainGrid(replayStatus, grid),
  async run(call) {
    if (!isReplay(call.session))
      return call.comment('This source is live. To go back in time, start with: infoline --replay FILE');
    const { rows } = await call.read(replayStatus);
    call.report(Object.keys(replayStatus.fields), rows);
    call.beside(`  ${fit(rows[0]?.file ?? '', call.width - 6).trimEnd()}`, 'title');
    writeDetail(call, replayStatus, rows[0] ?? {}, grid);
    for (const line of movesOf(call.session)) call.comment(line);
  },
});

const episodes: TableLayout<typeof exceptionEpisodes> = {
  from: exceptionEpisodes,
  columns: ['here', 'time', 'lasted', 'name', 'text'],
  also: ['subject'],
  zoom: { kind: 'EPISODE', id: 'offsetMs', name: 'name' },
  fixedOrder: true,
  empty: 'No exception tripped in this recording.',
};

const NAME_COLUMNS = 5;
const COUNT_COLUMNS = 6;
const EARLIER_EPISODES = 3;

function writeAxis(call: Call, { first, last, offset, length }: RowOf<typeof replayStatus>, cells: number): void {
  const zone = call.session.status;
  const [from = '', to = ''] = [first ?? 0, last ?? 0].map((ms) => `${formatDate(ms, zone)} ${formatTime(ms, zone)}`);
  const here = Math.min(cells - 1, Math.floor(((offset ?? 0) / (length || 1)) * cells));
  call.line(`${' '.repeat(NAME_COLUMNS)}${from}${to.padStart(cells - from.length)} Times`, 'heading');
  call.line(`${' '.repeat(NAME_COLUMNS + here)}v`, 'title');
}

const timeline = major('history', {
  ours: true,
  name: 'XTML',
  help: 'The timeline of a recording: its gaps, when each exception was tripped, and a list from the replay position on.',
  more: [
    'The v marks the replay position, = the time that was recorded, and # the time that an exception was tripped. Zoom on a line of the list to go there.',
  ],
  explains: explainColumns(episodes),
  async run(call) {
    if (!isReplay(call.session)) return call.comment('Only a replay has a timeline of exceptions.');
    const cells = call.width - NAME_COLUMNS - COUNT_COLUMNS;
    const [place, bands, list] = await Promise.all([
      call.read(replayStatus),
      call.read(exceptionBands, { where: { cells } }),
      call.read(exceptionEpisodes),
    ]);
    const [now = {}] = place.rows;
    writeAxis(call, now, cells);
    for (const { name, band, episodes: times } of bands.rows) {
      call.write([
        { text: fit(name ?? '', NAME_COLUMNS), style: 'label' },
        { text: fit(band ?? '', cells), style: name === RECORDED_BAND ? 'rule' : 'warning' },
        { text: String(times ?? '').padStart(COUNT_COLUMNS) },
      ]);
    }
    call.write();
    const next = list.rows.findIndex(({ offsetMs }) => (offsetMs ?? 0) >= (now.offset ?? 0) * 1000);
    const from = (next < 0 ? list.rows.length : next) - EARLIER_EPISODES;
    writeTable(
      call,
      episodes,
      list.rows.filter(({ here }, index) => here || index >= from),
    );
  },
});

export const panels = [status, timeline];
