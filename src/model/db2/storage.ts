import {
  code,
  counter,
  duration,
  flag,
  gauge,
  overRateWindow,
  percent,
  perSecond,
  quotient,
  ratio,
  text,
  timer,
} from '../field.ts';
import { per } from '../quotient-fields.ts';
import { defineTable } from '../table.ts';
import { activityCounters, bufferCounters, bufferRatios } from './counters.ts';
import { threadId, threadNames } from './threads.ts';

/** What a thread counts for each data set, and so each data set for all threads. */
const requestCounters = {
  ...bufferCounters,
  prefetchIos: counter('Pf I/O', 'Prefetch requests that had something to read.', {
    label: 'Seq Prefetch I/O Operations',
  }),
  immediateWrites: activityCounters.immediateWrites,
  syncReadTime: timer('Sync Time', 'Time that synchronous reads took.'),
  prefetchTime: timer('Async Time', 'Time that prefetch reads took.'),
};

const delays = {
  syncDelay: per(
    'syncReadTime',
    'syncReads',
    duration('Sync Delay', 'The mean time of a synchronous read.', { label: 'Sync I/O Average Delay', width: 7 }),
  ),
  prefetchDelay: per(
    'prefetchTime',
    'prefetchIos',
    duration('Async Delay', 'The mean time of a prefetch read.', { label: 'Async I/O Average Delay', width: 7 }),
  ),
};

/** Counted for each data set. Page sets, pools and volumes show the sums of their data sets. */
export const pageCounters = {
  ...requestCounters,
  sequentialGetpages: counter('Seq GetPg', 'Getpages by scans.', { label: 'Getpage Requests - Sequential' }),
  sequentialSyncReads: counter('Seq SyncIO', 'Pages that a scan had to read itself, as prefetch had not left them.', {
    label: 'Sync Read I/O - Sequential',
  }),
  readIos: counter('Reads', 'Read I/Os that have ended, prefetch too.', { label: 'Read I/O Operations' }),
  writeIos: counter('Writes', 'Write I/Os that have ended.', { label: 'Write I/O Operations' }),
  pagesWritten: counter('Written', 'Pages that those I/Os wrote.', { label: 'Pages Written' }),
};
export type PageCounterId = keyof typeof pageCounters;

const pool = text('Pool', 'The buffer pool.', { label: 'Buffer Pool', width: 6 });
const volume = text('Volume', 'The volume.', { width: 6 });
const pageSetNames = {
  pageSet: text('Pageset Name', 'The database and the table space or index space.', { width: 17 }),
  database: text('Database', 'The database.', { width: 8 }),
  space: text('Spacenam', 'The table space or index space.', { width: 8 }),
  type: text('Type', 'TABLESPACE or INDEX.', { width: 10 }),
  pool,
};
const dataSetNames = {
  ...pageSetNames,
  dataSet: text('Dataset Name', 'The name of the data set.', { width: 40 }),
  number: code('Dsn', 'Its number within the page set.', { width: 3 }),
  volume,
};
const residence = {
  residentPages: gauge(
    'VP Current',
    'Its pages that are in the buffer pool; N/A for an index that is kept in memory.',
    {
      label: 'VP Pages Current',
    },
  ),
  changedPages: gauge('Changed', 'Changed pages that have not reached the disk.', { label: 'VP Pages Changed' }),
};
const allocation = {
  extents: gauge('Exts', 'The pieces of disk space that it has been given.', { label: 'Extents' }),
  allocatedPages: gauge('Allocated', 'The pages in those extents.', { label: 'Pages Allocated' }),
  usedPages: gauge('Used', 'The pages that hold data.', { label: 'Pages Used' }),
};

