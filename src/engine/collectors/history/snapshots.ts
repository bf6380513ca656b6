import { Unavailable } from '../../../base/errors.ts';
import { MAX_HISTORY_ROWS } from '../../../model/common/history.ts';
import { missingData, missingFrom } from '../../../model/common/missing-data.ts';
import { pastSnapshots } from '../../../model/common/past-snapshots.ts';
import type { Row } from '../../../model/field.ts';
import type { MissingData } from '../../../model/query.ts';
import { answer, type Provider, type Table } from '../../../model/table.ts';
import { type HistoryRecord, partOf, unpack } from './record.ts';

function tableIn(record: HistoryRecord, { name, log }: Table): { rows: readonly Row[]; missing: MissingData[] } {
  const part = partOf(record, name);
  if (!part) throw new Unavailable(`History has no snapshot of ${name} at this time.`);
  const gaps = partOf(record, missingData.name);
  const missing = missingFrom(gaps ? unpack(record, gaps) : [], name);
  if (!log && part.count >= MAX_HISTORY_ROWS)
    missing.push({ what: name, reason: `History keeps only the first ${MAX_HISTORY_ROWS} rows of a table.` });
  return { rows: unpack(record, part), missing };
}

/** The records of history, as whole tables at one time. */
export function snapshotsIn(records: () => readonly HistoryRecord[]): Provider {
  return {
    ...answer(pastSnapshots, () => records().map(({ time }) => ({ time }))),
    tableAt(table, timeMs) {
      const record = records().findLast(({ time }) => time === timeMs);
      if (!record) throw new Unavailable('History no longer has this snapshot.');
      return tableIn(record, table);
    },
  };
}
