import { Refusal } from '../../../base/errors.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { Action } from '../../../model/action.ts';
import { TRACE_TYPES } from '../../../model/db2/actions.ts';
import { ddfStatistics } from '../../../model/db2/attachments.ts';
import { db2Traces } from '../../../model/db2/control.ts';
import { activeLogs } from '../../../model/db2/log.ts';
import { bufferPools, pageSets } from '../../../model/db2/storage.ts';
import { threads } from '../../../model/db2/threads.ts';
import { utilities } from '../../../model/db2/utilities.ts';
import type { FieldId, Table } from '../../../model/table.ts';
import { readTable, showTable, type TableLayout } from '../../kit/layout/table.ts';
import { type Db2Command, type Db2Syntax, LIMIT, NAME, NO_VALUE, oneOf, orNothing } from './syntax.ts';

export interface ConsoleCommand extends Db2Syntax {
  /** How it is written. */
  readonly usage: string;
  /** The action that it sends; none for a DISPLAY. */
  readonly action?: Action;
  run(call: Call, command: Db2Command): Promise<void>;
}

export const ANY_TRACE = oneOf([...TRACE_TYPES, '*']);
const THREAD_TYPES = ['ACTIVE', 'INACTIVE', 'INDOUBT', 'POSTPONED', '*'];
const RESTRICTIONS = ['STOP', 'UTRW', 'UTRO', 'UTUT', 'RECP', 'RBDP'];

function like<Id extends string>(field: Id, pattern: string | undefined): { field: Id; is: 'like'; value: string } {
  return { field, is: 'like', value: pattern || '*' };
}

/** With DETAIL, a second table has more columns for the same rows. */
async function showWithDetail<T extends Table>(
  call: Call,
  command: Db2Command,
  layout: TableLayout<T> & { readonly detail: readonly FieldId<T>[] },
  reading?: ReadOptions<T>,
): Promise<void> {
  if (!command.has('DETAIL')) return showTable(call, layout, reading);
  const [writeSummary, writeDetail] = await Promise.all([
    readTable(call, { ...layout, also: layout.detail }, reading),
    readTable(call, { ...layout, columns: layout.detail, unreported: true, empty: 'There is no detail.' }, reading),
  ]);
  writeSummary();
  call.write();
  writeDetail();
}

/** Db2 keeps no thread for an inactive connection, so there is only their number. */
function showInactive(call: Call, command: Db2Command): Promise<void> {
  const unusable = ['DETAIL', 'LIMIT'].find((keyword) => command.has(keyword));
  if (unusable !== undefined || !['*', 'SERVER'].includes(command.target ?? '*'))
    throw new Refusal(`TYPE(INACTIVE) counts the connections of DDF, and does not take ${unusable ?? command.target}.`);
  return showTable(call, {
    from: ddfStatistics,
    columns: ['inactive'],
    headings: { inactive: 'Inactive Connections' },
    empty: 'There is no DDF.',
  });
}

function showThreads(call: Call, command: Db2Command): Promise<void> {
  const type = command.text('TYPE');
  if (type === 'INACTIVE') return showInactive(call, command);
  // Indoubt and postponed threads need a commit failure or a restart, which the simulator lacks.
  const unresolved = type === 'INDOUBT' || type === 'POSTPONED';
  if (unresolved && !call.session.connection.description.systems.some(({ kind }) => kind === 'db2'))
    throw new Refusal(`TYPE(${type}) is for Db2, which this source does not have.`);
  return showWithDetail(
    call,
    command,
    {
      from: threads,
      columns: ['connid', 'status', 'corrid', 'authid', 'plan', 'elapsed', 'id'],
      detail: ['id', 'connection', 'jobName', 'package', 'location', 'workstation', 'endUser'],
      headings: { connid: 'Name', id: 'Token' },
      zoom: { kind: 'THREAD', id: 'id', name: 'plan' },
      empty: unresolved ? `NO ${type} THREADS FOUND` : 'DSNV419I NO CONNECTIONS FOUND',
    },
    {
      where: unresolved ? { status: type } : [like('connid', command.target)],
      sort: ['-elapsed'],
      limit: command.number('LIMIT'),
    },
  );
}

