import { duration, instant, rate, ratio, text } from '../field.ts';
import { defineTable } from '../table.ts';

/** Limits on the series in one query, and on the points in each. */
export const MAX_SERIES = 12;
export const MAX_POINTS = 360;

/**
 * Query with `table =` and `field =`, and optionally `row like` (several are alternatives) and `age <=` (an hour if
 * absent). Points come oldest first, row after row, and need not be evenly spaced.
 */
export const pastValues = defineTable({
  name: 'pastValues',
  help: 'The history of one numeric field of a table: from near-term history, or from the file in a replay.',
  key: ['row', 'time'],
  unrecorded: true,
  fields: {
    table: text('Table', 'The table that has the field.'),
    field: text('Field', 'The id of the field.'),
    row: text('Row', 'The values of the key of the row, with blanks between; empty in a table of one row.'),
    time: instant('Time', 'When the value was taken.'),
    age: duration('Age', 'The age of the value.'),
    value: ratio('Value', 'The value; N/A marks a gap, or a time when there was no such row.'),
    rate: rate('Rate', 'Its increase per second since the previous point; N/A after a gap or a reset.'),
  },
});
