/** Wrong arguments or a bad file. The message names the cause and the place; the program ends with status 2. */
export class BadInput extends Error {}

/** A valid request that is refused. The message says why, in one line for the user. */
export class Refusal extends Error {}

/** Data that a source does not have, now or ever. */
export class Unavailable extends Refusal {}

/** The source or the link to it failed; the program ends with status 1. */
export class SourceFailure extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The result of `read`, or undefined if its data is unavailable. */
export function orNone<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unavailable) return undefined;
    throw error;
  }
}

/** Edit distance, in which a transposition is one edit. */
function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (twoBack[j - 2] ?? 0) + 0.9 : replace;
      current.push(Math.min(replace, swap, (previous[j] ?? 0) + 1, (current[j - 1] ?? 0) + 1));
    }
    [twoBack, previous] = [previous, current];
  }
  return previous[b.length] ?? 0;
}

/** The name that a mistyped word most likely meant, if any is close. */
export function nearest(word: string, names: Iterable<string>): string | undefined {
  const typed = word.slice(0, 40).toUpperCase();
  let best: string | undefined;
  let least = Math.min(3, Math.floor(typed.length / 2)) + 0.5;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= least) continue;
    const edits = distance(typed, name.toUpperCase());
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

/** A sentence to add to a refusal, or nothing. */
export function suggestion(word: string, names: Iterable<string>): string {
  const name = nearest(word, names);
  return name === undefined ? '' : ` Did you mean ${name}?`;
}
