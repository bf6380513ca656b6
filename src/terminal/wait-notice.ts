import type { Writable } from 'node:stream';

/** A usual start is over well before this. */
const BUSY_DELAY_MS = 800;
const ERASE_LINE = '\r\x1b[K';

/** Waits for work that comes before the first screen. If it is slow, a line says so, and is erased at the end. */
export async function withWaitNotice(work: Promise<void> | undefined, notice: string, output: Writable): Promise<void> {
  let shown = false;
  const timer = setTimeout(() => {
    shown = true;
    output.write(notice);
  }, BUSY_DELAY_MS);
  const erase = (): void => {
    if (shown) output.write(ERASE_LINE);
  };
  // A signal ends the process without unwinding.
  process.once('exit', erase);
  try {
    await work;
  } finally {
    clearTimeout(timer);
    process.off('exit', erase);
    erase();
  }
}
