// Turns the lines that commands wrote into the contents of subpanels.

import { groupedBy } from '../../base/totals.ts';
import { cellsOf } from '../../classic/display/cells.ts';
import { type Line, MARGIN, outputLine, type Span, type Style, textOf } from '../../classic/display/styled.ts';
import type { Call } from '../../classic/runtime/call.ts';
import type { ShownLine } from '../../classic/runtime/page.ts';
import { GROUPS } from '../kit/groups.ts';
import { unarrangedLines, wantsUnarranged } from '../kit/table/unarranged.ts';
import { shownLists, shownTables } from '../kit/table/view.ts';
import { type Subpanel, subpanelOf } from './subpanel.ts';

export type Status = 'CRITICAL' | 'WARNING' | 'UNKNOWN' | 'OK';

/** Worst first. Unknown is worse than OK, so that a summary never hides it behind OK. */
export const STATUSES: readonly Status[] = ['CRITICAL', 'WARNING', 'UNKNOWN', 'OK'];
export const STATUS_STYLES: Readonly<Record<Status, Style>> = {
  CRITICAL: 'critical',
  WARNING: 'warning',
  UNKNOWN: 'pink',
  OK: 'good',
};

export function worstOf(statuses: readonly Status[]): Status {
  return STATUSES.find((status) => statuses.includes(status)) ?? 'UNKNOWN';
}

export interface SubpanelContents {
  readonly subpanel: Subpanel;
  readonly title: string;
  readonly lines: readonly ShownLine[];
  readonly status: Status;
}

/** A command's name is not shown, unless it labels what is beside it, as in a list across, or its error. */
function withoutCommand(call: Call, { ownWidth, ...line }: ShownLine): ShownLine[] {
  // A plot with nothing to draw leaves the blank line that it kept for its legend.
  if (ownWidth === undefined) return call.hidesLine && textOf(line).trim() === '+' ? [] : [line];
  const { command, entry, problem } = call;
  if (entry.text.startsWith('>')) return [line];
  const beside = line.spans.slice(call.head.length).filter(({ text }) => text.trim() !== '');
  if (command?.name === '====') return [];
  if (problem !== undefined) return [line];
  if (beside.every(({ style }) => style === 'heading')) return [];
  if (command?.kind === 'minor' || line.regions?.length) return [line];
  const spans = line.spans.slice(call.head.length);
  const [first, ...rest] = spans.slice(spans.findIndex(({ text }) => text.trim() !== ''));
  return first ? [{ ...line, ...outputLine([{ ...first, text: first.text.trimStart() }, ...rest]) }] : [];
}

/** Underlines headings in place of the rule below them, and moves its sort mark beside the heading. */
function underlined(heading: ShownLine, rule: string): ShownLine {
  const cells = heading.spans.flatMap(({ text, style }) => cellsOf(text).map((cell) => ({ cell, style })));
  const mark = rule.search(/[v^]/);
  const at = cells[mark]?.cell === ' ' ? mark : mark + rule.slice(mark).search(/ |$/);
  if (mark >= 0) cells[at] = { cell: rule.charAt(mark) === 'v' ? '↓' : '↑', style: 'title' };
  const spans = cells.map(
    ({ cell, style }, column): Span => ({
      text: cell,
      style,
      attribute: column >= MARGIN && /\S/.test(rule.charAt(column)) ? 'underline' : undefined,
    }),
  );
  return { ...heading, spans };
}

function withoutRules(lines: readonly ShownLine[]): ShownLine[] {
  const ruleAt = (index: number): string | undefined => {
    const [above, line] = [lines[index - 1], lines[index]];
    const text = line?.heading && above?.heading ? textOf(line) : '';
    return /^\+ [-v^<> ]+$/.test(text) ? text : undefined;
  };
  return lines.flatMap((line, index) => {
    const below = ruleAt(index + 1);
    return ruleAt(index) ? [] : below ? underlined(line, below) : line;
  });
}

export function isIncomplete(call: Call): boolean {
  return call.notChecked.length > 0 || call.inconclusive || call.included.some(isIncomplete);
}

/** A call's output, with the rows of a table as they were before the user filtered, sorted or scrolled it. */
function linesForStatus(call: Call): Line[] {
  const isRearranged = ({ table }: Line): boolean => {
    const shown = table && shownTables.get(table);
    // A list that its command draws in a form of its own may have colours of its own.
    return shown !== undefined && !shownLists.has(call.entry) && wantsUnarranged(call, shown.view);
  };
  // DEXAN's bars are coloured by size, not by a threshold.
  return [...call.output.filter((line) => !isRearranged(line)), ...(unarrangedLines.get(call) ?? [])].filter(
    ({ regions }) => call.command?.group !== GROUPS.dexan || !regions?.length,
  );
}

/** The worst figure in any line, in view or not. What could not be read makes it unknown. */
function statusOf(calls: readonly Call[]): Status {
  const withIncluded = (call: Call): Call[] => [call, ...call.included.flatMap(withIncluded)];
  const all = calls.flatMap(withIncluded);
  if (all.some(({ failure }) => failure)) return 'UNKNOWN';
  const isUnknown = all.some((call) => call.problem !== undefined || isIncomplete(call));
  // A warning that something is unknown is no finding.
  const spans = all
    .flatMap(linesForStatus)
    .filter(({ leftOut, heading, regions }) => !leftOut && !heading && (!isUnknown || regions?.length))
    .flatMap((line) => line.spans);
  const has = (style: Style): boolean => spans.some((span) => span.style === style);
  return has('critical') ? 'CRITICAL' : has('warning') ? 'WARNING' : isUnknown ? 'UNKNOWN' : 'OK';
}

/** The lines above the first PANL, and each subpanel with its own. */
export function contentsOf(
  calls: readonly Call[],
  body: readonly ShownLine[],
  compact: boolean,
): { header: ShownLine[]; contents: SubpanelContents[] } {
  const byEntry = groupedBy(body, ({ entry }) => entry);
  const linesOf = (own: readonly Call[]): ShownLine[] => {
    const lines = own.flatMap((call) => (byEntry.get(call.entry) ?? []).flatMap((line) => withoutCommand(call, line)));
    return compact ? withoutRules(lines) : lines;
  };
  const starts = calls.flatMap((call, index) => (subpanelOf(call) ? index : []));
  const contents = starts.flatMap((start, index): SubpanelContents[] => {
    const own = calls.slice(start, starts[index + 1]);
    const subpanel = own[0] && subpanelOf(own[0]);
    if (!subpanel) return [];
    const lines = linesOf(own);
    const title = subpanel.title || (own[1]?.entry.text.trim() ?? 'Empty');
    return [{ subpanel, title, lines, status: statusOf(own) }];
  });
  return { header: linesOf(calls.slice(0, starts[0])), contents };
}
