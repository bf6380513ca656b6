import { type Row, text } from '../field.ts';
import type { MissingData } from '../query.ts';
import { defineTable, type Provider, type RowOf } from '../table.ts';

/** As a table, this reaches recordings, so that a replay knows what its source could not read. */
export const missingData = defineTable({
  name: 'missingData',
  help: 'The parts of other tables that cannot be read now, and why.',
  key: ['table', 'what'],
  fields: {
    table: text('Table', 'The table that is incomplete.'),
    fields: text(
      'Fields',
      'The ids of the fields that are unknown, with commas between; empty if rows may be missing.',
    ),
    what: text('Missing', 'What cannot be read.'),
    reason: text('Reason', 'Why not.'),
  },
});

export function missingDataRows(providers: Iterable<Provider>): RowOf<typeof missingData>[] {
  return [...providers].flatMap(({ table, missing }) =>
    (missing?.() ?? []).map(({ what, reason, fields = [] }) => ({
      table: table.name,
      fields: fields.join(','),
      what,
      reason,
    })),
  );
}

export function missingFrom(rows: readonly Row[], table: string): MissingData[] {
  return rows
    .filter((row) => row.table === table)
    .map(({ what, reason, fields }) => ({
      what: String(what),
      reason: String(reason),
      ...(fields ? { fields: String(fields).split(',') } : {}),
    }));
}
