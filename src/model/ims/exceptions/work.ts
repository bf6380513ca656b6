import { DEFAULT_THRESHOLD_SECONDS, rtaRecent } from '../../common/rta.ts';
import { type Exception, exceptionsOf } from '../../exception.ts';
import { imsLockConflicts } from '../regions.ts';
import { imsTerminals, imsTransactions } from '../resources.ts';
import { imsSystem } from '../system.ts';

const ofResponse = exceptionsOf('ims', 'RT');
const ofTransactions = exceptionsOf('ims', 'TX');
const ofLocks = exceptionsOf('ims', 'LK');
const ofTerminals = exceptionsOf('ims', 'TE');
const ofSystem = exceptionsOf('ims', 'IM');

const queue = {
  table: imsTransactions,
  subject: ['code'],
  zoom: { kind: 'TRANSACTION', id: 'code' },
  see: ['IQUE'],
} as const;
const KINDS = { VIDEO: 'terminal', PRINTER: 'printer' };
const START_IT = 'If it was not stopped on purpose, start it with ICMD /START LTERM name.';

function ofOutputQueue(name: string, type: keyof typeof KINDS, stopped: boolean): Exception {
  const kind = `${stopped ? 'stopped ' : ''}${KINDS[type]}`;
  return ofTerminals({
    name,
    help: `A ${kind} has more than so many messages waiting.`,
    advice: stopped ? START_IT : 'Output arrives faster than the device takes it. Spread it over more devices.',
    see: ['ITRM'],
    table: imsTerminals,
    where: [
      { field: 'type', is: '=', value: type },
      ...(stopped ? [{ field: 'status', is: '=', value: 'STOPPED' } as const] : []),
    ],
    limit: { field: 'queued', trips: '>', threshold: stopped ? 5 : 20 },
    subject: ['lterm'],
    message: ({ lterm }, count) => `Output queue length for ${kind} ${lterm} = ${count}`,
  });
}

function ofStoppedDevice(name: string, type: keyof typeof KINDS): Exception {
  return ofTerminals({
    name,
    help: `A ${KINDS[type]} is stopped, and so gets no output.`,
    advice: START_IT,
    see: ['LTMU'],
    table: imsTerminals,
    where: [
      { field: 'type', is: '=', value: type },
      { field: 'status', is: '=', value: 'STOPPED' },
    ],
    subject: ['lterm'],
    message: ({ lterm }) => `Stopped ${KINDS[type]} ${lterm} cannot receive output`,
  });
}

