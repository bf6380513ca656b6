import { type Exception, exceptionsOf } from '../../exception.ts';
import { cicsEntries } from '../attachments.ts';
import { connections } from '../subsystem.ts';

const declare = exceptionsOf('db2', 'CI');
const ENTRY = { field: 'entry', is: '!=', value: 'POOL' } as const;
const POOL = { field: 'entry', is: '=', value: 'POOL' } as const;
const RAISE_OR_CURE =
  'See whether its threads wait in Db2. If they only have more work, raise the limit with OCMD F region,DSNC MODIFY TRAN entry n.';

export const db2CicsExceptions: readonly Exception[] = [
  declare({
    name: 'CICT',
    help: 'A CICS region uses more than so many percent of the threads that it may have.',
    advice: 'At the limit its transactions queue in CICS. See what its threads wait for.',
    see: ['CICA', 'RCTS'],
    table: connections,
    where: [{ field: 'connection', is: '=', value: 'CICS' }],
    limit: { field: 'threadPercent', trips: '>', threshold: 80, range: [1, 100] },
    subject: ['name'],
    message: ({ name }, figure) => `CICS ${name} uses ${figure} of its threads`,
  }),
  declare({
    name: 'ENTO',
    help: 'More than so many transactions of an entry have overflowed into the pool.',
    advice: RAISE_OR_CURE,
    see: ['RCTS'],
    table: cicsEntries,
    where: [ENTRY],
    limit: { field: 'overflowing', trips: '>', threshold: 3, range: [1, 100] },
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `${figure} transactions of entry ${entry} in ${region} use pool threads`,
  }),
  declare({
    name: 'ENTU',
    help: 'An entry uses more than so many percent of its threads. Entries of one thread are left out.',
    advice: RAISE_OR_CURE,
    see: ['RCTS'],
    table: cicsEntries,
    where: [ENTRY, { field: 'limit', is: '>', value: 1 }],
    limit: { field: 'usePercent', trips: '>', threshold: 95, range: [1, 100] },
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `Entry ${entry} in ${region} uses ${figure} of its threads`,
  }),
  declare({
    name: 'ENTW',
    help: 'More than so many transactions wait for a thread of their entry.',
    advice: RAISE_OR_CURE,
    see: ['RCTS', 'THDC'],
    table: cicsEntries,
    where: [ENTRY],
    limit: { field: 'waiting', trips: '>', threshold: 2, range: [1, 100] },
    subject: ['region', 'entry'],
    message: ({ region, entry }, figure) => `${figure} transactions wait for entry ${entry} in ${region}`,
  }),
  declare({
    name: 'POLU',
    help: "A CICS region uses more than so many percent of its pool's threads.",
    advice: RAISE_OR_CURE,
    see: ['RCTS'],
    table: cicsEntries,
    where: [POOL],
    limit: { field: 'usePercent', trips: '>', threshold: 90, range: [1, 100] },
    subject: ['region'],
    message: ({ region }, figure) => `The pool of ${region} uses ${figure} of its threads`,
  }),
  declare({
    name: 'POLW',
    help: 'More than so many transactions wait for a pool thread.',
    advice: RAISE_OR_CURE,
    see: ['RCTS', 'THDC'],
    table: cicsEntries,
    where: [POOL],
    limit: { field: 'waiting', trips: '>', threshold: 2, range: [1, 99] },
    subject: ['region'],
    message: ({ region }, figure) => `${figure} transactions wait for a pool thread in ${region}`,
  }),
];
