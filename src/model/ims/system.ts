import {
  computed,
  counter,
  duration,
  gauge,
  numberIn,
  overRateWindow,
  percent,
  perSecond,
  quotient,
  shareOfTime,
  text,
  timer,
} from '../field.ts';
import { meanTime } from '../quotient-fields.ts';
import { defineTable } from '../table.ts';

/** What is counted of messages, for one transaction code and for the whole system. */
export const messageCounters = {
  enqueued: counter('Enqueued', 'Messages that were put on the input queue, or put back after a pseudo abend.'),
  dequeued: counter('Dequeued', 'Messages that were taken from it by a region.'),
  completed: counter('Completed', 'Transactions that ended, with their reply delivered.'),
  rejected: counter('Rejected', 'Messages that were turned away because the queue was full.'),
  abends: counter('Abends', 'Programs that ended abnormally, as after a deadlock, a cancel or a program check.'),
  inputQueueTime: timer('Input Time', 'Time that completed transactions spent queued and being scheduled.'),
  processingTime: timer('Proc Time', 'Time that completed transactions spent in their programs.'),
  responseTime: timer('Resp Time', 'Input queue time and processing time together.'),
  enqueueRate: perSecond('enqueued', 'Enq Rate', 'Messages that arrived for each second lately.', {
    label: 'Enqueue Rate',
  }),
  dequeueRate: perSecond('dequeued', 'Deq Rate', 'Messages that regions took for each second lately.', {
    label: 'Dequeue Rate',
  }),
  meanInputQueue: meanTime(
    'inputQueueTime',
    'completed',
    'Input',
    'The mean input queue time of those that ended lately.',
  ),
  meanProcessing: meanTime(
    'processingTime',
    'completed',
    'Process',
    'The mean processing time of those that ended lately.',
  ),
  meanResponse: {
    ...meanTime('responseTime', 'completed', 'Response', 'The mean response time, R0, of those that ended lately.'),
  },
};

/** For a table whose rows have a `cpuTime`. */
export const machineShare = {
  cpuCapacity: timer(
    'Capacity',
    'Processor time that the machine has had. One without a limit counts as one processor.',
  ),
  machineShare: overRateWindow(percent('Of Machine', 'The share of all processors that it used lately.'), (recent) =>
    quotient(recent.change('cpuTime'), recent.change('cpuCapacity'), 100),
  ),
};

export const imsSystem = defineTable({
  name: 'imsSystem',
  help: 'The IMS system as a whole.',
  key: [],
  fields: {
    name: text('IMS Id', 'The name of the system.', { width: 4 }),
    type: text('Type', 'DB/DC has terminals and message queues; DBCTL has databases only.', { label: 'Environment' }),
    lockManager: text('Locks', 'PI for program isolation, or IRLM.', { label: 'Lock Manager' }),
    lockTimeout: duration('Timeout', 'How long a program may wait for a lock; N/A if for ever.', {
      label: 'Lock Timeout',
      width: 7,
    }),
    checkpointInterval: duration('Interval', 'Time between system checkpoints.', {
      label: 'Checkpoint Interval',
      width: 7,
    }),
    uptime: duration('Up', 'Time since the system started.', { label: 'Time Up', decimals: 0 }),
    definedTransactions: gauge('Trans', 'Transaction codes that are defined.', { label: 'Transactions' }),
    definedPsbs: gauge('PSBs', 'Programs that are defined.'),
    definedDatabases: gauge('Databases', 'Databases that are defined.'),
    definedTerminals: gauge('LTERMs', 'Logical terminals that are defined.', { label: 'Logical Terminals' }),
    regions: gauge('Regions', 'Dependent regions or DBCTL threads that are running.'),
    busyRegions: gauge('Busy', 'Those of them that have work now.', { label: 'Busy Regions' }),
    busyShare: computed(
      percent('Busy', 'The share of the regions that have work now.', { label: 'Regions In Use' }),
      (row) => quotient(numberIn(row, 'busyRegions'), numberIn(row, 'regions'), 100),
    ),
    queued: gauge('Queued', 'Messages on the input queues now.', { label: 'Input Queue' }),
    unschedulable: gauge('Unsched', 'Queued messages that could not run even on an idle system.', {
      label: 'Non-Competing Input',
    }),
    outputQueued: gauge('Output', 'Messages on the output queues now.', { label: 'Output Queue' }),
    ...messageCounters,
    cpuTime: timer('CPU Time', 'Processor time of all its address spaces, with what they used in Db2.'),
    cpuRate: shareOfTime('cpuTime', 'CPU', 'The share of one processor that all of IMS used lately.', {
      label: 'IMS CPU',
    }),
    ...machineShare,
    databaseCalls: counter('DB Calls', 'DL/I calls to databases.'),
    databaseCallRate: perSecond('databaseCalls', 'DL/I Rate', 'DL/I calls to databases for each second lately.'),
    lockWaiters: gauge('Waiters', 'Regions that wait for an IMS lock now.', { label: 'Lock Waiters' }),
    lockWaits: counter('Lock Waits', 'Lock requests that had to wait.'),
    lockWaitRate: perSecond('lockWaits', 'Contention', 'Lock requests that had to wait, for each second lately.'),
    deadlocks: counter('Deadlocks', 'Deadlocks over IMS locks that were broken by a pseudo abend.'),
    lockTimeouts: counter('Timeouts', 'Waits for IMS locks that took too long.', { label: 'Lock Timeouts' }),
    checkpoints: counter('Checkpoints', 'System checkpoints taken.'),
    logRecords: counter('Log Records', 'Records written to the log.'),
    checkWrites: counter('Check Writes', 'Times that a sync point needed the log on disk.'),
    checkWriteRate: perSecond('checkWrites', 'Check Write Rate', 'Such requests for each second lately.'),
    logBufferWaits: counter('Buffer Waits', 'Times that a program found every log buffer full.', {
      label: 'Log Buffer Waits',
    }),
    logBufferWaitRate: perSecond('logBufferWaits', 'Log Wait Rate', 'Such waits for each second lately.'),
    backoutReads: counter('Backout Reads', 'Reads of the online log to undo changes.'),
    backoutReadRate: perSecond('backoutReads', 'Backout Read Rate', 'Such reads for each second lately.'),
    db2: text('Db2', 'The Db2 subsystem that it is attached to.', { label: 'Attached Db2', width: 4 }),
    db2Status: text('Attach', 'CONN while programs can reach Db2, or STOPPED.', {
      label: 'Db2 Attachment',
      alerts: ['STOPPED'],
    }),
    db2Threads: gauge('Threads', 'Db2 threads that its regions have now.', { label: 'Db2 Threads' }),
  },
});

