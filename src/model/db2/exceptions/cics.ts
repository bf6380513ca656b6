import { above, exceptionsOf, exceptionsOn } from '../../exception.ts';
import { cicsEntries } from '../attachments.ts';
import { connections } from '../subsystem.ts';

const declare = exceptionsOf('db2', 'CI');
const ofEntry = exceptionsOn('db2', 'CI', cicsEntries);
const ENTRY = { field: 'entry', is: '!=', value: 'POOL' } as const;
const POOL = { field: 'entry', is: '=', value: 'POOL' } as const;
const RAISE_LIMIT =
  'Check whether its threads wait in Db2. If the load has grown, raise the limit with OCMD F region,DSNC MODIFY TRAN entry n.';

export const db2CicsExceptions = [
  declare({
    name: 'CICT',
    help: "A CICS region's threads exceed the threshold, as a percentage of THRDMAX.",
    advice: "At the limit its transactions queue in CICS. Check its threads' waits.",
    see: ['CICA', 'RCTS'],
    table: connections,
    where: [{ field: 'connection', is: '=', value: 'CICS' }],
    limit: above('threadPercent', 80, [1, 100]),
    subject: ['name'],
    message: ({ name }, figure) => `CICS ${name} uses ${figure} of its threads`,
  }),
  ofEntry({
    name: 'ENTO',
    help: "An entry's transactions overflowed to the pool exceed the threshold.",
    advice: RAISE_LIMIT,
    see: ['RCTS'],
    where: [ENTRY],
    limit: above('overflowing', 3, [1, 100]),
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `${figure} transactions of entry ${entry} in ${region} use pool threads`,
  }),
  ofEntry({
    name: 'ENTU',
    help: "An entry's threads exceed the threshold, as a percentage of THRDA. Not for THRDA 1.",
    advice: RAISE_LIMIT,
    see: ['RCTS'],
    where: [ENTRY, { field: 'limit', is: '>', value: 1 }],
    limit: above('usePercent', 95, [1, 100]),
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `Entry ${entry} in ${region} uses ${figure} of its threads`,
  }),
  ofEntry({
    name: 'ENTW',
    help: 'Transactions waiting for an entry thread exceed the threshold.',
    advice: RAISE_LIMIT,
    see: ['RCTS', 'THDC'],
    where: [ENTRY],
    limit: above('waiting', 2, [1, 100]),
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `${figure} transactions wait for entry ${entry} in ${region}`,
  }),
  ofEntry({
    name: 'POLU',
    help: 'Pool threads exceed the threshold, as a percentage of THRDA.',
    advice: RAISE_LIMIT,
    see: ['RCTS'],
    where: [POOL],
    limit: above('usePercent', 90, [1, 100]),
    subject: ['region'],
    message: ({ region }, figure) => `The pool of ${region} uses ${figure} of its threads`,
  }),
  ofEntry({
    name: 'POLW',
    help: 'Transactions waiting for a pool thread exceed the threshold.',
    advice: RAISE_LIMIT,
    see: ['RCTS', 'THDC'],
    where: [POOL],
    limit: above('waiting', 2, [1, 99]),
    subject: ['region'],
    message: ({ region }, figure) => `${figure} transactions wait for a pool thread in ${region}`,
  }),
];
