import { type Exception, exceptionsOf } from '../../exception.ts';
import { db2Traces } from '../control.ts';
import { edmStatistics } from '../edm.ts';
import { logStatistics } from '../log.ts';
import { bufferPools, db2Volumes } from '../storage.ts';
import { utilities } from '../utilities.ts';

const declare = exceptionsOf('db2', 'SY');

/** A log volume takes a write for each commit by design, so the limits on the amount of I/O are for volumes with data. */
const HAS_DATA = { field: 'dataSets', is: '>', value: 0 } as const;

export const db2StorageExceptions: readonly Exception[] = [
  declare({
    name: 'BMTH',
    help: 'More than so many percent of a buffer pool holds changes that are not on disk yet.',
    advice:
      'At 90% prefetch stops, and at 97.5% threads must write pages themselves. Enlarge the pool or lower DWQT with DCMD ALTER BUFFERPOOL, and check the volumes that it writes to.',
    see: ['BMGR'],
    table: bufferPools,
    limit: { field: 'inUsePercent', trips: '>', threshold: 90, range: [1, 100] },
    subject: ['pool'],
    message: ({ pool }, figure) => `Buffer pool ${pool} is ${figure} in use`,
  }),
  declare({
    name: 'ARCV',
    help: 'The archiving of a full log waits for a tape.',
    advice: 'Have the tape mounted before the other active logs fill.',
    see: ['LOGD'],
    table: logStatistics,
    where: [{ field: 'awaitingMount', is: '=', value: true }],
    message: () => 'Log archiving is waiting for a tape mount',
  }),
  declare({
    name: 'LOGN',
    help: 'So many active logs or fewer are available.',
    advice: 'When none is left, every update stops. Find why archiving is slow, and what writes so much log.',
    see: ['LOGD'],
    table: logStatistics,
    limit: { field: 'logsAvailable', trips: '<=', threshold: 2, range: [1, 100] },
    message: (_, figure) => `Active logs available: ${figure}`,
  }),
  declare({
    name: 'EDMU',
    help: 'Threads use more than so many percent of the pool of database descriptors.',
    advice: 'When it is full, threads that need another descriptor fail. Enlarge the pool.',
    see: ['EDSF', 'EDSD'],
    table: edmStatistics,
    limit: { field: 'dbdUsePercent', trips: '>', threshold: 90, range: [1, 100] },
    message: (_, figure) => `EDM pool utilization is ${figure}`,
  }),
  declare({
    name: 'GTRC',
    help: "Db2's global trace is active.",
    advice: 'It costs every thread processor time. Stop it with DCMD STOP TRACE(GLOBAL).',
    see: ['DTRS'],
    table: db2Traces,
    where: [{ field: 'type', is: '=', value: 'GLOBAL' }],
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
    where: [{ field: 'stopped', is: '=', value: true }],
    subject: ['utilityId'],
    also: ['object'],
    message: ({ utilityId, object }) => `Utility ${utilityId} on ${object} is stopped`,
  }),
  declare({
    name: 'VDIO',
    help: 'Db2 does more than so many I/Os a second on a volume.',
    advice: 'Find the table spaces behind the I/O. A larger buffer pool, or spreading them over volumes, relieves it.',
    see: ['BPSN'],
    table: db2Volumes,
    where: [HAS_DATA],
    limit: { field: 'db2IoRate', trips: '>', threshold: 50, range: [0, 9999] },
    subject: ['volume'],
    message: ({ volume }, figure) => `DB2 I/O rate on volume ${volume} is ${figure}`,
  }),
  declare({
    name: 'VTIO',
    help: 'A volume does more than so many I/Os a second in all.',
    advice: "Compare it with Db2's own rate. If most of it is another's, move one of the two.",
    see: ['DISK'],
    table: db2Volumes,
    where: [HAS_DATA],
    limit: { field: 'ioRate', trips: '>', threshold: 50, range: [0, 9999] },
    subject: ['volume'],
    message: ({ volume }, figure) => `Total I/O rate on volume ${volume} is ${figure}`,
  }),
  declare({
    name: 'VUTL',
    help: 'A volume is in use for more than so many percent of the time.',
    advice: 'I/Os queue more and more as it nears 100%. Find whether it has more work or has become slower.',
    see: ['DISK'],
    table: db2Volumes,
    limit: { field: 'busy', trips: '>', threshold: 30, range: [0, 100] },
    subject: ['volume'],
    message: ({ volume }, figure) => `Utilization of volume ${volume} is ${figure}`,
  }),
  declare({
    name: 'VSRV',
    help: 'An I/O on a volume takes more than so many milliseconds.',
    advice: 'Look on the system console for a failed path or device.',
    see: ['DISK', 'CONS'],
    table: db2Volumes,
    limit: { field: 'meanService', trips: '>', threshold: 30, range: [0, 9999], unit: 0.001 },
    subject: ['volume'],
    message: ({ volume }, figure) => `Service time of volume ${volume} is ${figure}`,
  }),
  declare({
    name: 'VEDR',
    help: 'A data set on a volume has added more than so many extents.',
    advice: 'A data set that keeps extending stalls its users each time. Reorganize it with more space.',
    see: ['OPCL'],
    table: db2Volumes,
    limit: { field: 'mostExtends', trips: '>', threshold: 5, range: [0, 9999] },
    subject: ['volume'],
    message: ({ volume }, figure) => `A data set on volume ${volume} has been extended ${figure} times`,
  }),
];
