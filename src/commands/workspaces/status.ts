// The list of systems and the status tree.

import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import { plural } from '../../base/plural.ts';
import { groupedBy } from '../../base/totals.ts';
import { cellsOf, fit, showable, wrap } from '../../classic/display/cells.ts';
import { type Line, MARGIN, type Span, type Subject } from '../../classic/display/styled.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../classic/runtime/control.ts';
import { gauge, text } from '../../model/field.ts';
import { profileOf } from '../../model/registry.ts';
import { defineTable, type RowOf } from '../../model/table.ts';
import { MAX_TRIPS } from '../analysis/exceptions/analysis.ts';
import { immediate, infoLine, major } from '../kit/groups.ts';
import { explainColumns, type TableLayout, writeTable } from '../kit/layout/table.ts';
import { unarrangedLines } from '../kit/table/unarranged.ts';
import { STATUS_STYLES, STATUSES, type Status, worstOf } from './contents.ts';
import { widthOfAll } from './control-line.ts';
import { currentEngineName, surveyCurrentSystem, surveySystems } from './survey.ts';
import type { SystemStatus } from './system-status.ts';

const ABOUT_STATES =
  'CRITICAL: WHY finds work being delayed. WARNING: an exception has tripped, or WHY finds a risk. UNKNOWN: something could not be checked. OK: all was checked, and nothing was found.';

const shared = {
  engine: text('Engine', 'The engine that has it, by its name in the parameters.', { width: 6 }),
  target: text('Target', 'Its name for WSYS and RLOG.'),
  kind: text('Type', 'The kind of system.', { width: 4 }),
  state: text('State', ABOUT_STATES, { width: 8 }),
};

const systemStatus = defineTable({
  name: 'systemStatus',
  help: 'The state of each system.',
  key: ['target'],
  fields: {
    ...shared,
    system: text('System', 'The id of the system.', { width: 6 }),
    exceptions: gauge('Exc', 'How many exceptions are tripped now, at your thresholds.', { width: 3 }),
    tripped: text('Exceptions', 'The names of the exceptions that are tripped.', { width: 10 }),
    verdict: text('Verdict', "WHY's verdict: trouble, risk, healthy or unknown.", { width: 7 }),
    finding: text('Finding', "WHY's most important finding, or else an exception, or why the state is unknown.", {
      width: 20,
    }),
  },
});

const statusTree = defineTable({
  name: 'statusTree',
  help: 'The branches of the status tree.',
  key: ['path'],
  fields: {
    ...shared,
    path: text('Path', 'The names of the branch and of those above it.'),
    level: text('Level', 'engine, system, finding, exception or unchecked.'),
    branch: text('Branch', 'An engine, a system, or what was found on it. + is collapsed and - expanded.', {
      width: 14,
    }),
    detail: text('Detail', 'What was found.', { width: 20 }),
  },
});
type Branch = RowOf<typeof statusTree> & { readonly path: string; readonly state: Status };

/** A screen that is the zoom for the kind of system, such as ZOOM=DB2, gives those systems actions of their own. */
function subjectOf({ target, kind }: Pick<RowOf<typeof systemStatus>, 'target' | 'kind'>): Subject | undefined {
  return target ? { kind: 'MONITORED', id: target, name: target, code: kind?.toUpperCase() } : undefined;
}

const listLayout: TableLayout<typeof systemStatus> = {
  from: systemStatus,
  columns: ['system', 'engine', 'kind', 'state', 'exceptions', 'verdict', 'finding'],
  also: ['target', 'tripped'],
  zoomOf: subjectOf,
  empty: 'There are no systems.',
};

const treeLayout: TableLayout<typeof statusTree> = {
  from: statusTree,
  columns: ['branch', 'state', 'detail'],
  also: ['path', 'level', 'engine', 'target', 'kind'],
  zoomOf: subjectOf,
  fixedOrder: true,
  empty: 'There are no systems.',
};

class CollapsedBranches {
  readonly paths = new Set<string>();
  /** The branches with something below them, as last shown. */
  known: readonly string[] = [];
}

function targetOf(session: SessionControl, { engine, system }: SystemStatus): string {
  return !system ? engine : engine === currentEngineName(session) ? system.id : `${engine}.${system.id}`;
}

/** Gives the word for each row's state its status colour. */
function withStatusColour(line: Line): Line {
  const spans = line.spans.map((span) => {
    const status = STATUSES.find((known) => known === span.text.trim());
    return status ? { ...span, style: STATUS_STYLES[status] } : span;
  });
  return { ...line, spans };
}

