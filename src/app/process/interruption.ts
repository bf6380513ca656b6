import { isatty } from 'node:tty';
import { signalStatus } from '../../terminal/endings.ts';
import { jobPosition } from '../../terminal/job-control.ts';

/** The signals that shut a subcommand down cleanly. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const TERMINAL_CHECK_MS = 500;

const terminals = [0, 1, 2].filter(isatty);

/**
 * nohup sets SIGHUP to be ignored, but Node undoes that before any script runs. The sign that remains is that nohup
 * takes the standard streams off the terminal: all three on Linux, and only the two outputs on macOS and the BSDs.
 */
const ignoresHangUp = terminals.every((descriptor) => descriptor === 0 && process.platform !== 'linux');

export function honourNohup(): void {
  if (ignoresHangUp) process.on('SIGHUP', () => {});
}

/** SIGHUP goes to the session's leader, which may not pass it on. A background job that gets none has been disowned. */
function watchForLostTerminal(onLost: () => void): void {
  let position = jobPosition();
  const timer = setInterval(() => {
    const latest = jobPosition();
    if (terminals.every(isatty)) position = latest;
    else {
      clearInterval(timer);
      if (position === 'foreground') onLost();
    }
  }, TERMINAL_CHECK_MS).unref();
}

/** Resolves to the exit status at the first of them, or at a hang-up. A second SIGINT or SIGTERM ends the process. */
export function interruption(): Promise<number> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => resolve(signalStatus(signal)));
    if (ignoresHangUp) return;
    const hangUp = (): void => resolve(signalStatus('SIGHUP'));
    // One hang-up may bring two signals: the shell's, and the kernel's when the shell has ended.
    process.on('SIGHUP', hangUp);
    watchForLostTerminal(hangUp);
  });
}
