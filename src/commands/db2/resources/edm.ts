import { queryOf } from '../../../classic/runtime/read-options.ts';
import { edmEntries, edmGroups, edmPools, threadPackages, threadStorage } from '../../../model/db2/edm.ts';
import { threads } from '../../../model/db2/threads.ts';
import { statisticsCommand } from '../../kit/layout/statistics.ts';
import { readTable, type TableLayout, tableCommand } from '../../kit/layout/table.ts';
import { whereSubject } from '../../kit/operands/subject.ts';
import { edmPanel } from './panels.ts';

const usage: TableLayout<typeof edmPools> = {
  from: edmPools,
  columns: ['pool', 'total', 'held', 'inUse', 'stealable', 'free', 'heldPercent', 'inUsePercent'],
  fixedOrder: true,
  empty: 'There is no EDM pool.',
};

/** The kind of subject that each type of storage zooms to. */
const STORAGE_ZOOMS: Readonly<Record<string, string>> = {
  DBDs: 'EDMDBD',
  CTs: 'EDMCT',
  PTs: 'EDMPT',
  CACHE: 'EDMAUTH',
  SKCTs: 'EDMSKCT',
  SKPTs: 'EDMSKPT',
  'SQL CACHE': 'EDMDYNAMIC',
  'Static SQL Cache': 'EDMSTATIC',
};

export const edmCommands = [
  statisticsCommand({
    name: 'EDMP',
    help: 'EDM pool utilization, requests and loads.',
    panel: edmPanel,
    reads: [edmPools],
    below: (call) => readTable(call, usage),
  }),
  tableCommand('resources', {
    name: 'EDSN',
    help: 'EDM pool contents by storage type. Zoom on a type to list it.',
    from: edmGroups,
    where: { by: 'TYPE' },
    columns: ['name', 'pages', 'entries', 'meanPages', 'mostPages'],
    headings: { name: 'Storage Type', entries: 'Entries' },
    zoomOf: ({ name }) => (name ? { kind: STORAGE_ZOOMS[name] ?? '', id: name, name } : undefined),
    empty: 'The EDM pool is empty.',
  }),
  tableCommand('resources', {
    name: 'EDSD',
    help: 'The database descriptors in the EDM pool.',
    from: edmEntries,
    where: { kind: 'DBD' },
    sort: ['name'],
    columns: ['name', 'pages', 'bytes', 'users', 'requests', 'loads'],
    headings: { name: 'DBD Name', bytes: 'DBD Size' },
    empty: 'No database has been used.',
  }),
  tableCommand('resources', {
    name: 'EDSC',
    help: "Each thread's cursor table: its copy of its plan.",
    from: threadStorage,
    sort: ['plan'],
    columns: ['plan', 'connid', 'corrid', 'authid', 'planPages', 'planBytes'],
    zoom: { kind: 'THREAD', id: 'thread', name: 'plan' },
    empty: 'No thread has run any SQL.',
  }),
  tableCommand('resources', {
    name: 'EDSP',
    help: "Each thread's package tables: its copies of its packages.",
    from: threadStorage,
    sort: ['-pages', 'plan'],
    columns: ['plan', 'connid', 'corrid', 'entries', 'pages', 'meanPages', 'mostPages', 'bytes'],
    headings: { pages: 'Pages', meanPages: 'Avg', mostPages: 'Max', bytes: 'Bytes' },
    zoom: { kind: 'PACKAGETABLES', id: 'thread', name: 'plan' },
    empty: 'No thread has run any SQL.',
  }),
  tableCommand('resources', {
    name: 'EDP2',
    help: 'The package tables of the thread that you zoomed on, or of every thread of a plan.',
    usage: 'EDP2 [planname]',
    from: threadPackages,
    columns: ['plan', 'corrid', 'collection', 'package', 'pages', 'bytes'],
    reads: [threads],
    reading: (call) => ({
      within: {
        field: 'thread',
        equals: 'id',
        of: queryOf(threads, { where: whereSubject(call, 'PACKAGETABLES', threads, call.operands ? 'plan' : 'id') }),
      },
      sort: ['plan', 'thread', 'package'],
    }),
    empty: 'No such thread has a package now.',
  }),
  tableCommand('resources', {
    name: 'EDSS',
    help: 'The plans in the EDM pool.',
    from: edmEntries,
    where: { kind: 'SKCT' },
    sort: ['name'],
    columns: ['name', 'pages', 'bytes', 'users', 'requests', 'loads'],
    headings: { name: 'Planname' },
    empty: 'No plan has been used.',
  }),
  tableCommand('resources', {
    name: 'EDCH',
    help: 'The authorization cache use of each plan.',
    from: edmEntries,
    where: { kind: 'SKCT' },
    sort: ['name'],
    columns: ['name', 'authCacheSize', 'authIds', 'authCachePercent'],
    headings: { name: 'Planname' },
    empty: 'No plan has been used.',
  }),
  tableCommand('resources', {
    name: 'EDST',
    help: 'The packages in the EDM pool, summed by collection.',
    from: edmGroups,
    where: { by: 'COLLECTION' },
    sort: ['name'],
    columns: ['name', 'entries', 'pages', 'meanPages', 'mostPages', 'bytes'],
    headings: { name: 'Collection ID' },
    zoom: { kind: 'COLLECTION', id: 'name', name: 'name' },
    empty: 'No package has been used.',
  }),
  tableCommand('resources', {
    name: 'EDT2',
    help: 'The packages in the EDM pool, of one collection or of all.',
    usage: 'EDT2 [collection]',
    from: edmEntries,
    columns: ['collection', 'name', 'pages', 'bytes', 'users', 'requests', 'loads'],
    headings: { name: 'Package', pages: 'Pages', bytes: 'Bytes' },
    reading: (call) => ({
      where: [{ field: 'kind', is: '=', value: 'SKPT' }, ...whereSubject(call, 'COLLECTION', edmEntries, 'collection')],
      sort: ['collection', 'name'],
    }),
    empty: 'No package of such a collection is in the pool.',
  }),
  tableCommand('resources', {
    name: 'EDSF',
    help: 'Free and stealable EDM pool pages.',
    from: edmPools,
    columns: ['pool', 'total', 'free', 'stealable', 'inUse', 'stolen'],
    empty: 'There is no EDM pool.',
  }),
];
