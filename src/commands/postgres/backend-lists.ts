import { Refusal } from '../../base/errors.ts';
import { plural } from '../../base/plural.ts';
import type { Command } from '../../classic/language/command.ts';
import { parseKeywords } from '../../classic/language/syntax.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { type ConditionOn, conditionsOf, type Where } from '../../classic/runtime/read-options.ts';
import { backends } from '../../model/postgres/backends.ts';
import { GROUPS } from '../kit/groups.ts';
import { formCommand } from '../kit/layout/form.ts';
import { explainColumns, showTable, type TableLayout } from '../kit/layout/table.ts';
import { above, isByPackage, pattern, threadFilterOf, threadLimit } from '../kit/threads/filters.ts';
import { withNotices } from './notices.ts';

type Layout = TableLayout<typeof backends>;

/** The aliases are Db2's keywords for the same fields, so that one screen space serves both. */
const FILTERS = [
  pattern('DATABASE', 'connid', 20, 'The database', ['CONNID', 'DB']),
  pattern('USER', 'authid', 20, 'The role', ['AUTHID']),
  pattern('APPLICATION', 'plan', 20, 'The application name', ['PLAN', 'APPL']),
  pattern('CLIENT', 'location', 20, "The client's address", ['LOCATION']),
  pattern('PID', 'corrid', 8, 'The process id', ['CORRID']),
  pattern('STATE', 'status', 20, 'The state, or WAIT-LOCK', ['STATUS', 'DB2STAT']),
  pattern('WAIT', 'activity', 20, 'The wait event, as in Lock:* or IO:DataFileRead'),
  pattern('QUERY', 'sql', 20, 'The text of the query'),
  { ...above('AGE', 'elapsed', 'seconds of transaction age'), aliases: ['ELAPTIME'] },
  threadLimit,
];

export const ZOOM_TO_BACKEND = { kind: 'THREAD', id: 'id', name: 'corrid' } as const;

const NARROW: Layout = {
  from: backends,
  columns: ['corrid', 'connid', 'application', 'activity', 'elapsed', 'sql'],
  also: [
    'pid',
    'plan',
    'status',
    'state',
    'waitEventType',
    'waitEvent',
    'authid',
    'unitOfWorkAge',
    'groupPid',
    'blockedBy',
  ],
  zoom: ZOOM_TO_BACKEND,
  empty: '',
};

/** The query is last in both, where it gets the remaining width. */
const WIDE: Layout = {
  ...NARROW,
  columns: ['corrid', 'connid', 'authid', 'application', 'activity', 'elapsed', 'queryAge', 'locksHeld', 'sql'],
  headings: { queryAge: 'Query Age' },
};

export function isWide({ width }: Call): boolean {
  return width >= 110;
}

/** A filter on the query cannot see the part of a text that was cut off. */
async function reportCutQueries(call: Call, where: readonly ConditionOn<typeof backends>[]): Promise<void> {
  if (!where.some(({ field }) => field === 'sql')) return;
  const others = where.filter(({ field }) => field !== 'sql');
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
  return withNotices(['activity', 'locks'], {
    name,
    kind: 'major',
    group: GROUPS.threads,
    help,
    usage: `${name} [filter ...]`,
    more: ['Filters are the keywords of THFL, as in DATABASE=shop STATE="idle in*" AGE>5.'],
    reads: [backends],
    explains: explainColumns(WIDE),
    async run(call) {
      const { keywords, rest } = parseKeywords(call.operands);
      if (rest !== '') throw new Refusal(`Expected a filter such as DATABASE=shop, not "${rest}".`);
      if (isByPackage(keywords)) call.note = 'PostgreSQL has no packages, so BY=PACKAGE lists the backends';
      const filter = threadFilterOf(
        call,
        keywords.filter(({ keyword }) => keyword !== 'BY'),
        FILTERS,
      );
      if (filter.description) call.paragraph(`Filtering is active: ${filter.description}`, 'warning');
      const layout = isWide(call) ? WIDE : NARROW;
      const shown = showTable(
        call,
        { ...layout, empty: filter.description ? 'No backend matches the filters.' : empty },
        {
          where: [...conditionsOf<typeof backends>(where), ...filter.where],
          sort: ['-elapsed', 'groupPid', 'parallel', 'pid'],
          limit: filter.limit,
        },
      );
      await Promise.all([shown, reportCutQueries(call, [...conditionsOf<typeof backends>(where), ...filter.where])]);
    },
  });
}

export const backendLists: readonly Command[] = [
  backendList(
    'THDA',
    'Backends that are in a statement or a transaction, oldest first, with parallel workers below their leader.',
    { idle: false },
    'No backend is in a statement or a transaction at this instant.',
  ),
  backendList('THDQ', 'All backends, the idle ones and the background processes too.', {}, 'There are no backends.'),
  formCommand({
    name: 'THFL',
    system: 'postgres',
    group: GROUPS.threads,
    help: 'Shows and changes the filters that apply to every list of backends.',
    more: [
      'Type over a value and press Enter; blank it to drop the filter. The same keywords after THDA or THDQ apply to that line alone.',
    ],
    settings: FILTERS,
  }),
];
