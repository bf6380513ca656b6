import { setFlagsFromString } from 'node:v8';

const LOOK_EVERY_MS = 1000;
/** About what the compiler itself takes. A short look at a few screens never uses as much. */
const WORTHWHILE_CPU_MS = 2000;

/**
 * Turns V8's optimising compiler off, on all threads, until the process has done enough work for it to pay. It then
 * halves the simulator's processor time, for some 12 MB. Code caches do not match while it is off, so call this when
 * everything is loaded.
 */
export function optimiseOnceItPays(): void {
  setFlagsFromString('--no-turbofan');
  const before = process.cpuUsage();
  const looking = setInterval(() => {
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1000 < WORTHWHILE_CPU_MS) return;
    setFlagsFromString('--turbofan');
    clearInterval(looking);
  }, LOOK_EVERY_MS).unref();
}
