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
