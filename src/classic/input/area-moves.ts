// How the selection moves in a part of the screen that scrolls on its own.

import { MARGIN } from '../display/styled.ts';
import type { ShownLine } from '../runtime/page.ts';
import type { EditingKey } from './key-actions.ts';
import { nextStop, type Selection, selectionAt } from './selection.ts';

/** Scrolls the selection's area to the row that an arrow leads to, if it has one. Returns a test for that row's line. */
export function scrollToNextRow(
  key: EditingKey,
  lines: readonly ShownLine[],
  selection: Selection,
): ((line: ShownLine) => boolean) | undefined {
  const { area, indexInArea } = lines[selection.first] ?? {};
  if ((key !== 'down' && key !== 'up') || !area || indexInArea === undefined) return undefined;
  const { first, last } = selectionAt(area.lines, indexInArea, Math.max(MARGIN, selection.from)) ?? {};
  if (first === undefined || last === undefined) return undefined;
  const next = key === 'down' ? nextStop(area.lines, last + 1, 1) : nextStop(area.lines, first - 1, -1);
  if (next === undefined) return undefined;
  area.show(selectionAt(area.lines, next, MARGIN)?.last ?? next);
  area.show(next);
  return (line) => line.area === area && line.indexInArea === next;
}
