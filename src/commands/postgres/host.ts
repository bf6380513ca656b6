import { backends } from '../../model/postgres/backends.ts';
import { disks, host } from '../../model/postgres/host.ts';
import { reportOf } from '../../model/stored-ids.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeInlinePairs } from '../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout, tableCommand } from '../kit/layout/table.ts';
import { ZOOM_TO_BACKEND } from './backend-lists.ts';
import { backendMinor } from './chosen-backend.ts';

const LOCAL_ONLY = 'It needs Linux, and a direct connection to a server on the same machine and in the same container.';

const identity = ['hostName', 'cpus', 'postmasterPid'] as const;
const hostGrid: Grid<typeof host> = [
  ['cpuBusy', 'memoryTotal'],
  ['cpuServer', 'memoryAvailable'],
  ['cpuSystem', 'pageCache'],
  ['cpuIoWait', 'dirty'],
  ['cpuSteal', 'swapUsed'],
  ['cpuPressure', 'memoryPressure'],
  ['loadAverage', 'ioPressure'],
];

const hostPanel = major('postgres', {
  name: 'PGHO',
  ours: true,
  help: "CPU and memory of the server's host, and PostgreSQL's share of the CPU.",
  more: [LOCAL_ONLY],
  reads: [host],
  explains: explainGrid(host, hostGrid),
  async run(call) {
    const fields = [...identity, ...fieldsIn(hostGrid), 'runnable'] as const;
    const { rows } = await call.read(host, { fields });
    call.report(fields, rows);
    const [row = {}] = rows;
    writeInlinePairs(call, host, row, identity);
    writeDetail(call, host, row, hostGrid);
  },
});

const diskList = tableCommand('postgres', {
  name: 'PGDK',
  ours: true,
  help: "The disks of the server's host: utilization, IOPS, throughput and latency.",
  more: [LOCAL_ONLY],
  from: disks,
  sort: ['-busy', 'device'],
  columns: ['device', 'holdsData', 'busy', 'readRate', 'writeRate', 'meanRead', 'meanWrite'],
  wide: ['writeByteRate', 'readByteRate'],
  also: ['reads', 'writes', 'readBytes', 'writeBytes'],
  empty: 'No block device has done I/O.',
});

const processLayout: TableLayout<typeof backends> = {
  from: backends,
  columns: ['name', 'application', 'cpuPercent', 'diskReadRate', 'diskWriteRate', 'privateMemory', 'activity'],
  wide: ['runQueuePercent', 'cpuTime', 'query'],
  also: ['pid', 'database', 'user', 'diskReadBytes', 'diskWriteBytes', 'sharedMemory', 'processNote'],
  zoom: ZOOM_TO_BACKEND,
  empty: 'There are no backends.',
};

const processList = major('postgres', {
  name: 'PGOS',
  ours: true,
  help: 'CPU, disk I/O and memory of each backend and background process, the highest CPU use first.',
  more: [LOCAL_ONLY],
  reads: [backends, host],
  explains: explainColumns(processLayout),
  async run(call) {
    const where = [{ field: 'pid', is: '>', value: 0 }] as const;
    const [, { rows }, write] = await Promise.all([
      call.read(host, { fields: ['cpus'] }),
      call.read(backends, { fields: ['processNote'], where }),
      readTable(call, processLayout, { where, sort: ['-cpuPercent', '-cpuTime', 'pid'] }),
    ]);
    for (const reason of new Set(rows.map(({ processNote }) => processNote)))
      if (reason) call.couldNotCheck({ what: 'some processes', reason });
    write();
  },
});

const processGrid: Grid<typeof backends> = [
  ['cpuPercent', 'cpuTime'],
  ['runQueuePercent', 'privateMemory'],
  ['diskReadRate', 'diskReadBytes'],
  ['diskWriteRate', 'diskWriteBytes'],
];
const processIds = [...fieldsIn(processGrid), 'sharedMemory', 'processNote'] as const;

const processDetail = backendMinor({
  name: 'PROC',
  ours: true,
  help: "CPU, disk I/O and memory of the backend's process.",
  more: [LOCAL_ONLY],
  explains: explainGrid(backends, processGrid),
  fields: processIds,
  show: (call) => (backend) => {
    call.report(...reportOf(backends, processIds, [backend]));
    const measured = typeof backend.cpuTime === 'number';
    if (measured) writeDetail(call, backends, backend, processGrid);
    else call.comment('CPU, I/O and memory are N/A.');
    if (backend.processNote) call.couldNotCheck({ what: 'its process', reason: backend.processNote });
  },
});

export const hostCommands = [hostPanel, diskList, processList, processDetail];
