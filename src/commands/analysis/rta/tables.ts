import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { formatDate, formatTime } from '../../../classic/display/times.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { rtaIntervals, rtaSlots, rtaWorst } from '../../../model/common/rta.ts';
import { slotsFrom, slotText } from '../../../model/common/time-slots.ts';
import { SYSTEM } from '../../../model/common/work-groups.ts';
import { numberIn, type Row } from '../../../model/field.ts';
import { comparing } from '../../../model/query.ts';
import { major } from '../../kit/groups.ts';
import { answer } from '../../kit/layout/answers.ts';
import { explainColumns } from '../../kit/layout/table.ts';
import { SELECTION_USAGE, selectionOf, titleOf } from '../../kit/operands/work-selection.ts';
import {
  conditionsFor,
  DETAILED_COLUMNS,
  MARKING,
  type ResponseLayout,
  SELECTING,
  VIEW_TABLES,
  viewOf,
  writeNotes,
  writeResponses,
} from './view.ts';

const PERCENTILES = ['r0p50', 'r0p95', 'r0p99'] as const;
const WIDE = ['r0max', 'perSecond', 'threshold'] as const;
const TERMS = ['SHORT', 'MEDIUM', 'LONG'];

function explaining(
  more: readonly ('r0max' | 'threshold' | 'perSecond' | (typeof PERCENTILES)[number])[],
): Command['explains'] {
  return explainColumns({ from: rtaIntervals, columns: [...DETAILED_COLUMNS, 'failed', ...more], empty: '' });
}

/** All work first, then the groups by number, and transactions slowest first. */
function inOrder(a: Row, b: Row): number {
  if (a.scope === 'TRAN') return comparing([{ field: 'r0', descending: true }, { field: 'group' }])(a, b);
  return (numberIn(a, 'number') ?? 0) - (numberIn(b, 'number') ?? 0);
}

function windowLayout(byTransaction: boolean): Pick<ResponseLayout, 'name' | 'more' | 'wide'> {
  return { name: ['group', byTransaction ? 'Tran' : 'Group'], more: PERCENTILES, wide: WIDE };
}

function sinceText({ session }: Call, { since }: Row, format = formatTime): string {
  return format(Number(since), session.status);
}

const irsp = major('rta', {
  name: 'IRSP',
  help: 'Response time and its parts in three intervals, for all work and each group, or by transaction.',
  usage: `IRSP${SELECTION_USAGE} [INT=SHORT|MEDIUM|LONG]`,
  more: [
    'Each interval shows the transactions that ended since it was last cleared, which happens when it expires: see ISET. INT= selects one interval.',
    SELECTING,
    MARKING,
  ],
  explains: explaining([...PERCENTILES, ...WIDE]),
  reads: [rtaIntervals, ...VIEW_TABLES],
  async run(call) {
    const selection = selectionOf(call, call.operands, { keywords: ['INT'] });
    const term = selection.keywords.get('INT')?.toUpperCase();
    if (term !== undefined && !TERMS.includes(term))
      throw new Refusal(`INT must be SHORT, MEDIUM or LONG, not "${excerpt(term, 20)}".`);
    const all = await viewOf(call, selection, call.read(rtaIntervals, { where: conditionsFor(selection) }));
    const minutes = term && Number(all.status.intervals?.split(' ')[TERMS.indexOf(term)]);
    const rows = all.rows
      .filter(({ interval }) => !minutes || interval === minutes * 60)
      .sort((a, b) => (a.interval ?? 0) - (b.interval ?? 0) || inOrder(a, b));
    // A group that was changed in an interval began later than the others.
    const first = (row: Row): Row => rows.find(({ interval }) => interval === row.interval) ?? row;
    const layout: ResponseLayout = {
      ...windowLayout(selection.transaction !== undefined),
      from: rtaIntervals,
      also: ['interval', 'since'],
      empty: 'No such transaction has ended since the intervals were cleared.',
      partOf: (row) => `${Number(row.interval) / 60}-minute interval, since ${sinceText(call, first(row))}`,
    };
    writeResponses(call, layout, rows, all.status.detailed ?? false);
    writeNotes(call, { ...all, rows });
  },
});

