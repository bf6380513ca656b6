import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SortBy } from '../../../classic/runtime/read-options.ts';
import { bufferRatios } from '../../../model/db2/counters.ts';
import * as model from '../../../model/db2/object-analysis.ts';
import { gauge, numberIn, percent, quotient, type Row, rate } from '../../../model/field.ts';
import { defineTable, extendTable, type FieldId, idsOf, type Table } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { writeDetail } from '../../kit/layout/detail.ts';
import { writeSorted } from '../../kit/layout/sorted.ts';
import { explainColumns, type TableLayout, writeTable } from '../../kit/layout/table.ts';
import { groupsOf, sumsOf, totalIn } from '../../kit/layout/totals.ts';
import { filtered, type ObjectOptions, OPTIONS, showsRates } from './options.ts';
import { type ObjectPathStep, placeOf, subjectAt, usageOf, writePlace } from './place.ts';

const { objectCollector, objectActivity, extentActivity, threadObjectActivity, volumeActivity } = model;

const figures = defineTable({
  name: 'objectFigures',
  help: 'The activity of a group of data sets, extents or threads, or of a volume.',
  fields: {
    ...objectCollector.fields,
    ...volumeActivity.fields,
    ...extentActivity.fields,
    ...threadObjectActivity.fields,
    ...objectActivity.fields,
    activeDataSets: gauge('DSNs', 'Data sets with I/O.', 4),
    activeExtents: gauge('Exts', 'Extents with I/O.', 4),
    getpageShare: percent('% Getp', 'Percentage of the getpages on this display.'),
    ioShare: percent('% I/O', 'Percentage of the I/O on this display.'),
    volumeShare: percent('Vol Use', "Percentage of the volume's I/O."),
    db2Share: percent('% DB2', "The volume's percentage of Db2's I/O."),
    getpagesPerRead: { ...bufferRatios.getpagesPerRead, heading: 'Gp/RIO', width: 6, decimals: 1 },
    ioRate: rate('Total/s', 'I/Os per second in this interval.', { label: 'Total I/O Rate', width: 6 }),
    readRate: rate('Read/s', 'Read I/Os per second in this interval.', 6),
    writeRate: rate('Write/s', 'Write I/Os per second in this interval.', 6),
    db2IoRate: rate('DB2/s', 'Db2 I/Os per second in this interval.', 'DB2 I/O Rate'),
  },
});
type ActivityFigures = typeof figures;
type ActivityColumn = FieldId<ActivityFigures>;

const COUNTS = idsOf(model.objectCounts);
const COUNTED: readonly ActivityColumn[] = [...COUNTS, 'db2Ios', 'logIos'];
const perSecond: Table = extendTable(
  figures,
  Object.fromEntries(COUNTED.map((id) => [id, { ...figures.fields[id], type: 'rate', width: 6 }])),
);
const BUSIEST_SPACES = 5;

interface ActivityDisplay {
  readonly name: string;
  readonly help: string;
  readonly from: Table;
  /** The names that say what it is about, and the field that tells its rows apart. */
  readonly at: readonly ObjectPathStep[];
  readonly by: ActivityColumn;
  readonly columns: readonly ActivityColumn[];
  readonly wide?: readonly ActivityColumn[];
  readonly sort?: readonly SortBy<ActivityFigures>[];
  readonly options?: ObjectOptions;
  readonly ours?: boolean;
  /** Shows more below the table. */
  more?(call: Call, rows: readonly Row[]): void;
}

function isStep(id: string): id is ObjectPathStep {
  return id in model.objectNames;
}

function ratesOf(row: Row, seconds: number | null): Row {
  const each = (id: string): number | null => quotient(numberIn(row, id), seconds);
  return { ioRate: each('ios'), readRate: each('readIos'), writeRate: each('writeIos'), db2IoRate: each('db2Ios') };
}

function summary(rows: readonly Row[], by: readonly string[]): Row[] {
  const all = sumsOf(rows, ['getpages', 'ios', 'db2Ios']);
  return groupsOf(rows, by).map((group) => {
    const sums = sumsOf(group, COUNTS);
    const share = (id: string): number | null => quotient(totalIn(group, id), numberIn(all, id), 100);
    return {
      ...group[0],
      ...sums,
      getpageShare: share('getpages'),
      ioShare: share('ios'),
      db2Share: share('db2Ios'),
      getpagesPerRead: quotient(numberIn(sums, 'getpages'), numberIn(sums, 'syncReads')),
      activeDataSets: group.length,
    };
  });
}

