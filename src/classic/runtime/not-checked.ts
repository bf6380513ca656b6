// How what a command could not read, or had to leave out, reaches the screen, JSON and the exit status.

import { groupedBy } from '../../base/totals.ts';
import { MAX_ROWS } from '../../model/service.ts';
import { wrap } from '../display/cells.ts';
import { type Line, outputLine } from '../display/styled.ts';
import type { Report, Warning } from './attention.ts';
import type { Call } from './call.ts';
import type { ShownLine } from './page.ts';

const LONGEST_SUBJECT = 60;

export const ROW_LIMIT_TEXT = `Rows are left out: a read gives at most ${MAX_ROWS}.`;

/** One sentence per reason, except the one that ended the command, which is on the command's line. */
export function notCheckedTexts({ notChecked, problem }: Call): string[] {
  const others = notChecked.filter(({ reason }) => reason !== problem);
  return [...groupedBy(others, ({ reason }) => reason)].map(([reason, all]) => {
    const what = all.map((each) => each.what).join(', ');
    const cut =
      what.length > LONGEST_SUBJECT ? `${what.slice(0, what.lastIndexOf(' ', LONGEST_SUBJECT))} and more` : what;
    return `Not checked (${cut}): ${reason}`;
  });
}

export function notCheckedLines(call: Call): Line[] {
  const saysSo = call.output.some(({ leftOut }) => leftOut);
  const texts = [...notCheckedTexts(call), ...(call.truncated && !saysSo ? [ROW_LIMIT_TEXT] : [])];
  return texts.flatMap((text) => wrap(text, call.width)).map((text) => outputLine([{ text, style: 'warning' }]));
}

/** Stale lines, shown while the engine cannot be reached, without any claim that all is well. */
export function withoutAllClear(lines: readonly ShownLine[]): readonly ShownLine[] {
  const unknown = outputLine([{ text: 'Not checked: the engine cannot be reached.', style: 'warning' }]);
  return lines.flatMap((line, index) =>
    !line.allClear ? line : lines[index - 1]?.allClear ? [] : { ...line, ...unknown },
  );
}

/** A command that read nothing has a report too, so that a program finds the reason in place of the rows. */
export function reportsOf(call: Call): Report[] {
  const { notChecked, truncated, command, included } = call;
  const unread = notChecked.length > 0 && command ? [{ command: command.name, fields: [], rows: [] }] : [];
  const own = (call.reports.length > 0 ? call.reports : unread).map((report) => ({
    ...report,
    ...(notChecked.length > 0 && { notChecked }),
    ...(truncated && { truncated }),
  }));
  return [...own, ...included.flatMap(reportsOf)];
}

export function warningsOf(call: Call): Warning[] {
  const name = call.command?.name ?? 'Exception analysis';
  const kind = call.inconclusive ? 'inconclusive' : 'incomplete';
  return [
    ...notCheckedTexts(call).map((text): Warning => ({ text: `${name}: ${text}`, kind })),
    ...(call.truncated ? [{ text: `${name}: Not every row is given.`, kind: 'truncated' } as const] : []),
    ...call.included.flatMap(warningsOf),
  ];
}