export const imsPools = defineTable({
  name: 'imsPools',
  help: 'The storage pools of IMS, and the room in its message queue data sets.',
  key: ['pool'],
  fields: {
    pool: text('Pool', 'PSB, DMB, PSBW, MFS, QBUF (queue buffers), FPBUF (Fast Path buffers), SHMSG or LGMSG.', {
      width: 5,
    }),
    unit: text('Unit', 'What its size is counted in: kilobytes, buffers or messages.', { width: 4 }),
    size: gauge('Size', 'How much it holds; N/A when there is no limit.'),
    used: gauge('In Use', 'How much of it work is using now.'),
    free: gauge('Free', 'How much of it could be given to more work.'),
    utilization: percent('Util', 'The share of it that is in use now.'),
    loadedShare: percent('Loaded', 'The share of it that holds blocks, whether in use or only kept.'),
    highWater: gauge('Most', 'The most that has been in use at once.'),
    requests: counter('Requests', 'Blocks that were asked for.'),
    loads: counter('Loads', 'Those that were not in the pool already.'),
    waits: counter('Waits', 'Times that a region found no room.'),
    waiters: gauge('Waiters', 'Regions that wait for room now.'),
  },
});

export const imsBufferPools = defineTable({
  name: 'imsBufferPools',
  help: 'The OSAM and VSAM database buffer pools.',
  key: ['pool'],
  fields: {
    pool: text('Pool', 'The name of the buffer pool.'),
    type: text('Type', 'OSAM or VSAM.', { width: 4 }),
    buffers: gauge('Buffers', 'How many blocks it holds.'),
    requests: counter('Requests', 'Blocks that DL/I looked for in it.'),
    hits: counter('Hits', 'Those that it found without a read.'),
    requestRate: perSecond('requests', 'Req Rate', 'Requests for each second lately.'),
    hitRatio: overRateWindow(percent('Hit Ratio', 'The share of requests that needed no read lately.'), (recent) =>
      quotient(recent.change('hits'), recent.change('requests'), 100),
    ),
    waiters: gauge('Waiters', 'Regions that wait for a free buffer now.'),
  },
});

export const imsDataSets = defineTable({
  name: 'imsDataSets',
  help: "IMS's own data sets: libraries, message queues and logs.",
  key: ['dataSet'],
  fields: {
    dataSet: text('Data Set', 'ACBLIB, PGMLIB, FORMAT, SHMSG, LGMSG, WADS, OLDS or RDS.'),
    purpose: text('Holds', 'What it is for.', { width: 16 }),
    volume: text('Volume', 'The volume that it is on.', { width: 6 }),
    ios: counter('I/Os', 'Reads and writes of it.'),
    ioRate: perSecond('ios', 'I/O Rate', 'Reads and writes for each second lately.'),
  },
});
