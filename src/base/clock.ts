/** A source's own time: simulated, recorded or real. */
export interface Clock {
  /** Milliseconds since 1970; it may have a fraction. */
  now(): number;
  /** Calls `tick` whenever the time is a whole multiple of the interval. Returns the function that stops it. */
  every(intervalMs: number, tick: () => void): () => void;
}
