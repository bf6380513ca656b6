import { volumes } from '../../model/zos/machine.ts';
import { GROUPS } from '../kit/groups.ts';
import { acrossMajor, acrossMinors } from '../kit/layout/across.ts';
import { tableCommand } from '../kit/layout/table.ts';

const disk = { from: volumes, item: 'volume', group: GROUPS.disks } as const;

const selections = [
  acrossMajor({ ...disk, name: 'DISK', help: 'Selects all disks.', empty: 'The machine has no volumes.' }),
  acrossMajor({
    ...disk,
    name: 'DSKB',
    help: 'Selects the disks that are busy now.',
    where: [{ field: 'active', is: '>', value: 0 }],
    empty: 'No disk is busy now.',
  }),
  acrossMajor({
    ...disk,
    name: 'DSKQ',
    help: 'Selects the disks with queued I/O.',
    where: [{ field: 'queue', is: '>', value: 0 }],
    empty: 'No I/O is queued now.',
  }),
];

export const disks = [
  ...selections,
  ...acrossMinors(
    selections,
    volumes,
    {
      DADR: 'address',
      DALC: 'allocations',
      DVOL: 'volume',
      DIO: 'ios',
      DIOQ: 'queue',
      DACT: 'active',
      DPTH: 'paths',
      DBSY: 'busy',
      DSRV: 'meanService',
      DQTM: 'meanQueue',
      DRAT: 'ratedService',
    },
    ['DADR', 'DALC', 'DVOL', 'DIO', 'DIOQ'],
  ),
  tableCommand('disks', {
    name: 'IVOL',
    ours: true,
    help: 'Lists the volumes with their load and I/O times, busiest first.',
    from: volumes,
    columns: ['volume', 'busy', 'ioRate', 'meanService', 'ratedService', 'meanQueue', 'queue', 'paths'],
    wide: ['ios', 'address', 'allocations'],
    sort: ['-busy', 'volume'],
    empty: 'The machine has no volumes.',
  }),
];
