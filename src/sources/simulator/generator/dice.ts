import { Random } from '../kernel/random.ts';

const CONSONANTS = [...'BCDFGHKLMNPRSTVZ'];
const VOWELS = [...'AEIOU'];

/** The random choices of one part of a generated site. Parts that share `taken` never get the same name. */
export class Dice {
  private readonly random: Random;

  constructor(
    seed: number,
    stream: string,
    private readonly taken = new Set<string>(),
  ) {
    this.random = new Random(seed, `generator ${stream}`);
  }

  between(least: number, most: number): number {
    return least + this.random.next() * (most - least);
  }

  /** Both ends are included. */
  whole(least: number, most: number): number {
    return least + this.random.below(most - least + 1);
  }

  chance(share: number): boolean {
    return this.random.next() < share;
  }

  pick<Item>(items: readonly Item[]): Item {
    const item = this.random.pick(items);
    if (item === undefined) throw new Error('There is nothing to choose from.');
    return item;
  }

  /** Three letters that no other name begins with, and then digits. A name says nothing of its part in an incident. */
  name(length: number): string {
    const stem = this.pick(CONSONANTS) + this.pick(VOWELS) + this.pick(CONSONANTS);
    if (this.taken.has(stem)) return this.name(length);
    this.taken.add(stem);
    return stem + Array.from({ length: length - stem.length }, () => this.whole(0, 9)).join('');
  }
}
