import { type Exception, exceptionsOf } from '../../exception.ts';
import { threads } from '../threads.ts';

const declare = exceptionsOf('db2', 'TH');
const LONGEST = 999_999.99;

type OfThread = Omit<Exception<typeof threads>, 'system' | 'group' | 'table' | 'see'> & {
  readonly see?: readonly string[];
};

function ofThread({ where = [], ...declaration }: OfThread): Exception {
  return declare({
    table: threads,
    where: [{ field: 'idle', is: '=', value: false }, ...where],
    subject: ['plan', 'connid', 'corrid', 'authid'],
    zoom: { kind: 'THREAD', id: 'id' },
    see: ['THDA'],
    ...declaration,
  });
}

/** One read in a thread's first milliseconds would be a huge rate, so rates and ratios wait until it has run a while. */
const SETTLED = { field: 'elapsed', is: '>=', value: 5 } as const;

export const db2ThreadExceptions: readonly Exception[] = [
  ofThread({
    name: 'ARCM',
    help: 'A thread that is rolling back waits for an archive log to be mounted.',
    advice:
      'Have the tape mounted: the thread keeps its locks until then. Commit more often, or make the active logs larger, so that a rollback needs no archive.',
    see: ['LOGD'],
    where: [{ field: 'status', is: '=', value: 'WAIT-ARCHIVE' }],
    message: () => 'Backout is waiting for an archive tape mount',
  }),
  ofThread({
    name: 'COMT',
    help: 'A thread has made more than so many page updates for each commit.',
    advice: 'A long unit of work holds its locks long and rolls back slowly. Have the program commit more often.',
    limit: { field: 'updatesPerCommit', trips: '>', threshold: 100, range: [1, 10_000] },
    also: ['updates', 'commits'],
    message: ({ updates, commits }, ratio) => `Updates/Commits is ${ratio} (${updates} updates in ${commits} commits)`,
  }),
  ofThread({
    name: 'CTHD',
    help: 'A program waits for a thread because CTHREAD is reached.',
    advice:
      'See what the threads in use are doing. If they wait for locks, cure that; if they work, raise the limit with DCMD SET SYSPARM CTHREAD(n).',
    see: ['ZSYS', 'THDQ'],
    where: [
      { field: 'status', is: '=', value: 'WAIT-CTHREAD' },
      { field: 'connection', is: '!=', value: 'DDF' },
    ],
    message: () => 'Waiting for thread creation',
  }),
  ofThread({
    name: 'DWAT',
    help: 'A thread has waited for more than so many seconds for another location to answer.',
    advice: 'The delay is at the other location or in the network. Meanwhile the thread keeps its locks here.',
    see: ['THDD'],
    limit: { field: 'remoteWait', trips: '>', threshold: 120, range: [1, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for a remote SQL request`,
  }),
  ofThread({
    name: 'ETIM',
    help: 'A thread has existed for more than so many seconds, counted from its creation or sign-on.',
    advice:
      'A long batch job may be meant to run this long: exempt it with XTHD. Otherwise zoom to see whether the thread works, waits, or sits in its program with locks held.',
    limit: { field: 'elapsed', trips: '>', threshold: 600, range: [1, LONGEST] },
    message: (_, figure) => `Elapsed Time is ${figure}`,
  }),
  ofThread({
    name: 'GETP',
    help: 'A thread gets fewer than so many tenths of a page for each read I/O: 15 means 1.5.',
    advice:
      'Nearly every page that it wants has to be read. Its buffer pool may be too small, or its access may be scattered over a large table.',
    see: ['BMGR'],
    where: [SETTLED],
    limit: { field: 'getpagesPerRead', trips: '<', threshold: 15, range: [0, 100], unit: 0.1 },
    also: ['getpages', 'syncReads'],
    message: ({ getpages, syncReads }, ratio) =>
      `GetPages/Read I/O is ${ratio} (${getpages} getpages in ${syncReads} reads)`,
  }),
  ofThread({
    name: 'IDBC',
    help: 'A thread has used more than so many hundredths of a second of CPU inside Db2.',
    advice: 'Look at its SQL for a scan or a sort that an index would avoid. Exempt long batch jobs with XTHD.',
    see: ['EDDT', 'ESSS'],
    limit: { field: 'db2CpuTime', trips: '>', threshold: 70, range: [0, 99_999_999], unit: 0.01 },
    message: (_, figure) => `In-DB2 CPU Time is ${figure}`,
  }),
  ofThread({
    name: 'IDBT',
    help: 'A thread has spent more than so many seconds inside Db2.',
    advice: 'Its detail divides that time into CPU and each kind of wait. Follow the largest part.',
    limit: { field: 'inDb2Time', trips: '>', threshold: 5, range: [1, LONGEST] },
    message: (_, figure) => `In-DB2 Time is ${figure}`,
  }),
  ofThread({
    name: 'LKUS',
    help: 'A thread holds more than so many percent of the locks that NUMLKUS allows it.',
    advice: 'At 100% Db2 ends the statement. Have the program commit more often, or lock the whole table.',
    limit: { field: 'lockLimitPercent', trips: '>', threshold: 80, range: [1, 100] },
    message: (_, figure) => `Locks held are ${figure} of NUMLKUS`,
  }),
  ofThread({
    name: 'PGUP',
    help: 'A thread updates more than so many pages a second.',
    advice:
      'Heavy updating fills the log and the buffer pools. If it is batch work, see whether it can run at a quieter time.',
    see: ['LOGM'],
    where: [SETTLED],
    limit: { field: 'updateRate', trips: '>', threshold: 10, range: [1, 1000] },
    message: (_, figure) => `Page Update rate is ${figure}`,
  }),
  ofThread({
    name: 'PREF',
    help: 'A thread asks for more than so many prefetches a second.',
    advice: 'It is scanning. Look at its SQL to see whether it has to read so much.',
    see: ['EDDT', 'ESSS'],
    where: [SETTLED],
    limit: { field: 'prefetchRate', trips: '>', threshold: 10, range: [1, 100] },
    message: (_, figure) => `Sequential Prefetch rate is ${figure}`,
  }),
  ofThread({
    name: 'RELM',
    help: "A thread's statement has used more than so many percent of its resource limit.",
    advice: 'At 100% Db2 ends the statement. Tune it, or give the plan or the user a higher limit.',
    see: ['EDDT'],
    limit: { field: 'resourcePercent', trips: '>', threshold: 85, range: [1, 100] },
    message: (_, figure) => `Resource use has reached ${figure} of the limit`,
  }),
  ofThread({
    name: 'RIO',
    help: 'A thread waits for more than so many synchronous reads a second.',
    advice: 'It reads page by page. A larger buffer pool, a better index or a reorganization would spare it reads.',
    see: ['BPSN'],
    where: [SETTLED],
    limit: { field: 'syncReadRate', trips: '>', threshold: 10, range: [1, 1000] },
    message: (_, figure) => `Synchronous Read I/O rate is ${figure}`,
  }),
  ofThread({
    name: 'TCPU',
    help: 'A thread uses more than so many percent of one processor.',
    advice: 'If its SQL counts do not move, its program may be in a loop. If they do, look for an expensive statement.',
    where: [SETTLED],
    limit: { field: 'cpuRate', trips: '>', threshold: 20, range: [1, 100] },
    message: (_, figure) => `CPU Utilization is ${figure}`,
  }),
  ofThread({
    name: 'TRCV',
    help: 'A thread has received more than so many KB from another location.',
    advice: 'See whether the other location could do more of the filtering.',
    see: ['THDD'],
    limit: { field: 'bytesReceived', trips: '>', threshold: 1000, range: [1, 99_999_999], unit: 1024 },
    message: (_, figure) => `Data received is ${figure} bytes`,
  }),
  ofThread({
    name: 'TSND',
    help: 'A thread has sent more than so many KB to another location.',
    advice: 'See whether the client needs every row and column that it asks for.',
    see: ['THDR'],
    limit: { field: 'bytesSent', trips: '>', threshold: 1000, range: [1, 99_999_999], unit: 1024 },
    message: (_, figure) => `Data sent is ${figure} bytes`,
  }),
  ofThread({
    name: 'WCLM',
    help: 'A drain has waited for more than so many seconds for claimers to commit.',
    advice:
      'New work queues behind the drain. Have the claimer at the root of LTRE commit, or end the utility with DCMD TERM UTILITY.',
    see: ['UTIL', 'LTRE'],
    limit: { field: 'claimerWait', trips: '>', threshold: 60, range: [0, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for a drain of claimers`,
  }),
  ofThread({
    name: 'WDLK',
    help: 'A thread has waited for more than so many seconds behind a drain.',
    advice: 'A utility has, or waits for, the table space. LTRE shows it and whatever keeps it waiting.',
    see: ['UTIL', 'LTRE'],
    limit: { field: 'drainWait', trips: '>', threshold: 60, range: [0, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for a drain lock`,
  }),
  ofThread({
    name: 'WLGQ',
    help: 'A thread has waited for more than so many seconds for ARCHIVE LOG MODE(QUIESCE).',
    advice: 'The quiesce waits for every updater to commit. Find the thread with the oldest uncommitted update.',
    limit: { field: 'logQuiesceWait', trips: '>', threshold: 60, range: [0, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for the log quiesce to end`,
  }),
  ofThread({
    name: 'WSPS',
    help: 'A thread has waited for more than so many seconds for a task to run a stored procedure on.',
    advice:
      'Every task of its WLM environment is taken. See what the running procedures wait for, or give the environment more tasks.',
    see: ['WLMA', 'THDZ'],
    limit: { field: 'routineWait', trips: '>', threshold: 100, range: [0, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for a stored procedure to be scheduled`,
  }),
  ofThread({
    name: 'WSRV',
    help: 'A thread has waited for more than so many seconds for a Db2 service, such as opening a data set.',
    advice: 'Look for a slow volume or catalog, and for data sets that are closed and opened again and again.',
    see: ['OPCL'],
    limit: { field: 'serviceWait', trips: '>', threshold: 30, range: [0, LONGEST] },
    message: (_, figure) => `Waiting ${figure} for a DB2 service`,
  }),
  ofThread({
    name: 'WTRE',
    help: 'A thread has waited for more than so many seconds for a lock.',
    advice:
      'LTRE shows the thread at the root of the wait. Have it commit, or cancel it; cancelling the waiter cures nothing.',
    see: ['LTRE'],
    where: [{ field: 'status', is: '=', value: 'WAIT-LOCK' }],
    limit: { field: 'lockWait', trips: '>', threshold: 100, range: [0, LONGEST] },
    also: ['waitResource'],
    message: ({ waitResource }, time) => `Lock wait is ${time} on ${waitResource}`,
  }),
];
