import { mostOf } from '../../../base/totals.ts';
import type { Command } from '../../../classic/language/command.ts';
import { objectNames } from '../../../model/db2/object-analysis.ts';
import { dataSets, extents } from '../../../model/db2/storage.ts';
import { gauge, percent, quotient, ratio } from '../../../model/field.ts';
import { defineTable, type FieldId, type RowOf } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { writeSorted } from '../../kit/layout/sorted.ts';
import { explainColumns, type TableLayout, tableCommand } from '../../kit/layout/table.ts';
import { groupsOf, totalIn } from '../../kit/layout/totals.ts';
import { filtered, type ObjectOptions, OPTIONS } from './options.ts';
import { type ObjectPathStep, placeOf, subjectAt, usageOf, writePlace } from './place.ts';

/** A 3390 track holds twelve pages of 4 KB. */
const PAGES_PER_TRACK = 12;
const NO_SUCH_OBJECT = 'There is no such object, or the display options hide it.';

const allocations = defineTable({
  name: 'allocations',
  help: 'The disk space of a group of data sets.',
  fields: {
    ...extents.fields,
    ...dataSets.fields,
    ...objectNames,
    spaces: gauge('Spaces', 'Table spaces and index spaces.'),
    tableSpaces: gauge('Tblsp', 'Table spaces.'),
    indexes: gauge('Indxs', 'Index spaces.'),
    dataSets: gauge('DSNs', 'Data sets.', 4),
    volumes: gauge('Vols', 'Volumes used.', 4),
    extentsEach: ratio('Exts/DSN', 'Extents per data set.', { decimals: 1 }),
    mostExtents: gauge('Max Exts', 'The most extents of one data set.'),
    usedPercent: percent('In Use', 'Percentage of allocated pages that hold data.'),
    tracks: gauge('Tracks', 'Allocated space in 3390 tracks.'),
  },
});
type Allocations = typeof allocations;

function allocationOf(rows: readonly [RowOf<typeof dataSets>, ...RowOf<typeof dataSets>[]]): RowOf<Allocations> {
  const spaces = groupsOf(rows, ['space']);
  const indexes = spaces.filter(([{ type }]) => type === 'INDEX').length;
  const [allocatedPages, usedPages] = [totalIn(rows, 'allocatedPages'), totalIn(rows, 'usedPages')];
  return {
    ...rows[0],
    spaces: spaces.length,
    tableSpaces: spaces.length - indexes,
    indexes,
    dataSets: rows.length,
    volumes: groupsOf(rows, ['volume']).length,
    extents: totalIn(rows, 'extents'),
    extentsEach: totalIn(rows, 'extents') / rows.length,
    mostExtents: mostOf(rows, (row) => row.extents),
    allocatedPages,
    usedPages,
    usedPercent: quotient(usedPages, allocatedPages, 100),
    tracks: Math.ceil(allocatedPages / PAGES_PER_TRACK),
  };
}

function allocationCommand(
  name: string,
  help: string,
  [steps, by]: [readonly ObjectPathStep[], ObjectPathStep],
  columns: readonly FieldId<Allocations>[],
  options?: ObjectOptions,
): Command {
  const layout: TableLayout<Allocations> = {
    from: allocations,
    columns: [by, ...columns],
    zoomOf: (row) => subjectAt(row, [...steps, by]),
    empty: steps.length === 0 ? 'There is no database to show.' : NO_SUCH_OBJECT,
  };
  return major('objects', {
    name,
    help,
    usage: usageOf(name, steps),
    reads: [dataSets],
    explains: explainColumns(layout),
    async run(call) {
      const { rows } = await call.read(dataSets, {
        fields: ['volume', 'database', 'space', 'number', 'type', 'pool', 'extents', 'allocatedPages', 'usedPages'],
      });
      const place = placeOf(call, steps, rows);
      const here = rows.filter(place.has);
      const count = (...ids: ObjectPathStep[]): number => groupsOf(here, ids).length;
      writePlace(call, place);
      const databases = steps.length === 0 ? `Total Databases = ${count('database')}   ` : '';
      const text = `${databases}Total Spaces = ${count('database', 'space')}   Total Datasets = ${here.length}`;
      call.line(text, 'label');
      call.write();
      writeSorted(call, layout, filtered(call, options, groupsOf(here, [by]).map(allocationOf)), [by]);
    },
  });
}

const DATA_SET: readonly ObjectPathStep[] = ['database', 'space', 'number'];
const extentLayout: TableLayout<Allocations> = {
  from: allocations,
  columns: ['extent', 'volume', 'lowPage', 'highPage', 'allocatedPages', 'tracks'],
  empty: NO_SUCH_OBJECT,
};

const dataSetAllocations = major('objects', {
  name: 'OJA3',
  help: 'The extents of one data set.',
  usage: usageOf('OJA3', DATA_SET),
  reads: [extents],
  explains: explainColumns(extentLayout),
  async run(call) {
    const { rows } = await call.read(extents, {
      fields: [...DATA_SET, 'dataSet', 'extent', 'volume', 'lowPage', 'highPage'],
    });
    const place = placeOf(call, DATA_SET, rows);
    const here = rows.filter(place.has).map((row) => {
      const allocatedPages = (row.highPage ?? 0) - (row.lowPage ?? 0) + 1;
      return { ...row, allocatedPages, tracks: Math.ceil(allocatedPages / PAGES_PER_TRACK) };
    });
    writePlace(call, place);
    call.paragraph(here[0]?.dataSet ?? '');
    call.write();
    writeSorted(call, extentLayout, here, ['extent']);
  },
});

export const allocationCommands = [
  allocationCommand(
    'OJAS',
    'The spaces, data sets and extents of each database.',
    [[], 'database'],
    ['spaces', 'tableSpaces', 'indexes', 'dataSets', 'extents', 'extentsEach', 'mostExtents', 'tracks'],
    OPTIONS.allocations,
  ),
  allocationCommand(
    'OJA1',
    'The data sets and extents of each space of one database.',
    [['database'], 'space'],
    ['type', 'pool', 'dataSets', 'volumes', 'extents', 'extentsEach', 'mostExtents', 'tracks'],
    OPTIONS.spaceAllocations,
  ),
  allocationCommand(
    'OJA2',
    'The data sets of one space, and how full each is.',
    [['database', 'space'], 'number'],
    ['volume', 'extents', 'usedPages', 'allocatedPages', 'usedPercent', 'tracks'],
  ),
  dataSetAllocations,
  tableCommand('objects', {
    name: 'OJES',
    help: 'Extended data sets, most extends first.',
    from: dataSets,
    where: [{ field: 'extends', is: '>', value: 0 }],
    sort: ['-extends'],
    columns: ['database', 'space', 'number', 'volume', 'extends', 'extents', 'allocatedPages'],
    headings: { number: 'DSN', extends: 'Accumulated Extents' },
    zoomOf: (row) => subjectAt(row, DATA_SET, 'OJA2'),
    empty: 'No data set has been extended since Db2 started or a utility last rebuilt it.',
  }),
];
