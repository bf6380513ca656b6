import * as v from 'valibot';
import { wholeNumber } from '../../base/ranges.ts';
import { defineAction } from '../action.ts';

function upper(pattern: RegExp, expected: string): v.GenericSchema<unknown, string> {
  return v.pipe(v.string(`must be ${expected}`), v.trim(), v.toUpperCase(), v.regex(pattern, `must be ${expected}`));
}

function whole(least: number, most: number): v.GenericSchema<unknown, number> {
  return wholeNumber({ least, most }, 'must be a whole number from ');
}

function oneOf<const Options extends readonly string[]>(options: Options): v.GenericSchema<unknown, Options[number]> {
  return v.picklist(options, `must be one of ${options.join(', ')}`);
}

const pattern = upper(/^[A-Z0-9@#$_*?.]{1,16}$/, 'a name, which may hold * and ?');
const spaces = { database: pattern, space: v.optional(pattern) };

export const cancelThread = defineAction({
  name: 'db2.cancelThread',
  help: 'Cancels one thread by id. It keeps its locks until its rollback ends.',
  level: 1,
  args: v.object({ thread: upper(/^[A-Z0-9-]{1,32}$/, 'the id of a thread') }),
});

export const cancelJob = defineAction({
  name: 'db2.cancelJob',
  help: 'Cancels a batch, TSO or utility job: every thread with that job name. Each keeps its locks until its rollback ends.',
  level: 1,
  args: v.object({ job: upper(/^[A-Z0-9@#$_]{1,8}$/, 'a job name of up to 8 characters') }),
});

export const ACCESS_MODES = ['RW', 'RO', 'UT', 'FORCE'] as const;
export type AccessMode = (typeof ACCESS_MODES)[number];

export const startDatabase = defineAction({
  name: 'db2.startDatabase',
  help: 'Starts table spaces for RW, RO or UT (utility) access. FORCE also resets a pending state.',
  level: 1,
  args: v.object({ ...spaces, access: v.optional(oneOf(ACCESS_MODES)) }),
});

export const stopDatabase = defineAction({
  name: 'db2.stopDatabase',
  help: 'Stops table spaces: rejects new claims, and closes them once their claimers commit.',
  level: 1,
  args: v.object(spaces),
});

export const alterBufferPool = defineAction({
  name: 'db2.alterBufferPool',
  help: 'Changes the size of a buffer pool in pages, or its deferred write thresholds in percent.',
  level: 1,
  args: v.object({
    pool: pattern,
    vpsize: v.optional(whole(1, 10_000_000)),
    dwqt: v.optional(whole(0, 90)),
    vdwqt: v.optional(whole(0, 90)),
  }),
});

export const terminateUtility = defineAction({
  name: 'db2.terminateUtility',
  help: 'Terminates an active or stopped utility, and releases its table space.',
  level: 1,
  args: v.object({ id: pattern }),
});

export const THREAD_LIMITS = ['cthread', 'maxdbat', 'condbat', 'idback', 'idfore'] as const;
export type ThreadLimit = (typeof THREAD_LIMITS)[number];

export const setThreadLimit = defineAction({
  name: 'db2.setThreadLimit',
  help: 'Changes a limit on threads or connections, as SET SYSPARM would.',
  level: 1,
  args: v.object({ limit: oneOf(THREAD_LIMITS), value: whole(1, 150_000) }),
});

export const setCicsLimit = defineAction({
  name: 'db2.setCicsLimit',
  help: 'Changes the thread limit of a CICS entry or POOL, or without an entry of the region.',
  level: 1,
  args: v.object({ region: pattern, entry: v.optional(pattern), threads: whole(1, 2000) }),
});

export const archiveLog = defineAction({
  name: 'db2.archiveLog',
  help: 'Switches to the next active log, after quiescing updates for at most quiesceSeconds.',
  level: 1,
  args: v.object({ quiesceSeconds: v.optional(whole(1, 999)) }),
});

export const MAX_REPLY_NUMBER = 99;

export const replyToMount = defineAction({
  name: 'db2.replyToMount',
  help: "Answers the archive's tape mount request by its reply number. The tape stays mounted for later offloads.",
  level: 1,
  args: v.object({ reply: whole(0, MAX_REPLY_NUMBER) }),
});

export const setDdf = defineAction({
  name: 'db2.setDdf',
  help: 'Starts or stops DDF. Requests in progress finish.',
  level: 1,
  args: v.object({ active: v.boolean('must be true or false') }),
});

export const TRACE_TYPES = ['STATISTICS', 'ACCOUNTING', 'AUDIT', 'MONITOR', 'PERFORMANCE', 'GLOBAL'] as const;
export type TraceType = (typeof TRACE_TYPES)[number];

export const startDb2Trace = defineAction({
  name: 'db2.startTrace',
  help: 'Starts a Db2 trace.',
  level: 1,
  args: v.object({ type: oneOf(TRACE_TYPES), plan: v.optional(pattern), authid: v.optional(pattern) }),
});

export const stopDb2Trace = defineAction({
  name: 'db2.stopTrace',
  help: 'Stops Db2 traces by type or number.',
  level: 1,
  args: v.object({ type: v.optional(oneOf(TRACE_TYPES)), number: v.optional(whole(1, 32)) }),
});

export const DB2_COMMANDS = [
  'ALTER BUFFERPOOL',
  'ARCHIVE LOG',
  'CANCEL THREAD',
  'DISPLAY BUFFERPOOL',
  'DISPLAY DATABASE',
  'DISPLAY DDF',
  'DISPLAY LOG',
  'DISPLAY THREAD',
  'DISPLAY TRACE',
  'DISPLAY UTILITY',
  'SET SYSPARM',
  'START DATABASE',
  'START DDF',
  'START TRACE',
  'STOP DATABASE',
  'STOP DDF',
  'STOP TRACE',
  'TERM UTILITY',
  'UNRECOGNIZED COMMAND',
] as const;
export type Db2CommandName = (typeof DB2_COMMANDS)[number];

export const countCommand = defineAction({
  name: 'db2.countCommand',
  help: 'Counts a read-only command, such as DISPLAY, in the command statistics.',
  level: 1,
  args: v.object({ command: oneOf(DB2_COMMANDS) }),
});
