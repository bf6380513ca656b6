import { historyContents, historyStatus, pastEntries, pastIntervals, startOf } from '../../../model/common/history.ts';
import { completedThreads, threadTotals } from '../../../model/db2/completed.ts';
import type { Table } from '../../../model/table.ts';
import { parameters, stamp } from '../../analysis/history/queries.ts';
import { major } from '../../kit/groups.ts';
import { refuseAll } from '../../kit/layout/inputs.ts';
import { explainColumns, readTable, type TableLayout } from '../../kit/layout/table.ts';
import { endedLayout } from './ended-lists.ts';
import { CRITERIA } from './selection-criteria.ts';
import { criteriaText, readCollector, takeSelection } from './selection-form.ts';
import { timespanOf } from './selection-timespan.ts';
import { readCoverage } from './thread-reports.ts';

const layout: TableLayout<Table> = {
  ...endedLayout(['elapsed', 'inDb2Time', 'db2CpuTime', 'waitTime', 'getpages', 'reason']),
  wide: [
    'corrid',
    'transaction',
    'endUser',
    'workstation',
    'connid',
    'connection',
    'sqlCalls',
    'commits',
    'aborts',
    'package',
  ],
  empty: 'No thread that meets the criteria ended in this time.',
};

export const selectionSummary = major('history', {
  name: 'HTSM',
  ours: true,
  help: 'The ended threads that meet the criteria of HTFL, newest first.',
  usage: 'HTSM [KEYWORD=value ...]',
  more: [
    'It takes the keywords of HTFL, as in HTSM HOURS=2 PLAN=PAY* LOCKWAIT>1. S beside a thread shows its accounting, and W its wait times.',
  ],
  reads: [pastEntries, pastIntervals, completedThreads, threadTotals, historyStatus, historyContents],
  explains: explainColumns(layout),
  async run(call) {
    const { session } = call;
    refuseAll(takeSelection(call, call.operands));
    // A time with no date is today's, and the first cycle does not yet know what day it is.
    if (session.status.timeMs === 0) await session.batch.touch();
    const bounds = timespanOf(session);
    const time = parameters({ ...bounds });
    const detail = [...time, ...CRITERIA.flatMap((criterion) => session.settings.get(criterion))];
    const [write, writeCoverage, { oldestMs = 0 }] = await Promise.all([
      readTable(call, layout, { where: [...parameters({ table: completedThreads.name }), ...detail] }),
      readCoverage(call, { bounds, summary: time, detail, chosen: [] }),
      readCollector(call),
    ]);
    const from = bounds.from ?? startOf(session.status.timeMs, bounds.ago ?? 0);
    const to = bounds.to === undefined ? 'now' : stamp(call, bounds.to - 1, true);
    const begins = oldestMs > from ? ` (history begins ${stamp(call, oldestMs, true)})` : '';
    call.beside(`   ${stamp(call, from, true)} to ${to}${begins}`, 'comment');
    const criteria = criteriaText(call);
    call.paragraph(`Criteria: ${criteria}`, criteria === 'none' ? 'comment' : 'warning');
    writeCoverage();
    write();
  },
});
