import type { ExecutionState, StateKind } from '../work.ts';

/** In display order. */
export const STATE_GROUPS = {
  cpu: 'CPU usage',
  scheduling: 'IMS scheduling waits',
  databaseIo: 'Database I/O waits',
  zos: 'z/OS waits',
  ims: 'IMS waits',
  output: 'Output waits',
  external: 'External subsystem waits',
} as const;

export const NOT_IN_DBCTL: ReadonlySet<string> = new Set([
  STATE_GROUPS.scheduling,
  STATE_GROUPS.output,
  STATE_GROUPS.external,
]);

type StateDeclarer = (name: string, help: string, kind?: StateKind) => ExecutionState;

function inGroup(group: string): StateDeclarer {
  return (name, help, kind = 'executing') => ({ name, group, kind, help });
}

const cpu = inGroup(STATE_GROUPS.cpu);
const scheduling = inGroup(STATE_GROUPS.scheduling);
const databaseIo = inGroup(STATE_GROUPS.databaseIo);
const zos = inGroup(STATE_GROUPS.zos);
const ims = inGroup(STATE_GROUPS.ims);
const output = inGroup(STATE_GROUPS.output);
const external = inGroup(STATE_GROUPS.external);

// biome-ignore format: one state to a line reads as the table that it is
export const STATES = {
  cpuInApplication: cpu('Using CPU in APPL', 'Using CPU in application code.'),
  cpuInIms: cpu('Using CPU in IMS', 'Using CPU in a DL/I call or other IMS service.'),

  blockLoader: scheduling('Block Loader', 'Its PSB or a DMB is being read from ACBLIB.'),
  blockMover: scheduling('Block Mover Wait', 'Waiting for another region\'s ACBLIB read.'),
  ddirBlockLatch: scheduling('DDIR Block Latch', 'Queued for one entry of the database directory.'),
  ddirPoolLatch: scheduling('DDIR Pool Latch', 'Queued for the database directory as a whole.'),
  dmbBlockLatch: scheduling('DMB Block Latch', 'Queued for the control block of one database.'),
  dmbPool: scheduling('DMB Pool', 'No DMB pool space for its databases.', 'competing'),
  intentConflict: scheduling('Intent Conflict', 'It or a running program needs exclusive use of a database.', 'competing'),
  pdirBlockLatch: scheduling('PDIR Block Latch', 'Queued for one entry of the program directory.'),
  pdirPoolLatch: scheduling('PDIR Pool Latch', 'Queued for the program directory as a whole.'),
  psbBlockLatch: scheduling('PSB Block Latch', 'Queued for the control block of one program.'),
  psbPool: scheduling('PSB Pool', 'No PSB pool space for its PSB.', 'competing'),
  psbwPool: scheduling('PSBW Pool', 'No PSB work pool space.', 'competing'),
  allocatePsbLatch: scheduling('TM Allocate PSB Latch', 'Another region is allocating a PSB.'),
  schedulingLatch: scheduling('TM Scheduling Latch', 'Another region is in the scheduler.'),
  unschedulable: scheduling('Unschedulable', 'A resource is stopped, no region serves its class, or its priority is 0.', 'non-competing'),
  waitForBmp: scheduling('Wait for BMP', 'Queued for a BMP that is not started.', 'non-competing'),
  waitForIfp: scheduling('Wait for IFP', 'Queued for Fast Path regions that are all busy.', 'competing'),
  waitForGu: scheduling('Wait for GU', 'Queued for the next GU of a scheduled program.', 'competing'),
  waitForMpp: scheduling('Wait for MPP', 'Queued for a free MPP region of its class.', 'competing'),
  waitForReschedule: scheduling('Wait for Reschedule', 'Queued past PROCLIM, while PARLIM or MAXRGN forbids another region.', 'competing'),

  databaseIo: databaseIo('Database I/O', 'Reading or writing a database; shown by DMB or area name.'),
  indexIo: databaseIo('INDEXPCB', 'Secondary index maintenance I/O.'),

  applicationIo: zos('Application I/O', 'Application file I/O, outside DL/I.'),
  bldlIo: zos('BLDL I/O', 'Searching the program library directory.'),
  cpuWaitControl: zos('CPU Wait (CTL)', 'Waiting for CPU in the control region.'),
  cpuWaitDependent: zos('CPU Wait (DEP)', 'Waiting for CPU in its dependent region.'),
  crossMemoryPage: zos('Cross Memory Page', 'A DL/I call faulted on a page of another IMS address space.'),
  csaPage: zos('CSA Page', 'A page fault in common storage.'),
  csaPageGfa: zos('CSA Page (GFA)', 'A page fault in common storage, with no frame free.'),
  csaPageMsdb: zos('CSA Page (MSDB)', 'A page fault in a main storage database below the line.'),
  controlExtendedPage: zos('CTL EXT Priv Page', 'A page fault in the control region, above the line.'),
  controlPage: zos('CTL Private Page', 'A page fault in the control region, delaying all its work.'),
  controlPageGfa: zos('CTL Private Page (GFA)', 'A page fault in the control region, with no frame free.'),
  dependentPage: zos('DEP Private Page', 'A page fault in its own region.'),
  dependentExtendedPage: zos('DEP EXT Priv Page', 'A page fault in its own region, above the line.'),
  dependentPageGfa: zos('DEP Private Page (GFA)', 'A page fault in its own region, with no frame free.'),
  ecsaPage: zos('ECSA Page', 'A page fault in common storage above the line.'),
  ecsaPageMsdb: zos('ECSA Page (MSDB)', 'A page fault in a main storage database above the line.'),
  elpaPage: zos('ELPA Page', 'A page fault in shared code above the line.'),
  lpaPage: zos('LPA Page', 'A page fault in shared code.'),
  lpaPageGfa: zos('LPA Page (GFA)', 'A page fault in shared code, with no frame free.'),
  programFetch: zos('Program Fetch I/O', 'Its program is not preloaded, and is being read from the library.'),
  swappingIn: zos('Swapping In', 'Its region is being swapped in.'),
  crossMemoryPageGfa: zos('X-MEM Page (GFA)', 'A cross-memory page fault, with no frame free.'),

  actlLatch: ims('ACTL Latch', 'Queued for the DC Monitor\'s log buffers.'),
  adscLatch: ims('ADSC Directory Latch', 'Queued for the directory of DEDB area data sets.'),
  authLatch: ims('AUTH Latch', 'Queued for authorization checking.'),
  cbtsLatch: ims('CBTS Latch', 'Queued to change a chain of dynamic control blocks.'),
  conversationCheckpointLatch: ims('Conversation Checkpoint Latch', 'Waiting for a conversation checkpoint.'),
  dbCheckpointLatch: ims('DB System Checkpoint Latch', 'Waiting for the DB part of a system checkpoint.'),
  dbbpLatch: ims('DBBP Latch', 'Queued for the database buffer pool.'),
  dbctlLatch: ims('DBCTL Latch', 'A DBCTL thread is queued behind another that is starting.'),
  dblkLatch: ims('DBLK Latch', 'Its region is queued to sign off.'),
  dcCheckpointLatch: ims('DC System Checkpoint Latch', 'Waiting for the DC part of a system checkpoint.'),
  dcTerminalLatch: ims('DC Terminal Latch', 'Queued for a terminal\'s control blocks.'),
  dcUserLatch: ims('DC User Latch', 'Queued for a user\'s control blocks.'),
  dedbAreaLock: ims('DEDB Area Lock', 'At its sync point, queued to update a DEDB area.'),
  dedbSegment: ims('DEDB Segment', 'Another program holds the DEDB resource.'),
  dmacLatch: ims('DMAC Latch', 'At its sync point, queued for an area\'s control block.'),
  dmacShareLatch: ims('DMAC Share Latch', 'Waiting for an area data set open or close.'),
  fastPathBuffer: ims('Fast Path Buffer', 'Within its normal allocation, but no Fast Path buffer is free.'),
  fastPathTermination: ims('Fast Path IWAIT in Term', 'A Fast Path program is waiting in termination.'),
  fastPathOtherAbend: ims('Fast Path Other Abend', 'A Fast Path program is ending after an abend or a cancel.'),
  fastPathOverflowAllocation: ims('Fast Path Overflow Buffer Allocation', 'Past its normal allocation (NBA), waiting for an overflow buffer.'),
  fastPathOverflowLock: ims('Fast Path Overflow Buffer Lock', 'Another region has the overflow buffers until its sync point.'),
  fastPathPseudoAbend: ims('Fast Path Pseudo Abend', 'Fast Path backout before a retry.'),
  fastPathResourceLatch: ims('Fast Path Resource Latch', 'Queued for the blocks that record DEDB ownership.'),
  fastPathSyncPoint: ims('Fast Path Syncpoint Processing', 'Using CPU in a Fast Path sync point.'),
  fastPathSyncLock: ims('Fast Path Sync Lock', 'Its sync point is waiting for a checkpoint or an area stop.'),
  fncbLatch: ims('FNCB Latch', 'Queued for the Fast Path notify chain.'),
  irlmConflict: ims('IRLM Conflict Wait', 'Another program holds the IRLM lock.'),
  switchedToControl: ims('ISWITCHed to CTL', 'Queued for the control region\'s task, as for a message call.'),
  switchedToFastPath: ims('ISWITCHed to Fast Path TCB', 'Running under the control region\'s Fast Path TCB.'),
  switchedToLso: ims('ISWITCHed to LSO', 'Running in the control region under the local storage option.'),
  dispatcherWait: ims('IWAIT in IMS Dispatcher', 'An unclassified wait in the IMS dispatcher.'),
  termination: ims('IWAIT in Term', 'Waiting in program termination.'),
  longMessageIo: ims('LGMSG I/O', 'Reading the long message queue data set.'),
  loglLatch: ims('LOGL Latch', 'Queued for the log buffers, as when logging falls behind.'),
  lqbLatch: ims('LQB Pool Latch', 'Queued for the pool of local queue blocks.'),
  lu62Latch: ims('LU 6.2 Manager Latch', 'Queued for the APPC manager.'),
  mfsLoad: ims('MFS Load', 'Loading its MFS format from the library.'),
  msdbLatch: ims('MSDB Latch', 'Queued to take or release part of a main storage database.'),
  msdbSegment: ims('MSDB Segment', 'Another program holds the MSDB segment.'),
  openCloseLatch: ims('Open/Close Latch', 'Waiting for a Fast Path database open or close.'),
  osamBuffer: ims('OSAM Buffer Wait', 'Its OSAM block is being read for another program.'),
  otherAbend: ims('Other Abend', 'Being backed out after an abend or a cancel.'),
  otherDliWait: ims('Other DL/I IWAIT', 'Another wait in DL/I, such as for a free buffer.'),
  otherLatch: ims('Other Latch', 'Queued for any other latch.'),
  otherWait: ims('Other Wait', 'A wait outside IMS.'),
  piWait: ims('PI Wait', 'Another program holds the program isolation lock.'),
  pseudoAbend: ims('Pseudo Abend', 'Backout before a retry, as after a deadlock.'),
  queueBlocksIo: ims('QBLKS I/O', 'Reading the queue blocks data set.'),
  qbufLatch: ims('QBUF Latch', 'Queued for the message queue buffers.'),
  queueManagerLatch: ims('Queue Manager Latch', 'Queued for the queue manager.'),
  shortMessageIo: ims('SHMSG I/O', 'Reading the short message queue data set.'),
  smbLatch: ims('SMB Queue Latch', 'Queued for a transaction\'s own message queue.'),
  smgtLatch: ims('SMGT Latch', 'Queued to get or free storage in an IMS pool.'),
  syncPoint: ims('Sync Point Wait', 'Writing its updates at a sync point.'),
  tctLatch: ims('TCT Block Latch', 'Queued for the table of a transaction class.'),
  subqueueLatch: ims('TM Subqueue Latch', 'Queued for the scheduler\'s lists of waiting regions.'),
  vsamBufferHandler: ims('VSAM Buffer Handler', 'Its VSAM control interval is being read for another program.'),
  vtcbLatch: ims('VTCB Pool Latch', 'Queued for the pool of VTAM terminal blocks.'),
  hsspPool: ims('Wait HSSP PVT Pool', 'A high-speed sequential BMP has run out of private buffers.'),
  xcnqLatch: ims('XCNQ Latch', 'Queued for the tables of program isolation locks.'),

  fastPathOutput: output('Message on Fast Path Output Queue', 'Its Fast Path reply is not yet delivered.', 'non-competing'),
  output: output('Message on Non-Fast Path Output Queue', 'Its reply is not yet delivered.', 'non-competing'),

  abort: external('Abort (Rollback) Wait', 'Db2 is rolling back its updates.'),
  commit: external('Commit (Phase 2) Wait', 'Db2 is in commit phase 2.'),
  createThread: external('Create Thread Wait', 'Db2 is creating its thread, or is at the thread limit.'),
  db2Call: external('DB2 Call Wait', 'A Db2 or MQ command that it issued is running.'),
  echo: external('Echo (Check ESS) Wait', 'IMS is checking that the subsystem still answers.'),
  externalOther: external('ESS Other Wait', 'Any other external subsystem wait.'),
  identify: external('Ident IMS to ESS Wait', 'Its region is identifying to Db2.'),
  initializeAttach: external('Init IMS Attach Wait', 'Its region is setting up the attachment to Db2.'),
  prepare: external('Prepare to Commit Wait', 'Db2 is logging its updates in commit phase 1.'),
  resolveIndoubt: external('Resolve Indoubt Wait', 'An indoubt unit of recovery is being resolved.'),
  sqlCall: external('SQL Call Wait', 'An SQL statement is in Db2, working or waiting there.'),
  subsystemTerminate: external('Subsys Terminate Wait', 'The connection to the subsystem is being ended.'),
  notOperating: external('Sys Not Operating Wait', 'It needs Db2, and IMS is not connected to it.'),
  terminateIdentify: external('Term Indent to ESS Wait', 'Its region is disconnecting from Db2.'),
  terminateThread: external('Terminate Thread Wait', 'Db2 is ending its region\'s thread.'),
  signOn: external('User Sign on ESS Wait', 'A new user is signing on to its Db2 thread.'),
  signOff: external('User Sign off ESS Wait', 'Its user is being signed off from Db2.'),
} as const;

/** By group, in display order. */
export const EXECUTION_STATES: readonly ExecutionState[] = Object.values(STATES);
