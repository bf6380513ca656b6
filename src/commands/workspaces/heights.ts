import { sumOf } from '../../base/totals.ts';

/** Room for a table's heading and two rows. Below that, the workspace scrolls as a whole. */
const LEAST_LINES = 3;

export interface HeightRequest {
  /** The lines that it has to show. */
  readonly wanted: number;
  /** Set where it takes exactly those. */
  readonly isFixed: boolean;
}

/** Shares lines equally, except that none gets more than it wants. With `fill`, the longest also gets what is left. */
export function shareHeights(requests: readonly HeightRequest[], lines: number, fill: boolean): number[] {
  const shares = requests.map((request) => ({ ...request, height: request.wanted }));
  const flexible = shares.filter(({ isFixed }) => !isFixed).sort((a, b) => a.wanted - b.wanted);
  let left = lines - sumOf(shares, ({ isFixed, height }) => (isFixed ? height : 0));
  for (const [index, share] of flexible.entries()) {
    share.height = Math.min(share.wanted, Math.max(LEAST_LINES, Math.ceil(left / (flexible.length - index))));
    left -= share.height;
  }
  const longest = flexible.at(-1) ?? shares.at(-1);
  if (fill && longest && left > 0) longest.height += left;
  return shares.map(({ height }) => height);
}
