import { counter, db2Sql, duration, flag, instant, percent, shareOfTime, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { threadId, threadNames, threads } from './threads.ts';

export const utilities = defineTable({
  name: 'utilities',
  help: 'The utilities that are running, and those that failed and have not been terminated.',
  key: ['utilityId'],
  age: 'elapsed',
  fields: {
    utilityId: text('Utilid', 'The name that TERM UTILITY knows it by.', { width: 8 }),
    utility: text('Utility', 'COPY, LOAD, REBUILD, RECOVER, REORG, RUNSTATS or UNLOAD.', { width: 8 }),
    object: text('Object', 'The table space that it works on.', { width: 17 }),
    statement: db2Sql('Statement', 'Its control statement.', { label: 'Utility Statement', width: 30 }),
    phase: text('Phase', 'The phase that it is in, or stopped in.', { width: 8 }),
    count: counter('Count', 'Pages or rows done in this phase.', { width: 7 }),
    progress: percent('Done', 'How much of this phase that is.', { label: 'Phase Done', decimals: 0, width: 4 }),
    drainAttempts: counter('Drains', 'Times that it has asked for a drain.', { label: 'Drain Attempts' }),
    stopped: flag('Stopped', 'Whether it failed, and waits to be run again or terminated.'),
    reason: text('Reason', 'What stopped it.', { width: 11 }),
    status: { ...threads.fields.status, alerts: ['WAIT-CLAIMER', 'WAIT-DRNLOCK', 'UTIL-STOP'] },
    started: instant('Started', 'When it began.', { label: 'Time Started' }),
    elapsed: duration('Elapsed', 'How long it has run, or ran.'),
    cpuTime: threads.fields.cpuTime,
    cpuRate: shareOfTime('cpuTime', 'CPU', 'The share of one processor that it used lately.'),
    thread: threadId,
    ...threadNames,
    jobName: threads.fields.jobName,
  },
});
