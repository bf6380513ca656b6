import { userIndexes, userTables } from '../../model/postgres/relations.ts';
import { ioActivity, walActivity } from '../../model/postgres/storage.ts';
import { column, historyOf } from '../analysis/history/statistics.ts';
import { maintenanceCommands } from './maintenance.ts';
import { relationCommands } from './relations.ts';
import { replicationCommands } from './replication.ts';
import { storageCommands } from './storage.ts';

/** A key ends with the name, after its database and schema. */
const byName = (what: string) => ({ usage: `[${what}]`, patternOf: (name: string) => `*${name}` });

const histories = [
  ...historyOf({
    summary: 'HWLS',
    detail: 'HWLD',
    ours: true,
    subject: "PostgreSQL's WAL, checkpoints and archiving",
    panel: {
      from: walActivity,
      grid: [['walSize', 'readyFiles']],
      sections: [
        {
          lines: [
            'position',
            'records',
            'fullPages',
            'buffersFull',
            'syncs',
            'timedCheckpoints',
            'requestedCheckpoints',
            'checkpointBuffers',
            'archived',
            'archiveFailures',
          ],
        },
      ],
    },
    columns: [
      column('WAL', 'position'),
      column('FPI', 'fullPages'),
      column('pg_wal', 'walSize'),
      column('Timed', 'timedCheckpoints'),
      column('Requested', 'requestedCheckpoints'),
      column('Archived', 'archived'),
      column('Failed', 'archiveFailures'),
    ],
  }),
  ...historyOf({
    summary: 'HIOS',
    detail: 'HIOD',
    ours: true,
    subject: "PostgreSQL's I/O",
    panel: {
      from: ioActivity,
      grid: [['backendType'], ['object', 'context']],
      sections: [{ lines: ['reads', 'writes', 'extends', 'fsyncs', 'hits', 'evictions', 'readBytes', 'writeBytes'] }],
    },
    choice: { usage: '[backend-type]', patternOf: (type) => `${type}*` },
    columns: [column('Reads', 'reads'), column('Writes', 'writes'), column('Fsyncs', 'fsyncs'), column('Hits', 'hits')],
  }),
  ...historyOf({
    summary: 'HTBS',
    detail: 'HTBD',
    ours: true,
    subject: "PostgreSQL's tables",
    panel: {
      from: userTables,
      grid: [
        ['database', 'table'],
        ['liveRows', 'deadRows'],
        ['size', 'xidAge'],
      ],
      sections: [
        {
          lines: [
            'seqScans',
            'seqRows',
            'indexScans',
            'indexRows',
            'inserts',
            'updates',
            'hotUpdates',
            'deletes',
            'blockHits',
            'blockReads',
            'vacuums',
          ],
        },
      ],
    },
    choice: byName('table'),
    columns: [
      column('Seq Scans', 'seqScans'),
      column('Idx Scans', 'indexScans'),
      column('Writes', 'writes'),
      column('Dead', 'deadRows'),
    ],
  }),
  ...historyOf({
    summary: 'HIXS',
    detail: 'HIXD',
    ours: true,
    subject: "PostgreSQL's indexes",
    panel: {
      from: userIndexes,
      grid: [
        ['database', 'table'],
        ['index', 'size'],
      ],
      sections: [{ lines: ['scans', 'entriesRead', 'rowsFetched', 'blockHits', 'blockReads'] }],
    },
    choice: byName('index'),
    columns: [column('Scans', 'scans'), column('Entries', 'entriesRead'), column('Reads', 'blockReads')],
  }),
];

export const serverViews = [
  ...relationCommands,
  ...replicationCommands,
  ...storageCommands,
  ...maintenanceCommands,
  ...histories,
];
