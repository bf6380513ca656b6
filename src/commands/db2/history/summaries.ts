// Which of Db2's statistics have a history, and the columns of each one's summary.
import type { Command } from '../../../classic/language/command.ts';
import { threadTotals } from '../../../model/db2/completed.ts';
import { commandCounts } from '../../../model/db2/control.ts';
import { DML } from '../../../model/db2/thread-history.ts';
import { idsOf } from '../../../model/table.ts';
import { historyOf, type SummaryColumn } from '../../analysis/history/statistics.ts';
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
      { heading: 'Commits', of: ['commits'] },
      { heading: 'Aborts', of: ['aborts'] },
      { heading: 'Queued', of: ['threadQueueWaits'] },
      { heading: 'Abends', of: ['abends'] },
    ],
  }),
  ...historyOf({
    summary: 'HBNS',
    detail: 'HBND',
    subject: 'binds and allocations',
    panel: panels.bindPanel,
    columns: [
      { heading: 'Binds', of: ['binds'] },
      { heading: 'Rebinds', of: ['rebinds'] },
      { heading: 'Frees', of: ['frees'] },
      { heading: 'Plan Alloc', of: ['planAllocations'] },
      { heading: 'Pkg Alloc', of: ['packageAllocations'] },
      { heading: 'Auth Checks', of: ['authChecks'] },
    ],
  }),
  ...historyOf({
    summary: 'HBPS',
    detail: 'HBPD',
    subject: 'the buffer pools',
    panel: panels.bufferPoolPanel,
    choice: { usage: '[pool]', patternOf: (pool) => (/^\d/.test(pool) ? `BP${pool}` : pool) },
    columns: [
      { heading: 'In Use', of: ['inUse'] },
      { heading: 'GetPg', of: ['getpages'] },
      { heading: 'Hit', of: ['hitPercent'] },
      { heading: 'Prefetch', of: ['prefetchRequests'] },
      { heading: 'GP/Read', of: ['getpagesPerRead'] },
      { heading: 'Pg/Write', of: ['pagesPerWrite'] },
      { heading: 'DMTH', of: ['dmthReached'] },
    ],
  }),
  ...historyOf({
    summary: 'HDFS',
    detail: 'HDFD',
    subject: 'the distributed data facility',
    panel: panels.ddfPanel,
    columns: [
      { heading: 'Active', of: ['active'] },
      { heading: 'SQL', id: 'sql', of: ['sqlSent', 'sqlReceived'] },
      { heading: 'Rows', id: 'rows', of: ['rowsSent', 'rowsReceived'] },
      { heading: 'Bytes', id: 'bytes', of: ['bytesSent', 'bytesReceived'] },
      { heading: 'Commit', of: ['commits'] },
      { heading: 'Abort', of: ['aborts'] },
      { heading: 'Conv', of: ['conversations'] },
      { heading: 'Queued', of: ['queued'] },
    ],
  }),
  ...historyOf({
    summary: 'HEDS',
    detail: 'HEDD',
    subject: 'the EDM pool',
    panel: panels.edmPanel,
    columns: [
      { heading: 'DBD Pg', of: ['dbdPages'] },
      { heading: 'DBD Ld', of: ['dbdLoadPercent'] },
      { heading: 'CT Pg', of: ['planPages'] },
      { heading: 'CT Ld', of: ['planLoadPercent'] },
      { heading: 'PT Pg', of: ['packagePages'] },
      { heading: 'PT Ld', of: ['packageLoadPercent'] },
      { heading: 'Stmts', of: ['statements'] },
      { heading: 'DSC Ld', of: ['statementLoadPercent'] },
    ],
  }),
  ...historyOf({
    summary: 'HLGS',
    detail: 'HLGD',
    subject: 'the log manager',
    panel: panels.logPanel,
    columns: [
      { heading: 'Reads', id: 'reads', of: ['bufferReads', 'activeReads', 'archiveReads'] },
      { heading: 'Records', of: ['records'] },
      { heading: 'Bytes', of: ['bytesWritten'] },
      { heading: 'Writes', of: ['writes'] },
      { heading: 'Delayed', of: ['bufferWaits'] },
      { heading: 'Chkpts', of: ['checkpoints'] },
      { heading: 'Archives', of: ['archivesWritten'] },
    ],
  }),
  ...historyOf({
    summary: 'HOPS',
    detail: 'HOPD',
    subject: 'opening and closing data sets',
    panel: panels.openPanel,
    columns: [
      { heading: 'High Water', of: ['openHighWater'] },
      { heading: 'Open', of: ['open'] },
      { heading: 'Opened', of: ['opened'] },
      { heading: 'Reused', of: ['notInUseRequested'] },
      { heading: 'Closed', of: ['notInUseClosed'] },
      { heading: 'To Read-Only', of: ['convertedToReadOnly'] },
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
      { heading: 'Rows Read', of: ['rowsReturned'] },
      { heading: 'Changed', id: 'rowsChanged', of: ['rowsInserted', 'rowsUpdated', 'rowsDeleted'] },
    ],
  }),
  ...historyOf({
    summary: 'HLKS',
    detail: 'HLKD',
    subject: 'the lock manager',
    panel: panels.lockPanel,
    columns: [
      { heading: 'Deadlocks', of: ['deadlocks'] },
      { heading: 'Timeouts', of: ['lockTimeouts'] },
      { heading: 'Suspends', of: ['lockSuspends'] },
      { heading: 'Lock Reqs', of: ['lockRequests'] },
      { heading: 'Esc SHR', of: ['escalationsToShared'] },
      { heading: 'Esc EXC', of: ['escalationsToExclusive'] },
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
