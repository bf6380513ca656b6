/** The interval of the checks that look at every thread, region or queue. */
export const SWEEP_INTERVAL_MICROS = 60e6;

/** Stops a simulation whose figures can no longer be trusted. `rule` is a constant, so that a check builds no text. */
export function invariant(holds: boolean, rule: string, subject?: string): void {
  if (!holds) throw new Error(`The simulator broke its own rule that ${rule}${subject ? ` (${subject})` : ''}.`);
}
