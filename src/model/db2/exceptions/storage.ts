import { above, exceptionsOf, exceptionsOn } from '../../exception.ts';
import { equals } from '../../query.ts';
import { db2Traces } from '../control.ts';
import { edmStatistics } from '../edm.ts';
import { logStatistics } from '../log.ts';
import { bufferPools, db2Volumes } from '../storage.ts';
import { utilities } from '../utilities.ts';

const declare = exceptionsOf('db2', 'SY');
const ofVolume = exceptionsOn('db2', 'SY', db2Volumes);

/** I/O rate limits skip log volumes, which take a write per commit by design. */
const HAS_DATA = { field: 'dataSets', is: '>', value: 0 } as const;

export const db2StorageExceptions = [
  declare({
    name: 'BMTH',
    help: 'Changed, unwritten pages exceed the threshold, as a percentage of the buffer pool.',
    advice:
      "At 90% prefetch stops; at 97.5% writes are synchronous. Raise VPSIZE or lower DWQT with DCMD ALTER BUFFERPOOL, and check the pool's volumes.",
    see: ['BMGR'],
    table: bufferPools,
    limit: above('inUsePercent', 90, [1, 100]),
    subject: ['pool'],
    message: ({ pool }, figure) => `Buffer pool ${pool} is ${figure} in use`,
  }),
  declare({
    name: 'ARCV',
    help: 'Log offload is waiting for a tape mount.',
    advice: 'Have the tape mounted before the other active logs fill.',
    see: ['LOGD'],
    table: logStatistics,
    where: [equals('awaitingMount', true)],
    message: () => 'Log archiving is waiting for a tape mount',
  }),
  declare({
    name: 'LOGN',
    help: 'Available active logs are at or below the threshold.',
    advice: 'With none left, all updates stop. Check for slow offload and heavy logging.',
    see: ['LOGD'],
    table: logStatistics,
    limit: { field: 'logsAvailable', trips: '<=', threshold: 2, range: [1, 100] },
    message: (_, figure) => `Active logs available: ${figure}`,
  }),
  declare({
    name: 'EDMU',
    help: 'DBD pool use exceeds the threshold, in percent.',
    advice: 'When it is full, threads that need another DBD fail. Enlarge the pool.',
    see: ['EDSF', 'EDSD'],
    table: edmStatistics,
    limit: above('dbdUsePercent', 90, [1, 100]),
    message: (_, figure) => `EDM pool utilization is ${figure}`,
  }),
  declare({
    name: 'GTRC',
    help: "Db2's global trace is active.",
    advice: 'It adds CPU time to every thread. Stop it with DCMD STOP TRACE(GLOBAL).',
    see: ['DTRS'],
    table: db2Traces,
    where: [equals('type', 'GLOBAL')],
    subject: ['number'],
    message: ({ number }) => `The global trace is active, as trace ${number}`,
  }),
  declare({
    name: 'UTIS',
    help: 'A utility has failed and is stopped.',
    advice: 'Its table space stays restricted until the utility is run again or ended with DCMD TERM UTILITY.',
    see: ['UTST'],
    table: utilities,
    off: true,
    where: [equals('stopped', true)],
    subject: ['utilityId'],
    also: ['object'],
    message: ({ utilityId, object }) => `Utility ${utilityId} on ${object} is stopped`,
  }),
  ofVolume({
    name: 'VDIO',
    help: "Db2's I/O rate on a volume exceeds the threshold, per second.",
    advice: 'Find the busy table spaces. Enlarge their buffer pool, or spread them over volumes.',
    see: ['BPSN'],
    where: [HAS_DATA],
    limit: above('db2IoRate', 50, [0, 9999]),
    subject: ['volume'],
    message: ({ volume }, figure) => `DB2 I/O rate on volume ${volume} is ${figure}`,
  }),
  ofVolume({
    name: 'VTIO',
    help: 'The total I/O rate on a volume exceeds the threshold, per second.',
    advice: "Compare it with Db2's rate. If other work dominates, move one of the two.",
    see: ['DISK'],
    where: [HAS_DATA],
    limit: above('ioRate', 50, [0, 9999]),
    subject: ['volume'],
    message: ({ volume }, figure) => `Total I/O rate on volume ${volume} is ${figure}`,
  }),
  ofVolume({
    name: 'VUTL',
    help: 'Volume utilization exceeds the threshold, in percent.',
    advice: 'I/O queuing rises sharply near 100%. Check its I/O rate and service time.',
    see: ['DISK'],
    limit: above('busy', 30, [0, 100]),
    subject: ['volume'],
    message: ({ volume }, figure) => `Utilization of volume ${volume} is ${figure}`,
  }),
  ofVolume({
    name: 'VSRV',
    help: "A volume's mean service time exceeds the threshold, in milliseconds.",
    advice: 'Look on the system console for a failed path or device.',
    see: ['DISK', 'CONS'],
    limit: { field: 'meanService', trips: '>', threshold: 30, range: [0, 9999], unit: 0.001 },
    subject: ['volume'],
    message: ({ volume }, figure) => `Service time of volume ${volume} is ${figure}`,
  }),
  ofVolume({
    name: 'VEDR',
    help: 'The extents added to a data set on a volume exceed the threshold.',
    advice: 'Each extend suspends its users. Reorganize it with more space.',
    see: ['OPCL'],
    limit: above('mostExtends', 5, [0, 9999]),
    subject: ['volume'],
    message: ({ volume }, figure) => `A data set on volume ${volume} has been extended ${figure} times`,
  }),
];
