// FILTER and SORT as lines of a screen space. A table reads them itself, since it starts before the lines below it.

import { Refusal } from '../../../base/errors.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import type { ScreenEntry } from '../../../classic/runtime/page.ts';
import type { Column } from './columns.ts';
import { filterFor } from './filter.ts';
import { orderFor, type TableView } from './view.ts';

const VIEW_LINE = /^\s*(FILTER|SORT)\s+(\S.*?)\s*$/i;
const NOT_A_COMMAND = /^\s*([>:]|$|(FILTER|SORT)\b)/i;

/** What became of a FILTER or SORT line: the command that took it, and for each of its tables why it could not be used. */
interface Use {
  readonly call: Call;
  readonly problems: Map<TableView, string | undefined>;
}

const uses = new LineState<Use | undefined>(() => undefined);

function upToCommand(entries: readonly ScreenEntry[]): readonly ScreenEntry[] {
  const end = entries.findIndex(({ text }) => !NOT_A_COMMAND.test(text));
  return end < 0 ? entries : entries.slice(0, end);
}

/** Whether no command is above a line, so that it belongs to the first table below. */
export function headsScreen({ entries, entry }: Call): boolean {
  return upToCommand(entries).includes(entry);
}

function linesFor(call: Call): ScreenEntry[] {
  const { entries, entry } = call;
  const isFree = (line: ScreenEntry): boolean => {
    const taker = uses.of(line)?.call.entry;
    return !taker || taker === entry || !entries.includes(taker);
  };
  return [...upToCommand(entries).filter(isFree), ...upToCommand(entries.slice(entries.indexOf(entry) + 1))];
}

/** Gives a view what the lines of its command ask for. Several FILTER lines must all hold. */
export function applyViewLines(call: Call, view: TableView, columnsOf: () => readonly Column[]): void {
  const lines = linesFor(call).flatMap((line) => {
    const [, verb, text = ''] = VIEW_LINE.exec(line.text) ?? [];
    return verb ? { line, verb: verb.toUpperCase(), text } : [];
  });
  if (lines.length === 0 && view.fromLines.size === 0) return;
  const [columns, command] = [columnsOf(), call.command?.name ?? ''];
  const wanted: Pick<TableView, 'filter' | 'order'> = { filter: undefined, order: undefined };
  for (const { line, verb, text: written } of lines) {
    let problem: string | undefined;
    try {
      const text = call.session.variables.expand(written);
      if (verb === 'SORT') wanted.order = orderFor(text, columns, command);
      else if (/^OFF$/i.test(text)) wanted.filter = undefined;
      else wanted.filter = filterFor(wanted.filter ? `${wanted.filter.text} ${text}` : text, columns, command);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problem = error.message;
    }
    const known = uses.of(line);
    uses.set(line, { call, problems: (known?.call === call ? known.problems : new Map()).set(view, problem) });
  }
  const { fromLines } = view;
  if (fromLines.get('FILTER') !== wanted.filter?.text) view.filter = wanted.filter;
  if (fromLines.get('SORT') !== wanted.order) view.order = wanted.order;
  fromLines.clear();
  if (wanted.filter) fromLines.set('FILTER', wanted.filter.text);
  if (wanted.order) fromLines.set('SORT', wanted.order);
}

/** Why a FILTER or SORT line has had no effect, once the command that it belongs to has finished. */
export function problemOfLine({ entry, command }: Call): string | undefined {
  const problems = [...(uses.of(entry)?.problems.values() ?? [])];
  if (problems.length === 0) return `${command?.name} was not applied: it belongs below a command that shows a table.`;
  return problems.includes(undefined) ? undefined : problems[0];
}