function changeRows(call: ControlCall, change: (line: Line) => Line): void {
  for (const [index, line] of call.output.entries()) if (line.table && !line.heading) call.output[index] = change(line);
}

function colourStates(call: ControlCall): void {
  changeRows(call, withStatusColour);
  const unarranged = unarrangedLines.get(call);
  if (unarranged) unarrangedLines.set(call, unarranged.map(withStatusColour));
}

function isPartlyChecked({ status, notChecked }: SystemStatus): boolean {
  return status !== 'UNKNOWN' && notChecked.length > 0;
}

function findingOf({ findings, exceptions, notChecked, status }: SystemStatus): string {
  const found = findings[0]?.headline ?? exceptions?.[0]?.text ?? notChecked[0]?.reason;
  return found ?? (status === 'OK' ? 'No delay and no exception.' : 'WHY has the details.');
}

function rowOf(session: SessionControl, each: SystemStatus): RowOf<typeof systemStatus> {
  return {
    engine: each.engine,
    target: targetOf(session, each),
    system: each.system?.id ?? null,
    kind: each.system ? profileOf(each.system.kind).title : null,
    state: each.status,
    exceptions: each.exceptions?.length ?? null,
    tripped: each.exceptions?.map(({ name }) => name).join(' ') ?? null,
    verdict: each.verdict,
    finding: findingOf(each),
  };
}

const currentSystem = immediate<SessionControl>('system', {
  name: 'SNOW',
  ours: true,
  help: "The current system's state, exceptions and WHY's most important finding, in one line.",
  more: [ABOUT_STATES, 'The line can be selected, and has the actions of a system.'],
  async run(call) {
    const status = await surveyCurrentSystem(call);
    const row = rowOf(call.session, status);
    const tripped = status.exceptions ? plural(status.exceptions.length, 'exception') : 'exceptions N/A';
    const spans: Span[] = [
      { text: `${row.system}  `, style: 'title' },
      { text: `${status.status}  `, style: STATUS_STYLES[status.status] },
      { text: `${tripped}  `, style: 'label' },
      { text: isPartlyChecked(status) ? 'partly checked  ' : '', style: STATUS_STYLES.UNKNOWN },
    ];
    const [indent, said] = [widthOfAll(spans), showable(findingOf(status))];
    // A zoom has the rest of a finding, but not of the reason why the state is unknown.
    const room = call.width - indent;
    const [finding = '', ...rest] = status.status === 'UNKNOWN' ? wrap(said, room) : [fit(said, room).trimEnd()];
    call.report(Object.keys(row), [row]);
    call.write([...spans, { text: finding }], {
      regions: [{ from: 0, to: call.session.columns, zoom: subjectOf(row) }],
    });
    for (const text of rest) call.write([{ text: ' '.repeat(indent) + text }]);
  },
});

const systemList = major<SessionControl>('system', {
  name: 'SSUM',
  ours: true,
  help: "Lists every system of every connected engine, with its state, its exceptions and WHY's verdict.",
  more: ['Zoom on a system to open its workspace. The parameters INFOLINE_ENGINE_name add other engines.'],
  explains: explainColumns(listLayout),
  async run(call) {
    const statuses = await surveySystems(call);
    const rows = statuses.map((each) => rowOf(call.session, each));
    const hasOneEngine = new Set(rows.map(({ engine }) => engine)).size === 1;
    const columns = listLayout.columns.filter((id) => id !== 'engine' || !hasOneEngine);
    writeTable(call, { ...listLayout, columns, also: ['engine', 'target', 'tripped'] }, rows);
    colourStates(call);
    const partial = statuses.filter(isPartlyChecked).map((each) => targetOf(call.session, each));
    if (partial.length > 0 && call.session.options.interactive)
      call.paragraph(`Only partly checked: ${partial.join(', ')}. The status tree says why.`, STATUS_STYLES.UNKNOWN);
  },
});

function leavesOf({ session }: ControlCall, { findings, exceptions = [], notChecked }: SystemStatus): Branch[] {
  const leaf = (level: string, branch: string, state: Status, detail: string, index = 0): Branch => ({
    path: `${branch}${index > 0 ? ` ${index + 1}` : ''}`,
    ...{ level, branch, state, detail },
  });
  const count = (subjects: number): string =>
    subjects === 1 ? '' : ` (${subjects}${subjects === MAX_TRIPS && !session.options.reportsEveryRow ? '+' : ''})`;
  return [
    ...findings.map(({ cause, headline, isRisk }, index) =>
      leaf('finding', cause, isRisk ? 'WARNING' : 'CRITICAL', headline, index),
    ),
    ...exceptions.map(({ name, subjects, text }) => ({
      ...leaf('exception', name + count(subjects), 'WARNING', text),
      path: name,
    })),
    ...notChecked.map(({ reason }, index) => leaf('unchecked', 'Not checked', 'UNKNOWN', reason, index)),
  ];
}

