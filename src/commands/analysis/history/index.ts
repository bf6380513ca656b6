import type { Feature } from '../../../classic/language/command.ts';
import { endedDetails } from '../../db2/history/ended-detail.ts';
import { endedLists } from '../../db2/history/ended-lists.ts';
import { filterCommands } from '../../db2/history/filter-form.ts';
import { refusalCommands } from '../../db2/history/refusals.ts';
import { statisticsHistories } from '../../db2/history/summaries.ts';
import { threadReports } from '../../db2/history/thread-reports.ts';
import { postgresHistories } from '../../postgres/history.ts';
import { collectorCommands } from './collector.ts';
import { reportOptions } from './statistics.ts';

export const history: Feature = {
  commands: [
    ...statisticsHistories,
    ...postgresHistories,
    reportOptions,
    ...filterCommands,
    ...threadReports,
    ...endedLists,
    ...endedDetails,
    ...refusalCommands,
    ...collectorCommands,
  ],
};