export const bufferPools = defineTable({
  name: 'bufferPools',
  help: 'Each buffer pool, with its settings and its activity since Db2 started.',
  key: ['pool'],
  fields: {
    pool,
    size: gauge('VP Size', 'The pages that the pool can hold; N/A if it has no limit.', {
      label: 'Virtual Buffer Pool Size',
    }),
    allocated: gauge('Alloc', 'Buffers that hold a page.', { label: 'VPOOL Buffers Allocated' }),
    inUse: gauge('In Use', 'Buffers that cannot be stolen, as their changes are not on disk yet.', {
      label: 'VPOOL Buffers in Use',
    }),
    inUsePercent: per(
      'inUse',
      'size',
      percent(
        'Use',
        'At 90% prefetch stops, at 95% each row takes a getpage, at 97.5% threads write their own pages.',
        { label: 'Percent in Use' },
      ),
    ),
    useCount: gauge('Open', 'Open page sets that use the pool.', { label: 'Use Count' }),
    vpseqt: percent('VPSEQT', 'Past this share of the pool, prefetch steals only from prefetch.', {
      label: 'VP Sequential Thresh',
      decimals: 0,
    }),
    dwqt: percent('DWQT', 'The share of changed pages in the pool that starts writes.', {
      label: 'Deferred Write Thresh',
      decimals: 0,
    }),
    vdwqt: percent('VDWQT', 'The share of the pool, changed in one data set, that starts writes.', {
      label: 'Vert Defer Write Thresh',
      decimals: 0,
    }),
    ...pageCounters,
    ...bufferRatios,
    randomGetpages: counter('Random', 'Getpages that were not part of a scan.', { label: 'Getpage Requests - Random' }),
    randomSyncReads: counter('Random I/O', 'Those that had to read the page.', { label: 'Sync Read I/O - Random' }),
    prefetchDisabled: counter('No Buffer', 'Prefetch requests dropped because 90% of the pool was in use.', {
      label: 'Prefetch Failed - No Buffer',
    }),
    vdwqtReached: counter('VDWQT', 'Times that one data set had enough changed pages to start writes.', {
      label: 'Vert Defer Wrt Thresh Reached',
    }),
    dwqtReached: counter('DWQT', 'Times that the pool had enough changed pages to start writes.', {
      label: 'Deferred Write Thresh Reached',
    }),
    dmthReached: counter('DMTH', 'Rows changed while 95% of the pool was in use.', {
      label: 'Data Manager Thresh Reached',
    }),
    resizes: counter('Resizes', 'Times that ALTER BUFFERPOOL changed the size.', {
      label: 'Successful VPOOL Expand/Contr',
    }),
    dataSetOpens: counter('Opens', 'Data sets opened.', { label: 'Successful Dataset Opens' }),
    pagesPerWrite: per(
      'pagesWritten',
      'writeIos',
      ratio('Pages/Write', 'Pages in each write I/O.', { label: 'Pages Written per Write' }),
    ),
    pagesPerPrefetch: per(
      'prefetchPages',
      'prefetchIos',
      ratio('Pages/Pf', 'Pages in each prefetch I/O.', { label: 'Pages Read per Prefetch' }),
    ),
    getpageRate: perSecond('getpages', 'Getp/s', 'Getpages a second, lately.'),
    readRate: perSecond('syncReads', 'Read/s', 'Synchronous reads a second, lately.'),
    prefetchRate: perSecond('prefetchRequests', 'Pref/s', 'Prefetch requests a second, lately.'),
    writeRate: perSecond('writeIos', 'Write/s', 'Write I/Os a second, lately.'),
    recentHitPercent: overRateWindow(
      percent('Hit', 'The share of recent getpages that needed no page read from disk.'),
      (recent) => {
        const getpages = recent.change('getpages') ?? 0;
        const read = (recent.change('syncReads') ?? 0) + (recent.change('prefetchPages') ?? 0);
        return quotient(Math.max(0, getpages - read), getpages, 100);
      },
    ),
  },
});

export const pageSets = defineTable({
  name: 'pageSets',
  help: 'Each table space and index space, with its state and its activity since Db2 started.',
  key: ['pageSet'],
  fields: {
    ...pageSetNames,
    status: text(
      'Status',
      'RW, RO, UT, STOP or STOPP (stopping), and what a utility or a fault has added: UTRW, UTRO, UTUT, RECP, RBDP.',
      { width: 7 },
    ),
    available: flag('Available', 'Whether programs may read and change it.'),
    open: flag('Open', 'Whether its data sets are open.'),
    claimers: gauge('Use Count', 'Units of work that are in it now.'),
    dataSets: gauge('DSNs', 'Its data sets.', { width: 4 }),
    ...residence,
    ...allocation,
    ...pageCounters,
    ...bufferRatios,
  },
});