function activityCommand(display: ActivityDisplay): Command {
  const { name, help, from, at, by, columns, wide, options, ours, sort = ['-ios', '-getpages'] } = display;
  const onVolume = at.includes('volume');
  const countsExtents = columns.includes('activeExtents');
  const layout: TableLayout<Table> = {
    from: figures,
    columns: by === 'who' ? ['plan', 'authid', 'corrid', ...columns] : [by, ...columns],
    wide,
    headings: from === volumeActivity ? { ios: 'Tot I/O' } : {},
    zoomOf:
      isStep(by) && (onVolume ? by !== 'volume' : by !== 'number') ? (row) => subjectAt(row, [...at, by]) : undefined,
    empty: 'There is no activity to show in this interval.',
  };
  return major('objects', {
    name,
    help,
    ours,
    usage: usageOf(name, at),
    more: at.length > 0 ? ['Shows the object named, or zoomed on; otherwise the busiest.'] : [],
    reads: [
      ...new Set([
        from,
        objectCollector,
        ...(onVolume ? [volumeActivity] : []),
        ...(countsExtents ? [extentActivity] : []),
      ]),
    ],
    explains: explainColumns(layout),
    async run(call) {
      const rowsOf = async (table: Table | false): Promise<readonly Row[]> =>
        table ? (await call.read(table)).rows : [];
      const [[state = {}], rows, volumes, extents] = await Promise.all([
        rowsOf(objectCollector),
        rowsOf(from),
        rowsOf(onVolume && volumeActivity),
        rowsOf(countsExtents && extentActivity),
      ]);
      const place = placeOf(call, at, rows);
      if (!state.active) return call.comment('Object analysis is stopped. Start it with O.F, or with OJIN.');
      const seconds = numberIn(state, 'elapsed');
      const here = rows.filter((row) => place.has(row) && (!onVolume || from === volumeActivity || row.ios !== 0));
      const volume = volumes.find((row) => row.volume === place.names.volume) ?? {};
      const totals: ActivityColumn[] = onVolume ? ['ioRate', 'db2IoRate'] : ['getpages', 'ios'];
      const heading = { ...state, ...sumsOf(here, COUNTS), ...ratesOf(volume, seconds) };
      writeDetail<Table>(call, figures, heading, [
        ['interval', 'elapsed'],
        ...(at.length === 0 && by === 'volume' ? [] : [totals]),
      ]);
      writePlace(call, place);
      call.write();
      const summed = summary(here, [by]).map((row) => ({
        ...row,
        ...ratesOf(row, seconds),
        volumeShare: quotient(numberIn(row, 'ios'), numberIn(volume, 'ios'), 100),
        activeExtents: extents.filter((extent) => place.has(extent) && extent[by] === row[by]).length,
      }));
      const kept = filtered<Row>(call, options, summed);
      if (showsRates(call, options)) {
        const rated = kept.map((row) => ({
          ...row,
          ...Object.fromEntries(COUNTED.map((id) => [id, quotient(numberIn(row, id), seconds)])),
        }));
        call.line('Activity is per second.', 'comment');
        writeSorted(call, { ...layout, from: perSecond }, rated, sort);
      } else writeSorted<Table>(call, layout, kept, sort);
      display.more?.(
        call,
        here.filter((row) => kept.some((each) => each[by] === row[by])),
      );
    },
  });
}

function writeBusiestSpaces(call: Call, rows: readonly Row[]): void {
  const spaces = summary(rows, ['database', 'space'])
    .filter(({ readIos }) => readIos !== 0)
    .sort((a, b) => Number(b.readIos) - Number(a.readIos));
  if (spaces.length === 0) return;
  call.write();
  call.line('The spaces with the most reads in this interval', 'heading');
  const layout: TableLayout<Table> = {
    from: figures,
    columns: ['database', 'space', 'pool', 'ioShare', 'getpagesPerRead', 'getpages', 'syncReads', 'prefetchIos'],
    zoomOf: (row) => subjectAt(row, ['database', 'space'], 'OJO1'),
    most: BUSIEST_SPACES,
    empty: '',
  };
  writeTable(call, layout, spaces);
}

