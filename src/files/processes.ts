// Process information from /proc. Without /proc, as on macOS, each result is undefined.
import { readdirSync, readFileSync, statSync } from 'node:fs';

interface ProcessStatus {
  readonly isZombie: boolean;
  readonly group: number;
  readonly foregroundGroup: number | undefined;
  /** The boot and the clock tick at which it began. A later process with the same PID has another. */
  readonly started: string;
}

export function processStatus(pid: number | 'self'): ProcessStatus | undefined {
  try {
    const line = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // proc(5) numbers the fields from 1. The second is the program's name, which may hold blanks and brackets.
    const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
    const field = (number: number): string | undefined => fields[number - 3];
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim();
    return {
      isZombie: field(3) === 'Z',
      group: Number(field(5)),
      foregroundGroup: Number(field(8)) > 0 ? Number(field(8)) : undefined,
      started: `${boot}/${field(22)}`,
    };
  } catch {
    return undefined;
  }
}

/** Undefined also for another account's process. */
export function hasFileOpen(pid: number, path: string): boolean | undefined {
  try {
    const file = statSync(path);
    return readdirSync(`/proc/${pid}/fd`).some((descriptor) => {
      const open = statSync(`/proc/${pid}/fd/${descriptor}`, { throwIfNoEntry: false });
      return open?.ino === file.ino && open.dev === file.dev;
    });
  } catch {
    return undefined;
  }
}
