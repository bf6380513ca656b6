import { activeLogs, logStatistics } from '../../../../model/db2/log.ts';
import { type Provider, provide, type RowOf } from '../../../../model/table.ts';
import { seconds } from '../../machine/machine.ts';
import type { Segment } from '../log/active-logs.ts';
import type { Db2Log } from '../log/log.ts';
import { hex, PAGE_BYTES } from '../storage/table-space.ts';
import type { Db2 } from '../subsystem.ts';
import { finite } from './finite.ts';

const RBA_DIGITS = 12;

function usedPercent(log: Db2Log, { from, to }: Segment): number {
  return (100 * ((to ?? log.appendedBytes) - from)) / log.active.sizeBytes;
}

function statisticsRow({ log, spec, machine }: Db2): RowOf<typeof logStatistics> {
  const { active, reads, records, forces, bufferWaits, writes, archiveReadAllocations, checkpoints } = log;
  const bounded = Number.isFinite(active.count);
  return {
    logsDefined: finite(active.count),
    logsAvailable: finite(active.available),
    checkpointRecords: finite(spec.log.checkpointRecords),
    recordsToCheckpoint: finite(log.recordsToCheckpoint),
    outputBuffer: log.bufferBytes,
    rba: hex(log.appendedBytes, RBA_DIGITS),
    activeLog: bounded ? active.nameOf(active.current.number).slice(spec.name.length + 1) : null,
    usedPercent: bounded ? usedPercent(log, active.current) : null,
    archiving: active.offloading !== undefined,
    awaitingMount: active.offloading?.status === 'TAPE MOUNT',
    mountReply: active.mountRequest?.reply ?? null,
    quiescing: log.quiesce !== undefined,
    sinceCheckpoint: seconds(machine.scheduler.now - log.checkpointedAt),
    bufferReads: reads.buffer,
    activeReads: reads.active,
    archiveReads: reads.archive,
    bytesWritten: log.appendedBytes,
    pagesCreated: Math.floor(log.appendedBytes / PAGE_BYTES),
    archivesWritten: active.archivesWritten,
    pagesOffloaded: active.pagesOffloaded,
    records,
    forces,
    bufferWaits,
    writes,
    archiveReadAllocations,
    checkpoints,
  };
}

function activeLogRows({ log }: Db2): RowOf<typeof activeLogs>[] {
  const { active } = log;
  return Array.from({ length: finite(active.count) ?? 0 }, (_, slot) => {
    const segment = active.segments.find(({ number }) => number % active.count === slot);
    const known = { dataSet: active.nameOf(slot), size: active.sizeBytes, volume: log.volume?.name };
    if (!segment) return { status: 'REUSABLE', usedPercent: 0, ...known };
    const { from, to, status, archivedBytes } = segment;
    return {
      status,
      ...known,
      usedPercent: usedPercent(log, segment),
      archivedPercent: to === undefined ? null : to === from ? 100 : (100 * archivedBytes) / (to - from),
      beginRba: hex(from, RBA_DIGITS),
      endRba: hex(to ?? log.appendedBytes, RBA_DIGITS),
    };
  });
}

export function logTables(db2: Db2): Provider[] {
  return [provide(logStatistics, () => [statisticsRow(db2)]), provide(activeLogs, () => activeLogRows(db2))];
}