export const imsWorkExceptions: readonly Exception[] = [
  ofResponse({
    name: 'ARSP',
    help: 'The mean response time of the last minute, for the system, a group or a transaction, is over so many seconds, or over a threshold that RTHR has changed.',
    advice: 'IRSP shows whether the time is in the input queue or in processing, and WHY follows it to its cause.',
    see: ['IRSP', 'WHY'],
    table: rtaRecent,
    limit: { field: 'r0', trips: '>', threshold: 1 },
    subject: ['group'],
    also: ['threshold'],
    ownThreshold: ({ threshold }) => (threshold && threshold !== DEFAULT_THRESHOLD_SECONDS ? threshold : undefined),
    message: ({ group }, time) => `Average response time for ${group} = ${time}`,
  }),
  ofTransactions({
    ...queue,
    name: 'TXIQ',
    help: 'A transaction that could run has more than so many messages queued.',
    advice:
      'Its regions are all taken. IWAT shows by what: if they are waiting, cure that wait; if they are working, start another with ICMD /START REGION CLASS n.',
    see: ['IQUE', 'IWAT'],
    where: [{ field: 'competing', is: '=', value: true }],
    limit: { field: 'queued', trips: '>', threshold: 10 },
    also: ['queueState'],
    message: ({ code, queueState }, count) => `Input queue length for ${code} = ${count} (${queueState})`,
  }),
  ofTransactions({
    ...queue,
    name: 'NTIQ',
    help: 'A transaction that cannot run has more than so many messages queued.',
    advice:
      'Something that it needs is stopped, or no region serves it. IQUE names the obstacle; start that with ICMD /START.',
    where: [{ field: 'competing', is: '=', value: false }],
    limit: { field: 'queued', trips: '>', threshold: 10 },
    also: ['queueState', 'obstacle', 'obstacleName'],
    message: ({ code, queueState, obstacle, obstacleName }, count) =>
      `Input queue length for non-competing ${code} = ${count} (${obstacle ? `${obstacle} ${obstacleName}` : queueState})`,
  }),
  ofTransactions({
    name: 'MDHI',
    help: 'Regions take more than so many messages a second.',
    advice: 'The load is above what was planned for. ITRX shows which transaction brings it.',
    see: ['ITRX'],
    table: imsSystem,
    limit: { field: 'dequeueRate', trips: '>', threshold: 500 },
    message: (_, rate) => `Message dequeue rate = ${rate} (high)`,
  }),
  ofTransactions({
    name: 'MDLO',
    off: true,
    help: 'Regions take fewer than so many messages a second.',
    advice: 'If the queues are growing, the regions are stuck. If not, input has stopped arriving.',
    see: ['ISYS', 'IWAT'],
    table: imsSystem,
    limit: { field: 'dequeueRate', trips: '<', threshold: 1 },
    message: (_, rate) => `Message dequeue rate = ${rate} (low)`,
  }),
  ofLocks({
    name: 'XCNF',
    help: 'A region waits for a PI or IRLM lock that another holds.',
    advice: 'CONF names the owner. Find out why it does not commit; ICMD /STOP REGION name ABDUMP backs it out.',
    see: ['CONF'],
    table: imsLockConflicts,
    where: [{ field: 'stat', is: '=', value: 'WAIT' }],
    subject: ['region'],
    also: ['resource'],
    zoom: { kind: 'REGION', id: 'region' },
    message: ({ region, resource }) => `Resource conflict: ${region} waits for ${resource}`,
  }),
  ofLocks({
    name: 'IRRC',
    help: 'More than so many IRLM requests a second meet a lock that is held.',
    advice: 'Many programs want the same few records. IDBS shows in which database.',
    see: ['CONF', 'IDBS'],
    table: imsSystem,
    where: [{ field: 'lockManager', is: '=', value: 'IRLM' }],
    limit: { field: 'lockWaitRate', trips: '>', threshold: 70 },
    message: (_, rate) => `IRLM real contention rate = ${rate}`,
  }),
  ofSystem({
    name: 'ESTH',
    help: 'IMS has more than so many threads in Db2.',
    advice: 'Threads pile up when they wait inside Db2. XLOK shows whether that is for a lock.',
    see: ['IWAT', 'XLOK'],
    table: imsSystem,
    limit: { field: 'db2Threads', trips: '>', threshold: 50 },
    also: ['db2'],
    message: ({ db2 }, count) => `Threads to external subsystem ${db2} = ${count}`,
  }),
  ...(
    [
      ['THHI', 'busyRegions', '>', 50, 'More than so many DBCTL threads are active.'],
      ['THHP', 'busyShare', '>', 90, 'More than so many percent of the DBCTL threads are active.'],
      ['THLO', 'busyRegions', '<', 1, 'Fewer than so many DBCTL threads are active.'],
      ['THLP', 'busyShare', '<', 5, 'Fewer than so many percent of the DBCTL threads are active.'],
    ] as const
  ).map(([name, field, trips, threshold, help]) =>
    ofSystem({
      name,
      help,
      off: trips === '<',
      advice:
        trips === '>'
          ? 'IWAT shows what the threads are waiting for. If they are working, start more.'
          : 'Little work is reaching IMS. Check the systems that send it.',
      see: ['IWAT'],
      table: imsSystem,
      where: [{ field: 'type', is: '=', value: 'DBCTL' }],
      limit: { field, trips, threshold },
      message: (_, figure) => `Active threads = ${figure} (${trips === '>' ? 'high' : 'low'})`,
    }),
  ),
  ofOutputQueue('LTOQ', 'VIDEO', false),
  ofOutputQueue('LPOQ', 'PRINTER', false),
  ofOutputQueue('NLOQ', 'VIDEO', true),
  ofOutputQueue('NPOQ', 'PRINTER', true),
  ofStoppedDevice('VROQ', 'VIDEO'),
  ofStoppedDevice('PROQ', 'PRINTER'),
];
