import { closeSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { processStatus } from '../files/processes.ts';

/** Time for the handlers of signals that arrived while the process was stopped. */
const PENDING_SIGNALS_MS = 100;

/** Where the system does not say, the foreground is assumed. */
export function jobPosition(): 'foreground' | 'background' | 'detached' {
  const status = processStatus('self');
  if (!status || status.foregroundGroup === status.group) return 'foreground';
  return status.foregroundGroup === undefined ? 'detached' : 'background';
}

/**
 * Keeps the job stopped until the shell brings it to the foreground. A change to the terminal's modes would do that
 * too, but inside a system call, where the SIGTERM of `kill %1` is never handled.
 */
export async function waitForForeground(isCancelled: () => boolean = () => false): Promise<void> {
  while (!isCancelled() && jobPosition() === 'background') {
    await sleep(PENDING_SIGNALS_MS);
    if (!isCancelled() && jobPosition() === 'background') process.kill(0, 'SIGTTOU');
  }
}

/**
 * Node resets the terminal's modes as it exits. It aborts if the terminal has gone, and is stopped by SIGTTOU if the
 * terminal is now the shell's. It leaves a closed descriptor alone.
 */
export function releaseTerminalAtExit(): void {
  const terminals = [0, 1, 2].filter(isatty);
  if (terminals.length === 0) return;
  const release = (): void => {
    const inBackground = jobPosition() === 'background';
    // Node has opened the terminal again, under descriptors of its own.
    const unusable = inBackground
      ? readdirSync('/proc/self/fd').map(Number).filter(isatty)
      : terminals.filter((descriptor) => !isatty(descriptor));
    for (const descriptor of unusable) closeSync(descriptor);
  };
  process.once('exit', release);
}
