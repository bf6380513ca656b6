import { Refusal } from '../../base/errors.ts';
import type { Subject } from '../../classic/display/styled.ts';
import { limits, progress, serverSettings, vacuumHolders } from '../../model/postgres/maintenance.ts';
import { tableCommand } from '../kit/layout/table.ts';

function backendOf({ backend, pid }: { backend?: string | null; pid?: number | null }): Subject | undefined {
  return backend ? { kind: 'THREAD', id: backend, name: String(pid) } : undefined;
}

const progressList = tableCommand('postgres', {
  name: 'PGPR',
  ours: true,
  help: 'The progress of vacuum, analyze, index builds, CLUSTER, VACUUM FULL, COPY and base backups.',
  more: ['The percentage is of the current phase. COPY needs release 14. Zoom to see the backend.'],
  from: progress,
  sort: ['-elapsed'],
  columns: ['pid', 'command', 'table', 'phase', 'percentDone', 'elapsed'],
  wide: ['database', 'done', 'total', 'unit', 'waitingFor', 'stalledFor', 'waitEvent'],
  also: ['backend'],
  zoomOf: backendOf,
  empty: 'No vacuum, analyze, index build, table rewrite, copy or base backup is running.',
});

const holderList = tableCommand('postgres', {
  name: 'PGVH',
  ours: true,
  help: 'What holds back vacuum, the oldest xmin first: backends, prepared transactions, slots and standby feedback.',
  from: vacuumHolders,
  sort: ['-xminAge', '-heldFor'],
  columns: ['kind', 'name', 'application', 'database', 'state', 'xminAge', 'heldFor'],
  wide: ['user', 'catalogOnly', 'freezePercent'],
  also: ['pid', 'backend'],
  zoomOf: backendOf,
  empty: 'Nothing holds back vacuum.',
});

const limitList = tableCommand('postgres', {
  name: 'PGLM',
  ours: true,
  help: 'Each limit that can turn a client away, the fullest first: connections, WAL senders, slots, locks and more.',
  more: ['The lock table holds somewhat more than its nominal size, which is what is shown.'],
  from: limits,
  sort: ['-usedPercent', 'id'],
  columns: ['limit', 'subject', 'used', 'maximum', 'usedPercent'],
  wide: ['refuses'],
  also: ['kind'],
  empty: 'No limit is known.',
});

const settingList = tableCommand('postgres', {
  name: 'PGST',
  ours: true,
  help: "The server's settings, those that differ from their defaults first.",
  usage: 'PGST [name]',
  more: [
    "The name may be a part of one, or have * and ?. Values are those of the monitor's role and database.",
    'Passwords, and the arguments of shell commands such as archive_command, are shown as ***.',
  ],
  from: serverSettings,
  sort: ['-changed', '-pendingRestart', '-changedAt', 'name'],
  columns: ['name', 'value', 'default', 'changed'],
  wide: ['pendingRestart', 'source', 'context', 'previous', 'changedAt'],
  also: ['number'],
  reading({ operands }) {
    const name = operands.trim();
    if (!/^[\w.*?]*$/.test(name))
      throw new Refusal(`PGST takes the name of one setting, or a part of it, not "${name}".`);
    return name ? { where: [{ field: 'name', is: 'like', value: /[*?]/.test(name) ? name : `*${name}*` }] } : {};
  },
  empty: 'There is no such setting.',
});

export const maintenanceCommands = [progressList, holderList, limitList, settingList];
