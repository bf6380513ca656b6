import type { ExecutionState, StateKind } from '../work.ts';

/** The seven groups of states, in the order that displays list them. */
export const STATE_GROUPS = {
  cpu: 'CPU usage',
  scheduling: 'IMS scheduling waits',
  databaseIo: 'Database I/O waits',
  zos: 'z/OS waits',
  ims: 'IMS waits',
  output: 'Output waits',
  external: 'External subsystem waits',
} as const;

/** The groups that a DBCTL system leaves out. */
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

/** Every state that an IMS transaction can be found in. */
// biome-ignore format: one state to a line reads as the table that it is
export const STATES = {
  cpuInApplication: cpu('Using CPU in APPL', 'On a processor, running the program\'s own code.'),
  cpuInIms: cpu('Using CPU in IMS', 'On a processor, inside a DL/I call or other IMS service.'),

  blockLoader: scheduling('Block Loader', 'Its PSB or a DMB is being read from ACBLIB.'),
  blockMover: scheduling('Block Mover Wait', 'Needs blocks from ACBLIB, which another region is reading first.'),
  ddirBlockLatch: scheduling('DDIR Block Latch', 'Queued for one entry of the database directory.'),
  ddirPoolLatch: scheduling('DDIR Pool Latch', 'Queued for the database directory as a whole.'),
  dmbBlockLatch: scheduling('DMB Block Latch', 'Queued for the control block of one database.'),
  dmbPool: scheduling('DMB Pool', 'The DMB pool has no room for its databases\' blocks.', 'competing'),
  intentConflict: scheduling('Intent Conflict', 'It, or a running program, needs a database to itself.', 'competing'),
  pdirBlockLatch: scheduling('PDIR Block Latch', 'Queued for one entry of the program directory.'),
  pdirPoolLatch: scheduling('PDIR Pool Latch', 'Queued for the program directory as a whole.'),
  psbBlockLatch: scheduling('PSB Block Latch', 'Queued for the control block of one program.'),
  psbPool: scheduling('PSB Pool', 'The PSB pool has no room for a copy of its PSB.', 'competing'),
  psbwPool: scheduling('PSBW Pool', 'The PSB work pool has no room for its work areas.', 'competing'),
  allocatePsbLatch: scheduling('TM Allocate PSB Latch', 'Queued behind another region that is allocating a PSB.'),
  schedulingLatch: scheduling('TM Scheduling Latch', 'Queued behind another region that is in the scheduler.'),
  unschedulable: scheduling('Unschedulable', 'Something it needs is stopped, no region has its class, or its priority is 0.', 'non-competing'),
  waitForBmp: scheduling('Wait for BMP', 'Queued for a batch message program that no one has started.', 'non-competing'),
  waitForIfp: scheduling('Wait for IFP', 'Queued for Fast Path regions that are all busy.', 'competing'),
  waitForGu: scheduling('Wait for GU', 'Queued, and a program that is already running will get to it.', 'competing'),
  waitForMpp: scheduling('Wait for MPP', 'Queued for want of a free region; one more of its class would take it.', 'competing'),
  waitForReschedule: scheduling('Wait for Reschedule', 'Queued past PROCLIM, while PARLIM or MAXRGN forbids another region.', 'competing'),

  databaseIo: databaseIo('Database I/O', 'Reading or writing a database; shown by DMB or area name.'),
  indexIo: databaseIo('INDEXPCB', 'I/O to keep a secondary index up to date.'),

  applicationIo: zos('Application I/O', 'The program is doing file I/O of its own, outside DL/I.'),
  bldlIo: zos('BLDL I/O', 'The program library\'s directory is being searched for its program.'),
  cpuWaitControl: zos('CPU Wait (CTL)', 'Ready to run in the control region, with every processor taken.'),
  cpuWaitDependent: zos('CPU Wait (DEP)', 'Ready to run in its own region, with every processor taken.'),
  crossMemoryPage: zos('Cross Memory Page', 'A DL/I call faulted on a page of another IMS address space.'),
  csaPage: zos('CSA Page', 'A page fault in common storage.'),
  csaPageGfa: zos('CSA Page (GFA)', 'A page fault in common storage, with no frame free.'),
  csaPageMsdb: zos('CSA Page (MSDB)', 'A page fault in a main storage database below the line.'),
  controlExtendedPage: zos('CTL EXT Priv Page', 'A page fault in the control region, above the line.'),
  controlPage: zos('CTL Private Page', 'A page fault in the control region, which holds up all work there.'),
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
  swappingIn: zos('Swapping In', 'Its region was swapped out and is being brought back.'),
  crossMemoryPageGfa: zos('X-MEM Page (GFA)', 'A cross-memory page fault, with no frame free.'),

  actlLatch: ims('ACTL Latch', 'Queued for the DC Monitor\'s log buffers.'),
  adscLatch: ims('ADSC Directory Latch', 'Queued for the directory of DEDB area data sets.'),
  authLatch: ims('AUTH Latch', 'Queued for authorization checking.'),
  cbtsLatch: ims('CBTS Latch', 'Queued to change a chain of dynamic control blocks.'),
  conversationCheckpointLatch: ims('Conversation Checkpoint Latch', 'Held up by a checkpoint of conversations.'),
  dbCheckpointLatch: ims('DB System Checkpoint Latch', 'Held up by the database side of a system checkpoint.'),
  dbbpLatch: ims('DBBP Latch', 'Queued for the database buffer pool.'),
  dbctlLatch: ims('DBCTL Latch', 'A DBCTL thread is queued behind another that is starting.'),
  dblkLatch: ims('DBLK Latch', 'Its region is queued to sign off.'),
  dcCheckpointLatch: ims('DC System Checkpoint Latch', 'Held up by the message side of a system checkpoint.'),
  dcTerminalLatch: ims('DC Terminal Latch', 'Queued for a terminal\'s control blocks.'),
  dcUserLatch: ims('DC User Latch', 'Queued for a user\'s control blocks.'),
  dedbAreaLock: ims('DEDB Area Lock', 'At its sync point, queued to update a DEDB area.'),
  dedbSegment: ims('DEDB Segment', 'Another program holds the part of a DEDB that it needs.'),
  dmacLatch: ims('DMAC Latch', 'At its sync point, queued for an area\'s control block.'),
  dmacShareLatch: ims('DMAC Share Latch', 'Held up by the opening or closing of an area data set.'),
  fastPathBuffer: ims('Fast Path Buffer', 'Within its normal allocation, but no Fast Path buffer is free.'),
  fastPathTermination: ims('Fast Path IWAIT in Term', 'A Fast Path program is waiting while it ends.'),
  fastPathOtherAbend: ims('Fast Path Other Abend', 'A Fast Path program is ending after an abend or a cancel.'),
  fastPathOverflowAllocation: ims('Fast Path Overflow Buffer Allocation', 'Past its normal buffers, and waiting for an overflow one.'),
  fastPathOverflowLock: ims('Fast Path Overflow Buffer Lock', 'Another region has the overflow buffers until its sync point.'),
  fastPathPseudoAbend: ims('Fast Path Pseudo Abend', 'IMS is backing a Fast Path program out, to run it again.'),
  fastPathResourceLatch: ims('Fast Path Resource Latch', 'Queued for the blocks that record DEDB ownership.'),
  fastPathSyncPoint: ims('Fast Path Syncpoint Processing', 'On a processor, in a Fast Path sync point.'),
  fastPathSyncLock: ims('Fast Path Sync Lock', 'Its sync point is held up by a checkpoint or an area being stopped.'),
  fncbLatch: ims('FNCB Latch', 'Queued for the Fast Path notify chain.'),
  irlmConflict: ims('IRLM Conflict Wait', 'Another program holds the IRLM lock that it needs.'),
  switchedToControl: ims('ISWITCHed to CTL', 'Queued for the control region\'s task, as for a message call.'),
  switchedToFastPath: ims('ISWITCHed to Fast Path TCB', 'Being served by the control region\'s Fast Path task.'),
  switchedToLso: ims('ISWITCHed to LSO', 'Being served in the control region under the local storage option.'),
  dispatcherWait: ims('IWAIT in IMS Dispatcher', 'Queued in the IMS dispatcher, for no more exact reason.'),
  termination: ims('IWAIT in Term', 'Its program is waiting while it ends.'),
  longMessageIo: ims('LGMSG I/O', 'A long message is being read back from its queue data set.'),
  loglLatch: ims('LOGL Latch', 'Queued for the log buffers, as happens when the log falls behind.'),
  lqbLatch: ims('LQB Pool Latch', 'Queued for the pool of local queue blocks.'),
  lu62Latch: ims('LU 6.2 Manager Latch', 'Queued for the APPC manager.'),
  mfsLoad: ims('MFS Load', 'The screen format of its message is being read from the library.'),
  msdbLatch: ims('MSDB Latch', 'Queued to take or release part of a main storage database.'),
  msdbSegment: ims('MSDB Segment', 'Another program holds the MSDB segment that it needs.'),
  openCloseLatch: ims('Open/Close Latch', 'Held up by the opening or closing of a Fast Path database.'),
  osamBuffer: ims('OSAM Buffer Wait', 'The OSAM block that it needs is being read for another program.'),
  otherAbend: ims('Other Abend', 'Being backed out after an abend or a cancel.'),
  otherDliWait: ims('Other DL/I IWAIT', 'Inside a DL/I call, for instance with every buffer of its pool busy.'),
  otherLatch: ims('Other Latch', 'Queued for a latch that has no state of its own.'),
  otherWait: ims('Other Wait', 'Waiting for something that IMS cannot see.'),
  piWait: ims('PI Wait', 'Another program holds the database record that it needs.'),
  pseudoAbend: ims('Pseudo Abend', 'IMS is backing it out, as after a deadlock, to run it again.'),
  queueBlocksIo: ims('QBLKS I/O', 'A queue block is being read back from its data set.'),
  qbufLatch: ims('QBUF Latch', 'Queued for the message queue buffers.'),
  queueManagerLatch: ims('Queue Manager Latch', 'Queued for the queue manager.'),
  shortMessageIo: ims('SHMSG I/O', 'A short message is being read back from its queue data set.'),
  smbLatch: ims('SMB Queue Latch', 'Queued for a transaction\'s own message queue.'),
  smgtLatch: ims('SMGT Latch', 'Queued to get or free storage in an IMS pool.'),
  syncPoint: ims('Sync Point Wait', 'Its changes are being written, so that they can be committed.'),
  tctLatch: ims('TCT Block Latch', 'Queued for the table of a transaction class.'),
  subqueueLatch: ims('TM Subqueue Latch', 'Queued for the scheduler\'s lists of waiting regions.'),
  vsamBufferHandler: ims('VSAM Buffer Handler', 'The VSAM interval that it needs is being read for another program.'),
  vtcbLatch: ims('VTCB Pool Latch', 'Queued for the pool of VTAM terminal blocks.'),
  hsspPool: ims('Wait HSSP PVT Pool', 'A high-speed sequential BMP has run out of private buffers.'),
  xcnqLatch: ims('XCNQ Latch', 'Queued for the tables of program isolation locks.'),

  fastPathOutput: output('Message on Fast Path Output Queue', 'A Fast Path reply has yet to reach its terminal.', 'non-competing'),
  output: output('Message on Non-Fast Path Output Queue', 'Its reply has yet to reach its terminal.', 'non-competing'),

  abort: external('Abort (Rollback) Wait', 'Db2 is undoing its changes.'),
  commit: external('Commit (Phase 2) Wait', 'Db2 is making its changes final.'),
  createThread: external('Create Thread Wait', 'Db2 is giving its region a thread, or has none to give.'),
  db2Call: external('DB2 Call Wait', 'A Db2 or MQ command that it issued is running.'),
  echo: external('Echo (Check ESS) Wait', 'IMS is checking that the subsystem still answers.'),
  externalOther: external('ESS Other Wait', 'The subsystem is doing something that has no state of its own.'),
  identify: external('Ident IMS to ESS Wait', 'Its region is introducing itself to Db2.'),
  initializeAttach: external('Init IMS Attach Wait', 'Its region is setting up the attachment to Db2.'),
  prepare: external('Prepare to Commit Wait', 'Db2 is logging its changes, in the first phase of a commit.'),
  resolveIndoubt: external('Resolve Indoubt Wait', 'An interrupted commit is being settled.'),
  sqlCall: external('SQL Call Wait', 'An SQL statement is in Db2, working or waiting there.'),
  subsystemTerminate: external('Subsys Terminate Wait', 'The connection to the subsystem is being ended.'),
  notOperating: external('Sys Not Operating Wait', 'It needs Db2, and IMS is not connected to it.'),
  terminateIdentify: external('Term Indent to ESS Wait', 'Its region is taking its leave of Db2.'),
  terminateThread: external('Terminate Thread Wait', 'Db2 is ending its region\'s thread.'),
  signOn: external('User Sign on ESS Wait', 'Db2 is passing its region\'s thread to a new user.'),
  signOff: external('User Sign off ESS Wait', 'Its user is being signed off from Db2.'),
} as const;

/** All of them, by group and in the order that displays list them. */
export const EXECUTION_STATES: readonly ExecutionState[] = Object.values(STATES);
