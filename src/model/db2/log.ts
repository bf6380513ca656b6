import { byteCounter, bytes, code, counter, duration, flag, gauge, percent, text } from '../field.ts';
import { defineTable } from '../table.ts';

export const logStatistics = defineTable({
  name: 'logStatistics',
  help: 'The log: current state, and activity since Db2 started.',
  fields: {
    logsDefined: gauge('Logs', 'Active log data sets; N/A if unlimited.', 'Active Logs Defined'),
    logsAvailable: gauge(
      'Available',
      'Active logs not awaiting offload. At 0 all updates stop.',
      'Number of Logs Available',
    ),
    checkpointRecords: gauge('CHKFREQ', 'Log records between checkpoints.', 'Checkpoint Frequency'),
    recordsToCheckpoint: gauge('To Go', 'Log records until the next checkpoint.', 'Records until Checkpoint'),
    outputBuffer: bytes('OUTBUFF', 'The log output buffer size.', 'Output Buffer Size'),
    rba: text('RBA', 'The end-of-log RBA, in hexadecimal.', { label: 'Current Log RBA', width: 12 }),
    activeLog: text('Active Log', 'The current active log data set.', 'Active Log'),
    usedPercent: percent('Used', 'Percentage of the current log used.', 'Log Percent Used'),
    archiving: flag('Archiving', 'Whether an offload is running.', 'Archive in Progress'),
    awaitingMount: flag('Mount', 'Whether offload awaits a tape mount.', 'Waiting for Tape Mount'),
    mountReply: code('Reply', 'The mount request, for OCMD R nn,Y; N/A if none.', 'Tape Mount Reply Number'),
    quiescing: flag('Quiesce', 'Whether ARCHIVE LOG MODE(QUIESCE) is suspending updates.', 'Quiesce in Progress'),
    sinceCheckpoint: duration('Checkpoint', 'Time since the last checkpoint.', 'Time Since Checkpoint'),
    bufferReads: counter('Buffer', 'Records read from the output buffer.', 'Reads from Output Buffers'),
    activeReads: counter('Active', 'Records read from an active log.', 'Reads from Active Log'),
    archiveReads: counter('Archive', 'Records read from an archive log.', 'Reads from Archive Log'),
    records: counter('Records', 'Records put in the output buffer.', 'Write NOWAIT Requests'),
    bytesWritten: byteCounter('Bytes', 'Bytes of log records.', 'Log Bytes Written'),
    forces: counter('Forces', 'Requests to force the log to disk.', 'Write FORCE Requests'),
    bufferWaits: counter('Delayed', 'Updates that found the output buffer full.', 'Write Delayed - No Buffer'),
    writes: counter('Writes', 'Write I/Os to the active log.', 'Write Active Log Buffers'),
    pagesCreated: counter('CIs', '4 KB control intervals filled.', 'Active Log CIs Created'),
    archiveReadAllocations: counter(
      'Arc Read',
      'Archive logs opened for rollback or recovery.',
      'Archive Log Read Allocations',
    ),
    archivesWritten: counter('Arc Write', 'Archive logs started.', 'Archive Log Write Allocations'),
    pagesOffloaded: counter('Offloaded', 'Control intervals archived.', 'Archive Log CIs Offloaded'),
    checkpoints: counter('Checkpoints', 'System checkpoints; each starts writing all changed pages.'),
  },
});

export const activeLogs = defineTable({
  name: 'activeLogs',
  help: 'The active log data sets.',
  key: ['dataSet'],
  fields: {
    dataSet: text('Dataset Name', 'The data set name.', { width: 18 }),
    status: text('Status', 'CURRENT, REUSABLE, or for a full one NOT ARCHIVED, TAPE MOUNT or ARCHIVING.', {
      width: 12,
      alerts: ['NOT ARCHIVED', 'TAPE MOUNT'],
    }),
    usedPercent: percent('Used', 'Percentage used.'),
    archivedPercent: percent('Archived', 'Percentage offloaded to the archive.'),
    beginRba: text('Begin RBA', 'The RBA of its first byte.', { width: 12 }),
    endRba: text('End RBA', 'The highest RBA written.', { width: 12 }),
    size: bytes('Size', 'Its capacity.'),
    volume: text('Volser', 'Its volume.', { width: 6 }),
  },
});
