/** A length of time that may vary, in microseconds. */
export interface RandomDuration {
  readonly meanMicros: number;
  /** Uniform runs from half the mean to one and a half times it. */
  readonly distribution: 'constant' | 'exponential' | 'uniform';
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** A seeded stream (sfc32). Each user has its own by name, so adding work to a scenario does not reshuffle the rest. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number, name: string) {
    this.state = Int32Array.of(hashOf(name), seed, hashOf(`${seed}/${name}`), 1);
    for (let round = 0; round < 15; round++) this.next();
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    const { state } = this;
    const b = state[1] ?? 0;
    const c = state[2] ?? 0;
    const d = state[3] ?? 0;
    const result = ((state[0] ?? 0) + b + d) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    state[3] = d + 1;
    return (result >>> 0) / 4_294_967_296;
  }

  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[items.length > 1 ? this.below(items.length) : 0];
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.next());
  }

  /** Whole microseconds. */
  draw({ meanMicros, distribution }: RandomDuration): number {
    if (distribution === 'constant') return meanMicros;
    return Math.round(distribution === 'exponential' ? this.exponential(meanMicros) : meanMicros * (0.5 + this.next()));
  }
}