const OBJECTS = {
  from: objectActivity,
  columns: [
    'getpageShare',
    'ioShare',
    'getpagesPerRead',
    'getpages',
    'syncReads',
    'prefetchIos',
    'asyncWrites',
    'otherWrites',
  ],
} as const;
const OBJECT_THREADS = {
  from: threadObjectActivity,
  by: 'who',
  columns: ['getpages', 'syncReads', 'prefetchIos', 'writeIos', 'ioShare'],
} as const;
const IO = ['ioRate', 'readRate', 'writeRate', 'ios', 'readIos', 'writeIos'] as const;
const VOLUME_OBJECTS = {
  from: objectActivity,
  columns: ['activeDataSets', 'activeExtents', 'volumeShare', ...IO],
} as const;
const VOLUME_THREADS = { from: threadObjectActivity, by: 'who', columns: IO } as const;
const PATH: readonly ObjectPathStep[] = ['volume', 'database', 'space', 'number'];

const DISPLAYS: readonly ActivityDisplay[] = [
  {
    name: 'OJOS',
    help: 'Getpages and I/O by database, and the spaces with the most reads.',
    ...OBJECTS,
    at: [],
    by: 'database',
    options: OPTIONS.activity,
    more: writeBusiestSpaces,
  },
  {
    name: 'OJO1',
    help: 'Getpages and I/O by space, in one database.',
    ...OBJECTS,
    at: ['database'],
    by: 'space',
    wide: ['pool'],
    options: OPTIONS.spaceActivity,
  },
  {
    name: 'OJO2',
    help: 'Getpages and I/O by data set, in one space.',
    ...OBJECTS,
    at: ['database', 'space'],
    by: 'number',
    wide: ['volume'],
  },
  { name: 'OJT6', help: 'Getpages and I/O by thread, in one database.', ...OBJECT_THREADS, at: ['database'] },
  {
    name: 'OJT7',
    help: 'Getpages and I/O by thread, in one space.',
    ...OBJECT_THREADS,
    at: ['database', 'space'],
    ours: true,
  },
  {
    name: 'OJVS',
    help: 'Utilization, service time and I/O of each Db2 volume.',
    from: volumeActivity,
    at: [],
    by: 'volume',
    columns: ['busy', 'service', 'queued', 'ioTime', 'ios', 'db2Ios', 'db2Share', 'dataSets', 'extents'],
    wide: ['extentsEach', 'logIos', 'response'],
    sort: ['-ioTime'],
    options: OPTIONS.volumes,
  },
  {
    name: 'OJVR',
    help: 'The I/O response time components of one volume.',
    from: volumeActivity,
    at: ['volume'],
    by: 'volume',
    columns: ['response', 'queued', 'service', 'busy', 'ios', 'logIos'],
  },
  { name: 'OJV1', help: 'The I/O of one volume, by database.', ...VOLUME_OBJECTS, at: ['volume'], by: 'database' },
  {
    name: 'OJV2',
    help: 'The I/O of one database on one volume, by space.',
    ...VOLUME_OBJECTS,
    at: PATH.slice(0, 2),
    by: 'space',
  },
  {
    name: 'OJV3',
    help: 'The I/O of one space on one volume, by data set.',
    from: objectActivity,
    at: PATH.slice(0, 3),
    by: 'number',
    columns: ['activeExtents', 'volumeShare', ...IO],
  },
  {
    name: 'OJV4',
    help: 'The I/O of one data set, by extent.',
    from: extentActivity,
    at: PATH,
    by: 'extent',
    columns: ['lowPage', 'highPage', ...IO],
    sort: ['extent'],
  },
  ...['volume', 'database on one volume', 'space on one volume', 'data set'].map((what, index) => ({
    name: `OJT${index + 1}`,
    help: `The I/O of one ${what}, by thread.`,
    ...VOLUME_THREADS,
    at: PATH.slice(0, index + 1),
  })),
];

export const activityCommands = DISPLAYS.map(activityCommand);
