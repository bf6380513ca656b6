import {
  bytes,
  code,
  counter,
  duration,
  flag,
  gauge,
  instant,
  percent,
  perSecond,
  shareOfTime,
  text,
  timer,
} from '../field.ts';
import { defineTable } from '../table.ts';
import { machineShare } from './system.ts';

/** What a region's time is going to, in the terms of a diagnosis. */
const ACTIVITIES = ['IDLE', 'CPU', 'CPU QUEUE', 'IO', 'LOCK', 'DB2', 'POOL', 'PAGING', 'LATCH', 'OTHER'] as const;
export type RegionActivity = (typeof ACTIVITIES)[number];

const regionName = text('Region', 'The job name of the region.');
const regionId = code('Id', 'The number by which operator commands name the region.', { width: 3 });
const transaction = text('Tran', 'The transaction that it is processing.');
const psb = text('PSB', 'The program that is scheduled in it.');

export const imsRegions = defineTable({
  name: 'imsRegions',
  help: 'The address spaces of IMS: its dependent regions, those that were stopped, and the control and DL/I regions.',
  key: ['name', 'startedAt'],
  age: 'age',
  fields: {
    name: regionName,
    id: regionId,
    type: text('Type', 'MPP, BMP, IFP or DBT for a dependent region; CTL for the control region, DLS for DL/I.', {
      width: 4,
    }),
    dependent: flag('Dependent', 'Whether it runs application programs.'),
    running: flag('Running', 'No for a region that was stopped and can be started again.'),
    stopping: flag('Stopping', 'Whether it is to end when its program does.'),
    classes: text('Classes', 'The classes that it serves, in the order that it tries them.'),
    startedAt: instant('Started', 'When it started.'),
    age: duration('Up', 'Time since it started.'),
    busy: flag('Busy', 'Whether it has work now.'),
    status: text('Status', 'What it is doing. WAITING is idle; WT- begins a wait, as in WT-PIENQ for a lock.', {
      alerts: [
        'WT-PIENQ',
        'WT-IRLM',
        'WT-DEDB',
        'WT-MSDB',
        'WT-DB2LK',
        'WT-POOL',
        'WT-PAGE',
        'WT-INTNT',
        'WT-STOP',
        'BACKOUT',
        'STOPPED',
      ],
    }),
    state: text('Execution State', 'The state that bottleneck analysis would find its work in.', { width: 20 }),
    activity: text('Activity', `What its time is going to: ${ACTIVITIES.join(', ')}.`, { width: 9 }),
    stateTime: duration('For', 'How long it has been in its present state, or idle.', { width: 7 }),
    waitTime: duration('Waited', 'How long it has waited, with work in hand, for what it waits for now.', { width: 7 }),
    resource: text(
      'Resource',
      'What it is working on or waiting for: a database record, a pool, a data set, a Db2 lock.',
      { width: 26 },
    ),
    database: text('Database', 'The database that it is reading, writing, or waiting for.'),
    volume: text('Volume', 'The volume whose I/O it is waiting for.', { width: 6 }),
    blocker: text('Blocker', 'The region, or the job of the Db2 thread, that is in its way.'),
    lockWait: duration('Lock Wait', 'How long it has waited for an IMS lock.', { width: 7 }),
    lockManager: text('Manager', 'Who keeps its locks: PI or IRLM.', { width: 4 }),
    locksHeld: gauge('Locks', 'IMS locks that it holds.'),
    blocking: gauge('Blocking', 'Regions that wait for a lock of its own.'),
    uncommitted: gauge('Uncommitted', 'IMS changes since its last sync point.'),
    transaction,
    psb,
    lterm: text('LTERM', 'The terminal that its message came from.'),
    db2Thread: text('Thread', 'The id of its Db2 thread.', { width: 6 }),
    db2Plan: text('Plan', 'The plan of its Db2 thread.'),
    db2Status: text('Db2 Status', 'What its Db2 thread is doing.', {
      width: 12,
      alerts: ['WAIT-LOCK', 'WAIT-CTHREAD'],
    }),
    elapsed: duration('Elapsed', 'Time since it was given its present message, or since its batch program began.', {
      width: 7,
    }),
    messageCpu: duration('Msg CPU', 'Processor time used in that time.', { width: 7 }),
    sinceCall: duration(
      'Last Call',
      'Time since its program last called IMS or Db2. With high CPU, it points to a loop.',
      { width: 7 },
    ),
    sinceSync: duration('Last Sync', 'Time since its program began or last committed.', { width: 7 }),
    messageDatabaseCalls: gauge('Msg DL/I', 'Database calls for its present message.'),
    messageSqlCalls: gauge('Msg SQL', 'SQL statements for its present message.'),
    messageInserts: gauge('Msg ISRT', 'Messages that it has inserted for its present message.'),
    messageIos: gauge('Msg I/O', 'I/Os for its present message.'),
    messageOsamReads: gauge('Msg OSAM', 'OSAM reads for its present message.'),
    messageVsamReads: gauge('Msg VSAM', 'VSAM and DEDB reads for its present message.'),
    schedules: counter('Schedules', 'Times that a program was scheduled into it.'),
    messages: counter('Messages', 'Messages that it has processed.'),
    databaseCalls: counter('DL/I Calls', 'Database calls made in it.'),
    sqlCalls: counter('SQL Calls', 'SQL statements issued from it.'),
    checkpoints: counter('Checkpoints', 'Commits that its programs asked for before they ended.'),
    busyTime: timer('Busy Time', 'Time that it has had work.'),
    occupancy: shareOfTime('busyTime', 'Occup', 'The share of the last few seconds that it had work.'),
    longOccupancy: percent(
      'Occup 3m',
      'The share of the last 2 to 3 minutes that it had work; N/A in its first minute.',
    ),
    cpuTime: timer('CPU Time', 'Processor time used, with what its programs used in Db2.'),
    cpuRate: shareOfTime('cpuTime', 'CPU', 'The share of one processor that it used lately.'),
    ...machineShare,
    ios: counter('I/Os', 'I/Os that it has done, apart from paging and those of Db2.'),
    ioRate: perSecond('ios', 'I/O Rate', 'I/Os for each second lately.'),
    privatePageIns: counter('Private', 'Page-ins in its own storage.'),
    commonPageIns: counter('Common', 'Page-ins that it caused in common storage.'),
    privatePageRate: perSecond('privatePageIns', 'Priv/sec', 'Private page-ins for each second lately.'),
    commonPageRate: perSecond('commonPageIns', 'Comm/sec', 'Common page-ins for each second lately.'),
    storageWanted: bytes('Wanted', 'The storage that it keeps referring to.'),
    workingSet: bytes('Work Set', 'How much of that it has in real storage.'),
  },
});

export const imsLockConflicts = defineTable({
  name: 'imsLockConflicts',
  help: 'The owners and waiters of every IMS lock that someone waits for. The worst conflict is first, owners leading.',
  key: ['resource', 'region', 'stat'],
  fields: {
    stat: text('Stat', 'OWN for a region that holds the lock, WAIT for one that wants it.', {
      width: 4,
      alerts: ['WAIT'],
    }),
    region: regionName,
    id: regionId,
    transaction,
    psb,
    status: text('Status', 'What the region is doing at this instant.'),
    level: text('Lvl', 'S to read the record, X to change it.', { width: 3 }),
    database: text('Database', 'The database that the record is in.'),
    type: text('Type', 'The organization of that database.', { width: 4 }),
    resource: text('Resource', 'The database and the block.', { width: 20 }),
    time: duration('Time', 'How long an owner has held the lock, or a waiter has waited.', { width: 7 }),
    waiters: gauge('Waiters', 'How many regions wait for this lock.'),
  },
});