export const dataSets = defineTable({
  name: 'dataSets',
  help: 'Each data set of a page set, with its space on disk and its activity since Db2 started.',
  key: ['dataSet'],
  fields: {
    ...dataSetNames,
    open: flag('Open', 'Whether it is open.'),
    ...residence,
    ...allocation,
    extends: counter('Extends', 'Extents added since Db2 started or a utility last rebuilt it.'),
    longestSyncRead: duration('Max Delay', 'The slowest synchronous read.', {
      label: 'Sync I/O Maximum Delay',
      width: 7,
    }),
    ...pageCounters,
    ...bufferRatios,
    ...delays,
  },
});

export const extents = defineTable({
  name: 'extents',
  help: 'Each extent of each data set, with the I/O that began in it.',
  key: ['dataSet', 'extent'],
  fields: {
    ...dataSetNames,
    extent: code('Extent', 'Its number within the data set.'),
    lowPage: code('Low Page', 'Its first page.', { width: 8 }),
    highPage: code('High Page', 'Its last page.', { width: 8 }),
    readIos: pageCounters.readIos,
    writeIos: pageCounters.writeIos,
  },
});

export const threadDataSets = defineTable({
  name: 'threadDataSets',
  help: 'What each connected thread has done in each data set.',
  key: ['thread', 'dataSet'],
  fields: { thread: threadId, ...threadNames, ...dataSetNames, ...requestCounters, ...bufferRatios, ...delays },
});

export const db2Volumes = defineTable({
  name: 'db2Volumes',
  help: "The volumes that hold Db2's data sets and logs, with Db2's share of their work.",
  key: ['volume'],
  fields: {
    volume,
    dataSets: gauge('DSNs', 'Data sets of page sets that are on it.', { width: 4 }),
    extents: allocation.extents,
    mostExtends: gauge('Extends', 'The most extents that one of them has added.'),
    ...pageCounters,
    logIos: counter('Log I/O', 'I/Os to the active and archive logs.'),
    db2Ios: counter('DB2 I/O', 'Reads, writes and log I/Os together.'),
    ios: counter('Total I/O', 'I/Os by anyone.'),
    serviceTime: timer('Service', 'Time that all I/Os spent on the device.'),
    queueTime: timer('Queued', 'Time that they waited for a path to it.'),
    busyTime: timer('Busy Time', 'Time in use, averaged over its paths.'),
    db2IoRate: perSecond('db2Ios', 'DB2 I/O', "Db2's I/Os a second, lately."),
    ioRate: perSecond('ios', 'Total I/O', 'All I/Os a second, lately.'),
    busy: overRateWindow(percent('Util', 'The share of the last few seconds that its paths were in use.'), (recent) =>
      quotient(recent.change('busyTime'), recent.seconds, 100),
    ),
    meanService: overRateWindow(
      duration('Serv', 'The mean time of a recent I/O on the device.', { width: 7 }),
      (recent) => quotient(recent.change('serviceTime'), recent.change('ios')),
    ),
  },
});

export const openStatistics = defineTable({
  name: 'openStatistics',
  help: 'The opening and closing of data sets.',
  key: [],
  fields: {
    open: gauge('Open', 'Data sets that are open now.', { label: 'Current Open Datasets' }),
    openHighWater: gauge('HWM', 'The most that have been open at once.', { label: 'HWM Open Datasets' }),
    openLimit: gauge('DSMAX', 'Past this many, the least recently used are closed; N/A if there is no limit.', {
      label: 'Open Datasets Allowed',
    }),
    notInUse: gauge('Not In Use', 'Open data sets that no unit of work is in.', { label: 'Not-in-use Datasets' }),
    opened: counter('Opened', 'Data sets opened.', { label: 'Datasets Opened' }),
    notInUseRequested: counter('Requested', 'Data sets that were wanted again while still open.', {
      label: 'Not-in-use Datasets Requested',
    }),
    notInUseClosed: counter('Closed', 'Data sets closed to stay within DSMAX.', {
      label: 'Not-in-use Datasets Closed',
    }),
    convertedToReadOnly: counter('Read-only', 'Data sets whose changes were written after PCLOSET without an update.', {
      label: 'Datasets Converted to Read-Only',
    }),
    extended: counter('Extended', 'Extents added to data sets.', { label: 'Datasets Extended' }),
  },
});
