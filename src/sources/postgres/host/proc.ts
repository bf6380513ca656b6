// Reads Linux's /proc. A file that cannot be read gives undefined, and a figure that it lacks gives null.
import { readFileSync } from 'node:fs';

/** USER_HZ, which is the same on every architecture that Node supports. */
export const TICKS_PER_SECOND = 100;

/** The text of a file below /proc. */
export type ReadProc = (path: string) => string | undefined;

export const readProc: ReadProc = (path) => {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return undefined;
  }
};

/** The number after a name at the start of a line, as in `MemTotal: 16 kB`. */
export function figureIn(text: string | undefined, name: string, scale = 1): number | null {
  const digits = text && new RegExp(`^${name}:?\\s+(\\d+)`, 'm').exec(text)?.[1];
  return digits ? Number(digits) * scale : null;
}

export interface ProcessStat {
  readonly pid: number;
  readonly program: string;
  readonly parent: number;
  /** Since boot. With the PID, it identifies the process. */
  readonly startTicks: number;
  readonly cpuTicks: number;
  /** Of the children that have ended. */
  readonly childTicks: number;
}

export function processStat(read: ReadProc, pid: number): ProcessStat | undefined {
  // The program's name may hold blanks and parentheses.
  const [, program, rest] = /^\d+ \((.*)\) (.*)/s.exec(read(`${pid}/stat`) ?? '') ?? [];
  if (program === undefined || rest === undefined) return undefined;
  const values = rest.split(' ', 20);
  /** By its number in proc(5). */
  const field = (number: number): number => Number(values[number - 3]);
  return {
    pid,
    program,
    parent: field(4),
    startTicks: field(22),
    cpuTicks: field(14) + field(15),
    childTicks: field(16) + field(17),
  };
}

export interface ProcessUsage {
  readonly runQueueTime: number | null;
  readonly diskReadBytes: number | null;
  readonly diskWriteBytes: number | null;
  readonly privateMemory: number | null;
  readonly sharedMemory: number | null;
}

export function processUsage(read: ReadProc, pid: number): ProcessUsage {
  const [io, status] = [read(`${pid}/io`), read(`${pid}/status`)];
  // A kernel that does not count these shows three zeros.
  const [ranNanos, waitedNanos = 0] = read(`${pid}/schedstat`)?.split(' ').map(Number) ?? [];
  return {
    runQueueTime: ranNanos ? waitedNanos / 1e9 : null,
    diskReadBytes: figureIn(io, 'read_bytes'),
    diskWriteBytes: figureIn(io, 'write_bytes'),
    privateMemory: figureIn(status, 'RssAnon', 1024),
    sharedMemory: figureIn(status, 'RssShmem', 1024),
  };
}

/** The time of boot. The clock is read first, so a delay between the two readings can only make it earlier. */
export function bootTimeMs(read: ReadProc): number | undefined {
  const nowMs = Date.now();
  const uptime = read('uptime');
  return uptime ? nowMs - 1000 * Number.parseFloat(uptime) : undefined;
}
