export const LEVEL_NAMES = ['IS', 'IX', 'S', 'U', 'SIX', 'X'] as const;
export type LevelName = (typeof LEVEL_NAMES)[number];

/** A lock level. Levels are bits, so that a set of them is a number. */
export interface LockLevel {
  readonly name: LevelName;
  readonly index: number;
  readonly bit: number;
  /** The levels that another owner may not have at the same time. */
  readonly conflicts: number;
}

const COMPATIBLE: Readonly<Record<LevelName, readonly LevelName[]>> = {
  IS: ['IS', 'IX', 'S', 'U', 'SIX'],
  IX: ['IS', 'IX'],
  S: ['IS', 'S', 'U'],
  U: ['IS', 'S'],
  SIX: ['IS'],
  X: [],
};

function level(name: LevelName): LockLevel {
  const index = LEVEL_NAMES.indexOf(name);
  const conflicts = LEVEL_NAMES.reduce(
    (bits, other, at) => (COMPATIBLE[name].includes(other) ? bits : bits | (1 << at)),
    0,
  );
  return { name, index, bit: 1 << index, conflicts };
}

export const LEVELS: Readonly<Record<LevelName, LockLevel>> = {
  IS: level('IS'),
  IX: level('IX'),
  S: level('S'),
  U: level('U'),
  SIX: level('SIX'),
  X: level('X'),
};

const WEAKEST_FIRST = Object.values(LEVELS);

export function conflict(a: LockLevel, b: LockLevel): boolean {
  return (a.conflicts & b.bit) !== 0;
}

/** Whether one level already conflicts with everything that the other does. */
export function covers(held: LockLevel, wanted: LockLevel): boolean {
  return (held.conflicts & wanted.conflicts) === wanted.conflicts;
}

/** The weakest level that covers both: S with IX is SIX. */
export function combined(held: LockLevel, wanted: LockLevel): LockLevel {
  if (covers(wanted, held)) return wanted;
  return WEAKEST_FIRST.find((candidate) => covers(candidate, held) && covers(candidate, wanted)) ?? LEVELS.X;
}