const srsp = major('rta', {
  name: 'SRSP',
  help: 'Response time and its parts in each time slot of the last day, the latest first.',
  usage: `SRSP${SELECTION_USAGE} [SLOT=hhmm-hhmm]`,
  more: ['A slot keeps its figures until its next occurrence: see SSET. SLOT= selects one slot.', SELECTING, MARKING],
  explains: explaining([...PERCENTILES, ...WIDE]),
  reads: [rtaSlots, ...VIEW_TABLES],
  async run(call) {
    const selection = selectionOf(call, call.operands, { keywords: ['SLOT'] });
    const typed = selection.keywords.get('SLOT');
    const slots = typed === undefined ? undefined : slotsFrom(typed).map(slotText);
    const all = await viewOf(call, selection, call.read(rtaSlots, { where: conditionsFor(selection) }));
    const defined = all.status.slots?.split(' ').filter(Boolean) ?? [];
    const missing = slots?.find((slot) => !defined.includes(slot));
    if (missing) throw new Refusal(`There is no slot ${missing}. SSET lists the slots.`);
    const starts = new Map(all.rows.toReversed().map(({ slot, since }) => [slot, since ?? 0]));
    const rows = all.rows
      .filter(({ slot }) => !slots || slots.includes(slot ?? ''))
      .sort((a, b) => (starts.get(b.slot) ?? 0) - (starts.get(a.slot) ?? 0) || inOrder(a, b));
    const layout: ResponseLayout = {
      ...windowLayout(selection.transaction !== undefined),
      from: rtaSlots,
      also: ['slot', 'since'],
      empty:
        defined.length > 0
          ? 'No such transaction has ended in a slot. SSET lists the slots.'
          : 'There are no slots. SSET defines them.',
      partOf(row) {
        const start = { since: starts.get(String(row.slot)) };
        return `Slot ${row.slot} on ${sinceText(call, start, formatDate)}, counted from ${sinceText(call, start)}`;
      },
    };
    writeResponses(call, layout, rows, all.status.detailed ?? false);
    writeNotes(call, { ...all, rows });
  },
});

const rmon = major('rta', {
  name: 'RMON',
  help: 'The transactions and the terminals with the longest response times in the last minute.',
  usage: `RMON${SELECTION_USAGE}`,
  more: [
    'It lists ten of each for all work, and five for a group or a transaction, by mean R0. The one-minute window slides every 30 seconds.',
    SELECTING,
    MARKING,
  ],
  explains: explaining(['r0max', 'threshold']),
  reads: [rtaWorst, ...VIEW_TABLES],
  async run(call) {
    const asked = selectionOf(call, call.operands);
    const selection = asked.transaction === undefined ? { ...asked, group: asked.group ?? SYSTEM } : asked;
    const view = await viewOf(call, selection, call.read(rtaWorst, { where: conditionsFor(selection), sort: ['-r0'] }));
    const title = titleOf(view.group, selection.transaction);
    if (title) answer(call, title);
    // With wildcards, a terminal is listed once for each transaction that it ran.
    const several = new Set(view.rows.map(({ group }) => group)).size > 1;
    for (const [kind, heading] of [
      ['TRAN', 'Tran'],
      ['TERM', 'Terminal'],
    ] as const) {
      const rows = view.rows.filter((row) => row.kind === kind);
      if (kind === 'TERM' && rows.length === 0) break;
      const layout: ResponseLayout = {
        from: rtaWorst,
        name: ['name', heading],
        more: ['r0max', several && kind === 'TERM' ? 'group' : 'threshold'],
        wide: [],
        also: ['kind', 'group'],
        empty: 'No such transaction has ended in the last minute.',
      };
      if (kind === 'TERM') call.write();
      writeResponses(call, layout, rows, view.status.detailed ?? false);
    }
    writeNotes(call, view);
  },
});

export const responseTables = [irsp, srsp, rmon];
