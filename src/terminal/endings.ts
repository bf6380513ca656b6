import { constants } from 'node:os';

const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR2', 'SIGALRM', 'SIGXCPU'] as const;

export function signalStatus(signal: (typeof ENDING_SIGNALS)[number]): number {
  return 128 + constants.signals[signal];
}

/** Calls `end`, with the exit status, on a terminating signal or a hang-up. */
export function watchForEnd(end: (status: number) => void): void {
  for (const signal of ENDING_SIGNALS) process.on(signal, () => end(signalStatus(signal)));
  // A dropped connection may show only as the end of input or a failed write.
  const hangUp = (): void => end(signalStatus('SIGHUP'));
  process.stdin.on('end', hangUp).on('error', hangUp);
  process.stdout.on('error', hangUp);
}
