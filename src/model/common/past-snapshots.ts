import { instant } from '../field.ts';
import { defineTable } from '../table.ts';

export const pastSnapshots = defineTable({
  name: 'pastSnapshots',
  help: 'The snapshots that near-term history holds, oldest first. A read with `at` is answered from one of them.',
  key: ['time'],
  unrecorded: true,
  fields: { time: instant('Time', 'When the snapshot was taken.') },
});