export const DB2_DISPLAYS: Readonly<Record<string, ConsoleCommand>> = {
  'DISPLAY THREAD': {
    usage: `DISPLAY THREAD(connection) [TYPE(${THREAD_TYPES.join('|')})] [DETAIL] [LIMIT(n)]`,
    target: NAME,
    keywords: { TYPE: oneOf(THREAD_TYPES), DETAIL: NO_VALUE, LIMIT },
    run: showThreads,
  },
  'DISPLAY DATABASE': {
    usage: `DISPLAY DATABASE(name) [SPACENAM(name)] [RESTRICT[(${RESTRICTIONS.join('|')})]] [USE] [LIMIT(n)]`,
    target: NAME,
    keywords: { SPACENAM: NAME, RESTRICT: orNothing(oneOf(RESTRICTIONS)), USE: NO_VALUE, LIMIT },
    run: (call, command) =>
      showTable(
        call,
        {
          from: pageSets,
          columns: ['database', 'space', 'type', 'status', 'claimers', 'pool'],
          empty: 'DSNT365I NO DATABASES FOUND',
        },
        {
          where: [
            like('database', command.target),
            like('space', command.text('SPACENAM')),
            like('status', `*${command.text('RESTRICT') ?? ''}*`),
            ...(command.has('RESTRICT') ? [{ field: 'status', is: '!=', value: 'RW' } as const] : []),
            ...(command.has('USE') ? [{ field: 'claimers', is: '>', value: 0 } as const] : []),
          ],
          sort: ['pageSet'],
          limit: command.number('LIMIT'),
        },
      ),
  },
  'DISPLAY BUFFERPOOL': {
    usage: 'DISPLAY BUFFERPOOL(name|ACTIVE) [DETAIL]',
    target: NAME,
    keywords: { DETAIL: orNothing(oneOf(['*'])) },
    run: (call, command) =>
      showWithDetail(
        call,
        command,
        {
          from: bufferPools,
          columns: [
            'pool',
            'size',
            'allocated',
            'inUse',
            'dwqt',
            'vdwqt',
            'getpageRate',
            'readRate',
            'recentHitPercent',
          ],
          detail: ['pool', 'useCount', 'getpages', 'syncReads', 'prefetchRequests', 'updates'],
          empty: 'There is no such buffer pool.',
        },
        {
          where: [
            command.target === 'ACTIVE' ? { field: 'useCount', is: '>', value: 0 } : like('pool', command.target),
          ],
          sort: ['pool'],
        },
      ),
  },
  'DISPLAY UTILITY': {
    usage: 'DISPLAY UTILITY(id)',
    target: NAME,
    run: (call, { target }) =>
      showTable(
        call,
        {
          from: utilities,
          columns: ['utilityId', 'utility', 'object', 'phase', 'count', 'status'],
          empty: 'DSNU112I NO AUTHORIZED UTILITY FOUND',
        },
        { where: [like('utilityId', target)] },
      ),
  },
  'DISPLAY LOG': {
    usage: 'DISPLAY LOG',
    run: (call) =>
      showTable(call, {
        from: activeLogs,
        columns: ['dataSet', 'status', 'usedPercent', 'archivedPercent', 'volume'],
        empty: 'This log is unlimited, and has no data sets.',
      }),
  },
  'DISPLAY DDF': {
    usage: 'DISPLAY DDF [DETAIL]',
    keywords: { DETAIL: NO_VALUE },
    run: (call, command) =>
      showWithDetail(call, command, {
        from: ddfStatistics,
        columns: ['status', 'active', 'limit', 'waiting', 'inactive'],
        detail: ['activeHighWater', 'connectionHighWater', 'usePercent', 'cpuTime'],
        empty: 'There is no DDF.',
      }),
  },
  'DISPLAY TRACE': {
    usage: 'DISPLAY TRACE[(type)]',
    target: ANY_TRACE,
    run: (call, { target = '*' }) =>
      showTable(
        call,
        {
          from: db2Traces,
          columns: ['number', 'type', 'classes', 'destination', 'plan', 'authid'],
          empty: target === '*' ? 'No trace is active.' : `No ${target} trace is active.`,
        },
        { where: [like('type', target)] },
      ),
  },
};
