import { existsSync, realpathSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import type { disks, host } from '../../../model/postgres/host.ts';
import type { RowOf } from '../../../model/table.ts';
import { figureIn, type ReadProc, TICKS_PER_SECOND } from './proc.ts';

/** /proc/diskstats counts in these, whatever the device's own sector size. */
const SECTOR_BYTES = 512;

function cpuTimes(stat: string): RowOf<typeof host> {
  const ticks = /^cpu +(.*)/.exec(stat)?.[1]?.split(' ').map(Number);
  if (!ticks) return {};
  const [user = 0, nice = 0, system = 0, idle = 0, ioWait = 0, irq = 0, softIrq = 0, steal = 0] = ticks;
  const kernel = system + irq + softIrq;
  return {
    cpus: stat.match(/^cpu\d/gm)?.length,
    totalTime: (user + nice + kernel + idle + ioWait + steal) / TICKS_PER_SECOND,
    busyTime: (user + nice + kernel) / TICKS_PER_SECOND,
    systemTime: kernel / TICKS_PER_SECOND,
    ioWaitTime: ioWait / TICKS_PER_SECOND,
    stealTime: steal / TICKS_PER_SECOND,
    runnable: figureIn(stat, 'procs_running'),
  };
}

export function machineFigures(read: ReadProc): RowOf<typeof host> {
  const memory = read('meminfo');
  const size = (name: string): number | null => figureIn(memory, name, 1024);
  const stalled = (resource: string): number | null => {
    const micros = /^some .*total=(\d+)/.exec(read(`pressure/${resource}`) ?? '')?.[1];
    return micros ? Number(micros) / 1e6 : null;
  };
  const [swap, swapFree, load] = [size('SwapTotal'), size('SwapFree'), read('loadavg')];
  return {
    hostName: hostname(),
    ...cpuTimes(read('stat') ?? ''),
    loadAverage: load ? Number.parseFloat(load) : null,
    cpuStallTime: stalled('cpu'),
    ioStallTime: stalled('io'),
    memoryStallTime: stalled('memory'),
    memoryTotal: size('MemTotal'),
    memoryAvailable: size('MemAvailable'),
    pageCache: size('Cached'),
    dirty: size('Dirty'),
    swapUsed: swap === null || swapFree === null ? null : swap - swapFree,
  };
}

/** The names of the data directory's partition and disk. The postmaster works in that directory. */
export function dataDevices(postmaster: number): string[] | undefined {
  try {
    const { dev } = statSync(`/proc/${postmaster}/cwd`, { bigint: true });
    const [major, minor] = [(dev >> 8n) & 0xfffn, (dev & 0xffn) | ((dev >> 12n) & 0xffffff00n)];
    return realpathSync(`/sys/dev/block/${major}:${minor}`).split('/').slice(-2);
  } catch {
    return undefined;
  }
}

/** Partitions are left out, since their disk counts the same requests. */
export function diskFigures(read: ReadProc, data: readonly string[] | undefined): RowOf<typeof disks>[] | undefined {
  return read('diskstats')
    ?.trim()
    .split('\n')
    .flatMap((line) => {
      const [major, minor, device, ...counts] = line.trim().split(/\s+/);
      const [reads = 0, , readSectors = 0, readMs = 0, writes = 0, , writeSectors = 0, writeMs = 0, , busyMs = 0] =
        counts.map(Number);
      if (!device || reads + writes === 0 || existsSync(`/sys/dev/block/${major}:${minor}/partition`)) return [];
      return {
        device,
        holdsData: data?.includes(device),
        reads,
        writes,
        readBytes: readSectors * SECTOR_BYTES,
        writeBytes: writeSectors * SECTOR_BYTES,
        readTime: readMs / 1000,
        writeTime: writeMs / 1000,
        busyTime: busyMs / 1000,
      };
    });
}
