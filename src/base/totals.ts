type Amount = number | null | undefined;

/** An amount that is missing counts as zero. */
export function sumOf<Item>(items: Iterable<Item>, amountOf: (item: Item) => Amount): number {
  let sum = 0;
  for (const item of items) sum += amountOf(item) ?? 0;
  return sum;
}

/** Null where every amount is missing, so that the sum shows as N/A and not as zero. */
export function sumOfKnown(amounts: readonly Amount[]): number | null {
  return amounts.some((amount) => typeof amount === 'number') ? sumOf(amounts, (amount) => amount) : null;
}

/** The greatest amount, and at least `least`. Unlike a spread into Math.max, it takes any number of items. */
export function mostOf<Item>(items: Iterable<Item>, amountOf: (item: Item) => Amount, least = 0): number {
  let most = least;
  for (const item of items) most = Math.max(most, amountOf(item) ?? most);
  return most;
}

export function largest<Item>(items: Iterable<Item>, amountOf: (item: Item) => Amount): Item | undefined {
  let best: Item | undefined;
  for (const item of items) if (best === undefined || (amountOf(item) ?? 0) > (amountOf(best) ?? 0)) best = item;
  return best;
}

/** Map.groupBy, which Node 20 does not have. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
