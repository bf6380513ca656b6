import { plural } from '../../base/plural.ts';
import type { Command } from '../../classic/language/command.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { type ConditionOn, conditionsOf, type Where } from '../../classic/runtime/read-options.ts';
import { backends } from '../../model/postgres/backends.ts';
import { major } from '../kit/groups.ts';
import { formCommand } from '../kit/layout/form.ts';
import { explainColumns, showTable, type TableLayout } from '../kit/layout/table.ts';
import { listOptions, pattern, SESSION_FILTERS, threadLimit } from '../kit/threads/filters.ts';
import { withNotices } from './notices.ts';

type Layout = TableLayout<typeof backends>;

const { database, user, application, client, status, query, elapsed } = SESSION_FILTERS;
const pid = pattern('PID', 'name', 8, 'The process id', ['CORRID']);
const wait = pattern('WAIT', 'activity', 20, 'The wait event, as in Lock:* or IO:DataFileRead');
const FILTERS = [database, user, application, client, pid, status, wait, query, elapsed, threadLimit];

export const ZOOM_TO_BACKEND = { kind: 'THREAD', id: 'id', name: 'name' } as const;

const NARROW: Layout = {
  from: backends,
  columns: ['name', 'database', 'listedAs', 'activity', 'elapsed', 'query'],
  also: [
    'pid',
    'application',
    'status',
    'state',
    'waitEventType',
    'waitEvent',
    'user',
    'transactionAge',
    'groupPid',
    'blockedBy',
    'id',
    'client',
    'cpuPercent',
    'privateMemory',
    'diskReadRate',
    'diskWriteRate',
    'processNote',
  ],
  zoom: ZOOM_TO_BACKEND,
  empty: '',
};

/** The query is last in both, where it gets the remaining width. */
const WIDE: Layout = {
  ...NARROW,
  columns: [
    'name',
    'database',
    'user',
    'listedAs',
    'activity',
    'elapsed',
    'queryAge',
    'locksHeld',
    'cpuPercent',
    'query',
  ],
  headings: { queryAge: 'Query Age' },
};

export function isWide({ width }: Call): boolean {
  return width >= 110;
}

/** A filter on the query cannot see the part of a text that was cut off. */
async function reportCutQueries(call: Call, where: readonly ConditionOn<typeof backends>[]): Promise<void> {
  if (!where.some(({ field }) => field === 'query')) return;
  const others = where.filter(({ field }) => field !== 'query');
  const { total } = await call.read(backends, {
    fields: ['id'],
    where: [...others, { field: 'sqlCut', is: '=', value: true }],
    limit: 1,
  });
  if (total === 0) return;
  call.couldNotCheck({
    what: 'QUERY',
    reason: `The query text of ${plural(total, 'backend')} is cut short, at track_activity_query_size or 64 KiB, so its end was not searched.`,
  });
}

function backendList(name: string, help: string, where: Where<typeof backends>, empty: string): Command {
  return withNotices(
    ['activity', 'locks'],
    major('threads', {
      name,
      help,
      usage: `${name} [filter ...]`,
      more: ['Filters are the keywords of THFL, as in DATABASE=shop STATE="idle in*" AGE>5.'],
      reads: [backends],
      explains: explainColumns(WIDE),
      async run(call) {
        const { byPackage, filter } = listOptions(call, FILTERS, 'DATABASE=shop');
        if (byPackage) call.note = 'PostgreSQL has no packages, so BY=PACKAGE lists the backends';
        const conditions = [...conditionsOf<typeof backends>(where), ...filter.where];
        const layout = isWide(call) ? WIDE : NARROW;
        const shown = showTable(
          call,
          { ...layout, empty: filter.description ? 'No backend matches the filters.' : empty },
          {
            where: conditions,
            sort: ['-elapsed', 'groupPid', 'parallel', 'pid'],
            limit: filter.limit,
          },
        );
        await Promise.all([shown, reportCutQueries(call, conditions)]);
      },
    }),
  );
}

export const backendLists = [
  backendList(
    'THDA',
    'Backends that are in a statement or a transaction, oldest first, with parallel workers below their leader.',
    { idle: false },
    'No backend is in a statement or a transaction at this instant.',
  ),
  backendList('THDQ', 'All backends, the idle ones and the background processes too.', {}, 'There are no backends.'),
  formCommand('threads', {
    name: 'THFL',
    system: 'postgres',
    help: 'Shows and changes the filters that apply to every list of backends.',
    more: [
      'Type over a value and press Enter; blank it to drop the filter. The same keywords after THDA or THDQ apply to that line alone.',
    ],
    settings: FILTERS,
  }),
];
