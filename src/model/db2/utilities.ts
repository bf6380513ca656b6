import { counter, db2Sql, duration, flag, instant, percent, shareOfTime, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { threadId, threadNames, threads } from './threads.ts';

export const utilities = defineTable({
  name: 'utilities',
  help: 'Active utilities, and stopped ones not yet terminated.',
  key: ['utilityId'],
  age: 'elapsed',
  fields: {
    utilityId: text('Utilid', 'The utility id, for TERM UTILITY.'),
    utility: text('Utility', 'COPY, LOAD, REBUILD, RECOVER, REORG, RUNSTATS or UNLOAD.'),
    object: text('Object', 'Its target table space.', 17),
    statement: db2Sql('Statement', 'Its control statement.', { label: 'Utility Statement', width: 30 }),
    phase: text('Phase', 'Its current or last phase.'),
    count: counter('Count', 'Pages or rows done in this phase.', 7),
    progress: percent('Done', 'Percentage of this phase done.', { label: 'Phase Done', decimals: 0, width: 4 }),
    drainAttempts: counter('Drains', 'Drain requests.', 'Drain Attempts'),
    stopped: flag('Stopped', 'Whether it failed and awaits restart or termination.'),
    reason: text('Reason', 'What stopped it.', 11),
    status: { ...threads.fields.status, alerts: ['WAIT-CLAIMER', 'WAIT-DRNLOCK', 'UTIL-STOP'] },
    started: instant('Started', 'When it began.', 'Time Started'),
    elapsed: duration('Elapsed', 'How long it has run, or ran.'),
    cpuTime: threads.fields.cpuTime,
    cpuRate: shareOfTime('cpuTime', 'CPU', 'CPU as a percentage of one processor, over the last 5 to 10 seconds.'),
    thread: threadId,
    ...threadNames,
    jobName: threads.fields.jobName,
  },
});
