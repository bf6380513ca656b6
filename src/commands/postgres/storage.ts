import type { Command } from '../../classic/language/command.ts';
import { IO_RELEASE, ioActivity, NO_IO, walActivity } from '../../model/postgres/storage.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeKnownPairs } from '../kit/layout/detail.ts';
import { tableCommand } from '../kit/layout/table.ts';

const WAL_AND_CHECKPOINTS: Grid<typeof walActivity> = [
  'WAL',
  ['walRate', 'walSize'],
  ['recordRate', 'maxWalSize'],
  ['fullPageRate', 'buffersFull'],
  ['syncRate', 'meanSync'],
  'Checkpoints',
  ['timedCheckpoints', 'sinceCheckpoint'],
  ['requestedCheckpoints', 'checkpointTimeout'],
  ['recentRequested', 'redoBytes'],
  ['checkpointBuffers', 'checkpointDistance'],
  ['checkpointWriteTime', 'checkpointSyncTime'],
  'Archiving',
];
const ARCHIVING: Grid<typeof walActivity> = [
  ['archiveMode', 'archiveFailing'],
  ['archived', 'archiveFailures'],
  ['readyFiles', 'readyBytes'],
  ['sinceArchived', 'oldestReady'],
];
const grid = [...WAL_AND_CHECKPOINTS, ...ARCHIVING];
const FILES = ['lastArchivedWal', 'lastFailedWal'] as const;

const wal = major('postgres', {
  name: 'PGWL',
  ours: true,
  help: 'WAL, checkpoints and archiving: rates, the size of pg_wal, forced checkpoints, and files that wait to be archived.',
  more: ['Totals are since the statistics were reset. On a standby, checkpoints are restartpoints.'],
  reads: [walActivity],
  explains: explainGrid(walActivity, grid),
  async run(call) {
    const fields = [...fieldsIn(grid), ...FILES, 'position', 'records', 'fullPages', 'syncs', 'walFiles'] as const;
    const { rows } = await call.read(walActivity, { fields });
    call.report(fields, rows);
    const [row = {}] = rows;
    writeDetail(call, walActivity, row, row.archiveMode === 'off' ? [...WAL_AND_CHECKPOINTS, ['archiveMode']] : grid);
    writeKnownPairs(call, walActivity, row, FILES);
  },
});

const ioList = tableCommand('postgres', {
  name: 'PGIO',
  ours: true,
  help: 'Reads, writes and their times by kind of process, from pg_stat_io. It needs release 16.',
  from: ioActivity,
  sort: ['-readRate', '-writeRate', '-reads', '-writes'],
  columns: ['backendType', 'object', 'context', 'readRate', 'writeRate', 'meanRead', 'hitPercent'],
  wide: ['meanWrite', 'fsyncRate', 'evictionRate', 'reads', 'writes', 'readByteRate', 'writeByteRate'],
  also: ['extends', 'fsyncs', 'hits', 'evictions', 'readBytes', 'writeBytes', 'readTime', 'writeTime', 'fsyncTime'],
  empty: 'No I/O has been counted since the statistics were reset.',
});

/** An older server has no such view, which is not a failure. */
const io: Command = {
  ...ioList,
  run(call) {
    const release = Number(/^PG(\d+)$/.exec(call.session.system.id)?.[1]);
    return release < IO_RELEASE ? call.couldNotCheck({ what: 'I/O', reason: NO_IO }) : ioList.run(call);
  },
};

export const storageCommands = [wal, io];
