import * as v from 'valibot';
import { defineAction } from '../action.ts';
import { code, computed, duration, flag, gauge, numberIn, percent, quotient, text } from '../field.ts';
import { defineTable } from '../table.ts';
import { threadNames } from './threads.ts';

// All counts are for the collector's current interval.

export const objectNames = {
  volume: text('Volume', 'The volume.', 6),
  database: text('Database', 'The database.'),
  space: text('Spacenam', 'The table space or index space.', 'Spacename'),
  number: code('DSN', 'The number of the data set within its space.', 3),
};

const ioCounts = {
  ios: gauge('Total', 'Read and write I/Os.', 'Total I/O'),
  readIos: gauge('Read', 'Read I/Os, including prefetch.'),
  writeIos: gauge('Write', 'Write I/Os.'),
};

export const objectCounts = {
  getpages: gauge('Getpage', 'Getpage requests.', { label: 'Total Getpage', width: 7 }),
  syncReads: gauge('SyncRd', 'Synchronous page reads.'),
  prefetchIos: gauge('Pfetch', 'Prefetch I/Os.'),
  asyncWrites: gauge('AsyncWr', 'Asynchronous write I/Os.'),
  otherWrites: gauge('OtherWr', 'Synchronous write I/Os.'),
  ...ioCounts,
};

export const objectCollector = defineTable({
  name: 'objectCollector',
  help: 'The state of the object analysis collector.',
  fields: {
    active: flag('Active', 'Whether it is collecting.'),
    interval: duration('Interval', 'Time between counter resets.', { label: 'Interval Time', decimals: 0 }),
    elapsed: duration('Elapsed', 'The time that the counts cover.', { label: 'Interval Elapsed', decimals: 0 }),
  },
});

export const objectActivity = defineTable({
  name: 'objectActivity',
  help: 'Each data set that has had a getpage or an I/O in this interval.',
  key: ['database', 'space', 'number'],
  repeats: ['dataSets'],
  fields: { ...objectNames, pool: text('Pool', 'The buffer pool.', 6), ...objectCounts },
});

export const extentActivity = defineTable({
  name: 'extentActivity',
  help: 'Each extent that has had an I/O in this interval.',
  key: ['database', 'space', 'number', 'extent'],
  repeats: ['extents'],
  fields: {
    ...objectNames,
    extent: code('Extent', 'Its number within the data set.'),
    lowPage: code('Low Page', 'Its first page.'),
    highPage: code('High Page', 'Its last page.'),
    ...ioCounts,
  },
});

export const threadObjectActivity = defineTable({
  name: 'threadObjectActivity',
  help: 'Activity by thread and data set in this interval, including ended threads. Online threads are summed by plan.',
  key: ['who', 'database', 'space', 'number'],
  repeats: ['threadDataSets'],
  fields: {
    who: text('Who', "The key that groups the row's threads."),
    plan: threadNames.plan,
    authid: text('Authid', "The authorization id; * where there are several, and SYSOPR for Db2's own I/O."),
    corrid: text('Correlation', 'The correlation id; * where there are several.', 12),
    ...objectNames,
    getpages: objectCounts.getpages,
    syncReads: objectCounts.syncReads,
    prefetchIos: objectCounts.prefetchIos,
    ...ioCounts,
  },
});

export const volumeActivity = defineTable({
  name: 'volumeActivity',
  help: 'Activity in this interval on each Db2 data or log volume.',
  key: ['volume'],
  repeats: ['db2Volumes'],
  fields: {
    volume: objectNames.volume,
    dataSets: gauge('DSNs', 'Data sets on the volume.', 4),
    extents: gauge('Exts', 'Extents on the volume.', 4),
    ios: gauge('Tot I/O', 'All I/Os, Db2 or not.'),
    db2Ios: gauge('DB2 I/O', "Db2's reads, writes and log I/Os."),
    logIos: gauge('Log I/O', 'I/Os to the active and archive logs.'),
    busy: percent('Util%', 'Path utilization over the interval; N/A if paths are unlimited.'),
    service: duration('Serv', 'Mean I/O service time.', 7),
    queued: duration('Queue', 'Mean I/O wait for a path.', 7),
    response: duration('Resp', 'Mean service plus queue time.', 7),
    ioTime: computed(
      duration('I/O Time', 'Total I/O response time.', 7),
      (row) => (numberIn(row, 'ios') ?? 0) * (numberIn(row, 'response') ?? 0),
    ),
    extentsEach: computed(gauge('Exts/DSN', 'Extents per data set.', { decimals: 1 }), (row) =>
      quotient(numberIn(row, 'extents'), numberIn(row, 'dataSets')),
    ),
  },
});

export const USUAL_OBJECT_MINUTES = 5;
export const MOST_OBJECT_MINUTES = 1440;

export const startObjectCollector = defineAction({
  name: 'objectAnalysis.start',
  help: 'Starts or restarts the object analysis collector.',
  level: 1,
  args: v.object({ minutes: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_OBJECT_MINUTES)) }),
});

export const stopObjectCollector = defineAction({
  name: 'objectAnalysis.stop',
  help: 'Stops the object analysis collector, and discards its counts.',
  level: 1,
  args: v.object({}),
});
