import { replicationState, slots, standbys, subscriptions } from '../../model/postgres/replication.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, writeInlinePairs } from '../kit/layout/detail.ts';
import { tableCommand } from '../kit/layout/table.ts';

const slotList = tableCommand('postgres', {
  name: 'PGSL',
  ours: true,
  help: 'The replication slots, with the WAL that each retains and how far it holds back vacuum.',
  from: slots,
  sort: ['-retainedBytes', 'slot'],
  columns: ['slot', 'type', 'active', 'inactiveFor', 'retainedBytes', 'walStatus', 'xminAge'],
  wide: ['catalogXminAge', 'database', 'retainedPercent', 'unconfirmedBytes', 'safeBytes', 'pid'],
  also: ['plugin', 'temporary'],
  empty: 'There are no replication slots.',
});

const standbyList = tableCommand('postgres', {
  name: 'PGSB',
  ours: true,
  help: 'The standbys of this server, absent ones included, and how far behind each is.',
  more: [
    'A standby is absent if synchronous_standby_names lists it, or a physical slot is inactive, and it is not connected.',
  ],
  from: standbys,
  sort: ['connected', '-behindBytes'],
  columns: ['name', 'client', 'state', 'syncState', 'unflushedBytes', 'behindBytes', 'lag'],
  wide: ['slot', 'flushLag', 'unsentBytes', 'pid'],
  also: ['connected'],
  empty: 'No standby is connected to this server, and none is expected.',
});

// biome-ignore format: a list of names
const SYNCHRONOUS = ['syncNames', 'syncRequired', 'syncConnected', 'syncMissing', 'absentNames', 'commitsWaiting'] as const;
// biome-ignore format: a list of names
const REPLAY = ['receiver', 'primary', 'replayPaused', 'replayLag', 'unreplayedBytes', 'applyDelay', 'replayWait', 'conflicts'] as const;

const state = major('postgres', {
  name: 'PGRS',
  ours: true,
  help: 'The state of replication: synchronous standbys on a primary, and the WAL receiver and replay on a standby.',
  reads: [replicationState],
  explains: explainGrid(replicationState, [SYNCHRONOUS, REPLAY]),
  async run(call) {
    const fields = ['role', ...SYNCHRONOUS, ...REPLAY] as const;
    const { rows } = await call.read(replicationState, { fields });
    call.report(fields, rows);
    const [row = {}] = rows;
    const shown = row.role === 'standby' ? REPLAY : row.syncNames ? SYNCHRONOUS : [];
    writeInlinePairs(call, replicationState, row, ['role', ...shown.filter((id) => row[id] !== '')]);
    if (shown.length === 0) call.line('Commits wait for no standby: synchronous_standby_names is empty.', 'comment');
  },
});

const subscriptionList = tableCommand('postgres', {
  name: 'PGSU',
  ours: true,
  help: 'The logical replication subscriptions of all databases, including those that are disabled or down.',
  from: subscriptions,
  sort: ['database', 'subscription'],
  columns: ['subscription', 'database', 'state', 'pid', 'syncWorkers', 'sinceMessage', 'applyErrors'],
  wide: ['syncErrors'],
  empty: 'There are no subscriptions.',
});

export const replicationCommands = [slotList, standbyList, state, subscriptionList];
