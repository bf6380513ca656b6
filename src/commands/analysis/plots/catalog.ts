import { Refusal, suggestion } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { subsystem } from '../../../model/db2/subsystem.ts';
import { type Field, text } from '../../../model/field.ts';
import { matchesPattern } from '../../../model/query.ts';
import { defineTable, type Table } from '../../../model/table.ts';
import { writeTable } from '../../kit/layout/table.ts';
import { tablesWithHistory } from './known-tables.ts';

/** The kind of subject that a row of the listings zooms to. Its id is the operands that plot or list it. */
export const PLOTTED = 'PLOT';

export interface PlottedField {
  readonly table: Table;
  readonly id: string;
  readonly field: Field;
}

const listing = defineTable({
  name: 'plottable',
  help: 'What can be plotted.',
  key: ['operand'],
  fields: {
    name: text('Name', 'What to type after PLOT.', 12),
    unit: text('Unit', 'What its axis shows.'),
    help: text('Meaning', 'What it holds.', 20),
    operand: text('Operand', 'The whole operand.'),
  },
});

function numericFields(table: Table): PlottedField[] {
  return Object.entries(table.fields)
    .filter(([, { type }]) => !['text', 'flag', 'code', 'time'].includes(type))
    .map(([id, field]) => ({ table, id, field }));
}

function same(a: string, b: string): boolean {
  return a.toUpperCase() === b.toUpperCase();
}

function tableNamed(tables: readonly Table[], word: string): Table {
  const table = tables.find(({ name }) => same(name, word));
  if (table) return table;
  const hint =
    suggestion(
      word,
      tables.map(({ name }) => name),
    ) || ' PLOT alone lists the tables.';
  throw new Refusal(`There is no table ${excerpt(word, 30)} to plot.${hint}`);
}

function fieldNamed(table: Table, word: string): PlottedField {
  const fields = numericFields(table);
  const found = fields.find(({ id }) => same(id, word));
  if (found) return found;
  const listed = ` PLOT ${table.name} lists its fields.`;
  if (Object.keys(table.fields).some((id) => same(id, word))) throw new Refusal(`${word} is not a quantity.${listed}`);
  throw new Refusal(
    `${table.name} has no field ${excerpt(word, 30)}.${
      suggestion(
        word,
        fields.map(({ id }) => id),
      ) || listed
    }`,
  );
}

/** A field without its table: that of the whole subsystem, the only one in a table of one row, or the only one. */
function loneField(tables: readonly Table[], word: string): PlottedField {
  const all = tables.flatMap(numericFields);
  const found = all.filter(({ id }) => same(id, word));
  const overall = found.filter(({ table }) => table.key.length === 0);
  const whole = overall.filter(({ table }) => table.name === subsystem.name);
  const [only, ...others] = [whole, overall].find(({ length }) => length === 1) ?? found;
  if (only && others.length === 0) return only;
  if (only) throw new Refusal(`Name its table too: ${found.map(({ table, id }) => `${table.name}.${id}`).join(', ')}.`);
  const hint = suggestion(word, [...tables.map(({ name }) => name), ...all.map(({ id }) => id)]);
  throw new Refusal(`There is no table or field ${excerpt(word, 30)}.${hint || ' PLOT alone lists the tables.'}`);
}

export function unitOf({ type, cumulative }: Field): string {
  if (cumulative) return type === 'duration' ? '% of time' : `${type}/s`;
  return type === 'duration' ? 'time' : type === 'rate' ? 'per second' : type;
}

function list(call: Call, rows: readonly { name: string; unit?: string; help: string; operand: string }[]): void {
  const columns = rows.some(({ unit }) => unit) ? (['name', 'unit', 'help'] as const) : (['name', 'help'] as const);
  const zoom = { kind: PLOTTED, id: 'operand', name: 'operand' } as const;
  writeTable(call, { from: listing, columns, zoom, empty: 'No field of this source has such a name.' }, rows);
}

function listFields(call: Call, fields: readonly PlottedField[], qualified: boolean): void {
  call.beside('   Zoom on a field to plot it.', 'comment');
  const rows = fields.map(({ table, id, field }) => {
    const operand = `${table.name}.${id}`;
    return { name: qualified ? operand : id, unit: unitOf(field), help: field.help, operand };
  });
  list(call, rows);
}

/** The fields that the words name. Words that name no single field list what they could mean, and give nothing. */
export function chooseFields(call: Call, words: readonly string[]): PlottedField[] {
  const tables = tablesWithHistory(call.session).filter((table) => numericFields(table).length > 0);
  const [first, ...rest] = words;
  if (first === undefined) {
    call.beside('   Type a table or a *pattern* after PLOT, or zoom on a table.', 'comment');
    list(
      call,
      tables.map(({ name, help }) => ({ name, help, operand: name })),
    );
    return [];
  }
  const leading = tables.find(({ name }) => same(name, first));
  if (rest.length === 0 && (leading || /[*?]/.test(first))) {
    const matches = ({ table, id }: PlottedField): boolean =>
      [id, `${table.name}.${id}`].some((name) => matchesPattern(first, name));
    listFields(call, leading ? numericFields(leading) : tables.flatMap(numericFields).filter(matches), !leading);
    return [];
  }
  let table = leading;
  return (leading ? rest : words).map((word) => {
    const dot = word.lastIndexOf('.');
    if (dot > 0) table = tableNamed(tables, word.slice(0, dot));
    return table ? fieldNamed(table, word.slice(dot + 1)) : loneField(tables, word);
  });
}