/** A branch and those below it, unless it is collapsed. */
function withChildren(call: ControlCall, parent: Branch, children: readonly Branch[]): Branch[] {
  const isCollapsed = call.session.state(CollapsedBranches).paths.has(parent.path);
  const mark = children.length === 0 ? ' ' : isCollapsed ? '+' : '-';
  const shown = isCollapsed ? [] : children.map((child) => ({ ...child, branch: `  ${child.branch}` }));
  return [{ ...parent, branch: `${mark} ${parent.branch}` }, ...shown];
}

function systemBranches(call: ControlCall, each: SystemStatus): Branch[] {
  const { engine, system, status: state, verdict, exceptions } = each;
  if (!system) return [];
  const [path, target] = [`${engine}.${system.id}`.toUpperCase(), targetOf(call.session, each)];
  const tripped = exceptions ? plural(exceptions.length, 'exception') : 'exceptions not checked';
  const kind = profileOf(system.kind).title;
  const detail = `${kind}: verdict ${verdict}, ${tripped}`;
  const leaves = leavesOf(call, each).map((leaf) => ({
    ...leaf,
    ...{ engine, target, kind, path: `${path}.${leaf.path}`, branch: `  ${leaf.branch}` },
  }));
  return withChildren(call, { path, engine, target, kind, level: 'system', branch: system.id, state, detail }, leaves);
}

/** Makes the + or - of a branch a control. */
function withBranchControl(line: Line, rows: readonly Branch[]): Line {
  const row = rows.find(({ path }) => line.regions?.some(({ rowKey }) => rowKey === `${statusTree.name} ${path}`));
  if (!row || !/^ *[-+]/.test(row.branch ?? '')) return line;
  const from = cellsOf(line.spans.map(({ text }) => text).join('')).findIndex(
    (cell, at) => at >= MARGIN && cell !== ' ',
  );
  const whole = row.level === 'engine' ? { from: 0, to: Number.MAX_SAFE_INTEGER } : { from, to: from + 1 };
  return { ...line, regions: [{ ...whole, enters: `/BRANCH ${row.path}` }, ...(line.regions ?? [])] };
}

const tree = major<SessionControl>('system', {
  name: 'STRE',
  ours: true,
  help: "The status tree: each engine, its systems, and WHY's findings and the exceptions on each.",
  more: [
    'A branch has the worst state of those below it. Enter or a click on its + or - expands or collapses it, as /BRANCH does. Zoom opens the workspace of the system.',
  ],
  explains: explainColumns(treeLayout),
  async run(call) {
    const statuses = await surveySystems(call);
    const byEngine = groupedBy(statuses, ({ engine }) => engine);
    const rows = [...byEngine].flatMap(([engine, own]) => {
      const systems = own.flatMap(({ system }) => system?.id ?? []);
      const detail =
        systems.length > 0 ? `Engine with ${plural(systems.length, 'system')}` : own[0]?.notChecked[0]?.reason;
      const state = worstOf(own.map(({ status }) => status));
      const parent = { path: engine.toUpperCase(), engine, level: 'engine', branch: engine, state, detail };
      return withChildren(
        call,
        parent,
        own.flatMap((each) => systemBranches(call, each)),
      );
    });
    call.session.state(CollapsedBranches).known = statuses.flatMap(({ engine, system }) =>
      (system ? [engine, `${engine}.${system.id}`] : []).map((path) => path.toUpperCase()),
    );
    writeTable(call, treeLayout, rows);
    colourStates(call);
    changeRows(call, (line) => withBranchControl(line, rows));
  },
});

const branch = infoLine<SessionControl>('control', {
  name: '/BRANCH',
  ours: true,
  help: 'Collapses a branch of the status tree, or expands it.',
  usage: '/BRANCH {engine | system | engine.system}',
  run({ session, operands }) {
    const { paths, known } = session.state(CollapsedBranches);
    const typed = operands.toUpperCase();
    const path = [typed, `${currentEngineName(session).toUpperCase()}.${typed}`].find((each) => known.includes(each));
    if (!path) throw new Refusal(`The status tree has no branch "${excerpt(operands, 30)}". KOBSITST shows the tree.`);
    if (!paths.delete(path)) paths.add(path);
    session.nextCursor = session.attention.cursor;
  },
});

export const statusCommands: readonly ControlCommand[] = [currentSystem, systemList, tree, branch];
