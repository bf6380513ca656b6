/** What a Db2 thread or queued request can be doing, as the wait collector names it. */
export const DB2_STATES = {
  cpu: 'Using CPU in Db2',
  applicationCpu: 'Using CPU outside Db2',
  application: 'Waiting outside Db2',
  cpuQueue: 'Db2 CPU Wait',
  syncIo: 'Db2 Sync I/O',
  prefetch: 'Db2 Prefetch I/O',
  lock: 'Db2 Lock Wait',
  drain: 'Db2 Drain Wait',
  logWrite: 'Db2 Log Write',
  logFull: 'Db2 Active Logs Full',
  logQuiesce: 'Db2 Log Quiesce',
  archiveRead: 'Db2 Archive Log Read',
  thread: 'Db2 Thread Queue',
  cicsEntry: 'CICS Thread Queue',
  routine: 'Db2 Routine Queue',
  service: 'Db2 Service Task',
  parallel: 'Db2 Parallel Tasks',
  remote: 'Db2 Remote SQL',
} as const;

/** Why a Db2 request can fail. */
export const DB2_FAILURES = {
  timeout: 'Db2 Lock Timeout',
  deadlock: 'Db2 Deadlock',
  tableSpace: 'Db2 Table Space Unavailable',
  package: 'Db2 Package Not Found',
  edm: 'Db2 EDM Pool Full',
  ddf: 'Db2 DDF Stopped',
  connections: 'Db2 Connection Limit',
  cicsEntry: 'CICS Thread Abend',
  routine: 'Db2 Routine Timeout',
  programLimit: 'Db2 Program Limit',
} as const;
