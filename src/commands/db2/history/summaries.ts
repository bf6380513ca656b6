// Which of Db2's statistics have a history, and the columns of each one's summary.
import type { Command } from '../../../classic/language/command.ts';
import { threadTotals } from '../../../model/db2/completed.ts';
import { commandCounts } from '../../../model/db2/control.ts';
import { DML } from '../../../model/db2/thread-history.ts';
import { idsOf } from '../../../model/table.ts';
import { column, historyOf, type SummaryColumn } from '../../analysis/history/statistics.ts';
import * as panels from '../resources/panels.ts';

function commandColumn(heading: string, ...verbs: string[]): SummaryColumn<typeof commandCounts> {
  const commands = idsOf(commandCounts.fields).filter((id) => verbs.some((verb) => id.toUpperCase().startsWith(verb)));
  return { heading, id: heading.toLowerCase(), of: commands };
}

const DCL = ['procedureCalls', 'lockTables'] as const;

export const statisticsHistories: readonly Command[] = [
  ...historyOf({
    summary: 'HSMS',
    detail: 'HSMD',
    subject: 'threads and commits',
    panel: panels.subsystemPanel,
    columns: [
      { heading: 'Create/Min', id: 'createsPerMinute', of: ['threadsCreated'], perMinute: true },
      { heading: 'Commit/Min', id: 'commitsPerMinute', of: ['commits'], perMinute: true },
      column('Commits', 'commits'),
      column('Aborts', 'aborts'),
      column('Queued', 'threadQueueWaits'),
      column('Abends', 'abends'),
      column('Failed', 'failedThreads'),
    ],
  }),
  ...historyOf({
    summary: 'HBNS',
    detail: 'HBND',
    subject: 'binds and allocations',
    panel: panels.bindPanel,
    columns: [
      column('Binds', 'binds'),
      column('Rebinds', 'rebinds'),
      column('Frees', 'frees'),
      column('Plan Alloc', 'planAllocations'),
      column('Pkg Alloc', 'packageAllocations'),
      column('Auth Checks', 'authChecks'),
    ],
  }),
  ...historyOf({
    summary: 'HBPS',
    detail: 'HBPD',
    subject: 'the buffer pools',
    panel: panels.bufferPoolPanel,
    choice: { usage: '[pool]', patternOf: (pool) => (/^\d/.test(pool) ? `BP${pool}` : pool) },
    columns: [
      column('In Use', 'inUse'),
      column('GetPg', 'getpages'),
      column('Hit', 'hitPercent'),
      column('Prefetch', 'prefetchRequests'),
      column('GP/Read', 'getpagesPerRead'),
      column('Pg/Write', 'pagesPerWrite'),
      column('DMTH', 'dmthReached'),
    ],
  }),
  ...historyOf({
    summary: 'HDFS',
    detail: 'HDFD',
    subject: 'the distributed data facility',
    panel: panels.ddfPanel,
    columns: [
      column('Active', 'active'),
      { heading: 'SQL', id: 'sql', of: ['sqlSent', 'sqlReceived'] },
      { heading: 'Rows', id: 'rows', of: ['rowsSent', 'rowsReceived'] },
      { heading: 'Bytes', id: 'bytes', of: ['bytesSent', 'bytesReceived'] },
      column('Commit', 'commits'),
      column('Abort', 'aborts'),
      column('Conv', 'conversations'),
      column('Queued', 'queued'),
    ],
  }),
  ...historyOf({
    summary: 'HEDS',
    detail: 'HEDD',
    subject: 'the EDM pool',
    panel: panels.edmPanel,
    columns: [
      column('DBD Pg', 'dbdPages'),
      column('DBD Ld', 'dbdLoadPercent'),
      column('CT Pg', 'planPages'),
      column('CT Ld', 'planLoadPercent'),
      column('PT Pg', 'packagePages'),
      column('PT Ld', 'packageLoadPercent'),
      column('Stmts', 'statements'),
      column('DSC Ld', 'statementLoadPercent'),
    ],
  }),
  ...historyOf({
    summary: 'HLGS',
    detail: 'HLGD',
    subject: 'the log manager',
    panel: panels.logPanel,
    columns: [
      { heading: 'Reads', id: 'reads', of: ['bufferReads', 'activeReads', 'archiveReads'] },
      column('Records', 'records'),
      column('Bytes', 'bytesWritten'),
      column('Writes', 'writes'),
      column('Delayed', 'bufferWaits'),
      column('Chkpts', 'checkpoints'),
      column('Archives', 'archivesWritten'),
    ],
  }),
  ...historyOf({
    summary: 'HOPS',
    detail: 'HOPD',
    subject: 'opening and closing data sets',
    panel: panels.openPanel,
    columns: [
      column('High Water', 'openHighWater'),
      column('Open', 'open'),
      column('Opened', 'opened'),
      column('Reused', 'notInUseRequested'),
      column('Closed', 'notInUseClosed'),
      column('To Read-Only', 'convertedToReadOnly'),
    ],
  }),
  ...historyOf({
    summary: 'HSQS',
    detail: 'HSQD',
    subject: 'SQL',
    panel: panels.sqlPanel,
    // PostgreSQL has a subsystem table too, but counts no statements in it.
    alsoReads: [threadTotals],
    columns: [
      { heading: 'DML', id: 'dml', of: DML },
      { heading: 'DML/Min', id: 'dmlPerMinute', of: DML, perMinute: true },
      { heading: 'DCL', id: 'dcl', of: DCL },
      { heading: 'DCL/Min', id: 'dclPerMinute', of: DCL, perMinute: true },
      column('Rows Read', 'rowsReturned'),
      { heading: 'Changed', id: 'rowsChanged', of: ['rowsInserted', 'rowsUpdated', 'rowsDeleted'] },
    ],
  }),
  ...historyOf({
    summary: 'HLKS',
    detail: 'HLKD',
    subject: 'the lock manager',
    panel: panels.lockPanel,
    columns: [
      column('Deadlocks', 'deadlocks'),
      column('Timeouts', 'lockTimeouts'),
      column('Suspends', 'lockSuspends'),
      column('Lock Reqs', 'lockRequests'),
      column('Esc SHR', 'escalationsToShared'),
      column('Esc EXC', 'escalationsToExclusive'),
    ],
  }),
  ...historyOf({
    summary: 'HCMS',
    detail: 'HCMD',
    subject: 'Db2 commands',
    panel: panels.commandPanel,
    columns: [
      commandColumn('Display', 'DISPLAY'),
      commandColumn('Start', 'START'),
      commandColumn('Stop', 'STOP', 'TERM'),
      commandColumn('Cancel', 'CANCEL'),
      commandColumn('Alter', 'ALTER', 'SET'),
      commandColumn('Archive', 'ARCHIVE'),
      commandColumn('Total', ''),
    ],
  }),
];
