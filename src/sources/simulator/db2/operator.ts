import { Refusal } from '../../../base/errors.ts';
import {
  type AccessMode,
  DB2_COMMANDS,
  type Db2CommandName,
  type ThreadLimit,
  type TraceType,
} from '../../../model/db2/actions.ts';
import { JOB_CONNECTIONS } from '../../../model/db2/threads.ts';
import { matchesPattern } from '../../../model/query.ts';
import type { TraceSpec } from './scenario/spec.ts';
import type { TableSpace } from './storage/table-space.ts';
import type { Db2 } from './subsystem.ts';
import { named } from './threads/thread.ts';
import { forgetUtility } from './utilities/maintenance.ts';

function among(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.length === 0
    ? 'There are none.'
    : `There are: ${all.slice(0, 12).join(', ')}${all.length > 12 ? ' and more' : ''}.`;
}

export interface PoolChanges {
  readonly vpsize?: number | undefined;
  readonly dwqt?: number | undefined;
  readonly vdwqt?: number | undefined;
}

/** Db2's commands. Each is counted, answers on the console too, and throws `Refusal` if it changed nothing. */
export class Db2Operator {
  readonly counts = new Map<Db2CommandName, number>(DB2_COMMANDS.map((command) => [command, 0]));

  constructor(private readonly db2: Db2) {}

  count(command: Db2CommandName): void {
    this.counts.set(command, (this.counts.get(command) ?? 0) + 1);
  }

  cancelThread(id: string): string[] {
    this.count('CANCEL THREAD');
    const thread = this.db2.threads.find((candidate) => candidate.id === Number(id));
    if (thread?.idle) throw new Refusal(`Thread ${id} is idle: it has no work to cancel.`);
    if (!thread || thread.endedAt !== undefined) throw new Refusal(`Thread ${id} has ended.`);
    if (!thread.interrupt('cancel')) throw new Refusal(`Thread ${id} is already rolling back.`);
    return this.answer('DSNV426I', `THREAD ${id} ${named(thread)} HAS BEEN CANCELED`);
  }

  /** A command to z/OS, so Db2 does not count it. Parallel tasks end with the thread that they work for. */
  cancelJob(name: string): string[] {
    const running = this.db2.threads.filter(
      ({ origin, endedAt, parent }) => JOB_CONNECTIONS.includes(origin.type) && endedAt === undefined && !parent,
    );
    const own = running.filter(({ identity }) => identity.jobName === name);
    if (own.length === 0) {
      const jobs = among(running.map(({ identity }) => identity.jobName));
      throw new Refusal(`There is no batch, TSO or utility job ${name}. ${jobs}`);
    }
    const canceled = own.filter((thread) => thread.interrupt('cancel')).length;
    if (canceled === 0) throw new Refusal(`Job ${name} is already rolling back.`);
    return this.answer('IEE301I', `JOB ${name} HAS BEEN CANCELED, WITH ${canceled} THREAD${canceled > 1 ? 'S' : ''}`);
  }

  /** A command to z/OS, so Db2 does not count it. */
  replyToMount(reply: number): string[] {
    const { active } = this.db2.log;
    const outstanding = active.mountRequest?.reply;
    if (outstanding === undefined) throw new Refusal('No request is waiting for a reply.');
    if (outstanding !== reply)
      throw new Refusal(`There is no request ${reply}. The tape mount request has reply number ${outstanding}.`);
    active.mountTape();
    return this.answer('IEE600I', `REPLY TO ${String(reply).padStart(2, '0')} IS Y; THE ARCHIVE TAPE IS MOUNTED`);
  }

  startDatabase(database: string, pattern = '*', access: AccessMode = 'RW'): string[] {
    this.count('START DATABASE');
    return this.spaces(database, pattern).flatMap((space) => {
      space.access = access === 'FORCE' ? 'RW' : access;
      if (access === 'FORCE') {
        for (const utility of this.db2.utilities.values())
          if (utility.stopped && utility.space === space) forgetUtility(this.db2, utility);
        space.pending = undefined;
      }
      return this.answer('DSN9022I', `START DATABASE: ${space.name} IS ${space.status}`);
    });
  }

  stopDatabase(database: string, pattern = '*'): string[] {
    this.count('STOP DATABASE');
    return this.spaces(database, pattern).flatMap((space) => {
      space.access = 'STOP';
      if (space.claimers + space.drainers === 0) this.db2.openClose.close(space);
      return this.answer('DSN9022I', `STOP DATABASE: ${space.name} IS ${space.status}`);
    });
  }

  alterBufferPool(name: string, { vpsize, dwqt, vdwqt }: PoolChanges): string[] {
    this.count('ALTER BUFFERPOOL');
    const pool = this.db2.pools.get(name);
    if (!pool) throw new Refusal(`There is no buffer pool ${name}. ${among(this.db2.pools.keys())}`);
    const changes = Object.entries({ VPSIZE: vpsize, DWQT: dwqt, VDWQT: vdwqt }).filter(
      ([, value]) => value !== undefined,
    );
    if (changes.length === 0) throw new Refusal('Give VPSIZE, DWQT or VDWQT.');
    if (vpsize !== undefined) pool.resize(vpsize);
    pool.dwqt = dwqt ?? pool.dwqt;
    pool.vdwqt = vdwqt ?? pool.vdwqt;
    return changes.flatMap(([keyword, value]) =>
      this.answer('DSNB522I', `${keyword} FOR ${name} HAS BEEN SET TO ${value}`),
    );
  }

  terminateUtility(pattern: string): string[] {
    const { db2 } = this;
    this.count('TERM UTILITY');
    const chosen = [...db2.utilities.values()].filter(({ id }) => matchesPattern(pattern, id));
    if (chosen.length === 0) throw new Refusal(`There is no utility ${pattern}. ${among(db2.utilities.keys())}`);
    return chosen.flatMap((utility) => {
      utility.terminated = true;
      if (utility.stopped) forgetUtility(db2, utility);
      else utility.thread.interrupt('cancel');
      const left = utility.damage ? `; ${utility.space.name} IS LEFT IN ${utility.damage}` : '';
      return this.answer('DSNU166I', `${utility.spec.type} UTILITY ${utility.id} IS TERMINATED${left}`);
    });
  }

  setThreadLimit(limit: ThreadLimit, value: number): string[] {
    const { limits, localSlots, remoteSlots } = this.db2;
    this.count('SET SYSPARM');
    limits[limit] = value;
    localSlots.resize(limits.cthread);
    remoteSlots.resize(limits.maxdbat);
    return this.answer('DSNZ006I', `${limit.toUpperCase()} IS NOW ${value}`);
  }

  /** A command to CICS, so Db2 does not count it. */
  setCicsLimit(name: string, entryName: string | undefined, threads: number): string[] {
    const region = this.db2.cics.get(name);
    if (!region) throw new Refusal(`There is no CICS region ${name}. ${among(this.db2.cics.keys())}`);
    const limited = entryName === undefined ? region : region.entries.find((entry) => entry.name === entryName);
    if (!limited)
      throw new Refusal(`${name} has no entry ${entryName}. ${among(region.entries.map((entry) => entry.name))}`);
    limited.servers.resize(threads);
    return this.answer('DFHDB2111', `THE THREAD LIMIT OF ${entryName ?? 'ALL'} IN ${name} IS NOW ${threads}`);
  }

  archiveLog(quiesceMicros?: number): string[] {
    const { log } = this.db2;
    this.count('ARCHIVE LOG');
    if (log.quiesce) throw new Refusal('An ARCHIVE LOG command is in progress already.');
    if (quiesceMicros !== undefined) {
      log.startQuiesce(quiesceMicros);
      return this.answer('DSNJ310I', 'QUIESCE FOR ARCHIVE LOG IS STARTING');
    }
    if (!Number.isFinite(log.active.count)) throw new Refusal('This subsystem has no active logs to switch between.');
    if (log.active.available <= 1) throw new Refusal('The current active log is the last one that is available.');
    log.truncate();
    return this.answer('DSNJ311I', 'THE ACTIVE LOG HAS BEEN SWITCHED');
  }

  setDdf(active: boolean): string[] {
    const { ddf } = this.db2;
    this.count(active ? 'START DDF' : 'STOP DDF');
    if (ddf.active === active) throw new Refusal(`DDF is ${active ? 'started' : 'stopped'} already.`);
    if (active) ddf.active = true;
    else ddf.stop();
    return active ? this.answer('DSNL004I', 'DDF START COMPLETE') : this.answer('DSNL006I', 'DDF STOP COMPLETE');
  }

  startTrace(spec: TraceSpec): string[] {
    this.count('START TRACE');
    const { type, number } = this.db2.traces.start(spec, Math.floor(this.db2.machine.timeMs));
    return this.answer('DSNW130I', `${type} TRACE STARTED, ASSIGNED TRACE NUMBER ${number}`);
  }

  stopTrace(type: TraceType | undefined, number: number | undefined): string[] {
    const { traces } = this.db2;
    this.count('STOP TRACE');
    if (type === undefined && number === undefined) throw new Refusal('Give the type of the trace, or its number.');
    const chosen = traces.active.filter(
      (trace) => trace.type === (type ?? trace.type) && trace.number === (number ?? trace.number),
    );
    if (chosen.length === 0) throw new Refusal('No such trace is active.');
    traces.keep(traces.active.filter((trace) => !chosen.includes(trace)));
    return chosen.flatMap((trace) => this.answer('DSNW131I', `${trace.type} TRACE NUMBER ${trace.number} STOPPED`));
  }

  private answer(id: string, text: string): string[] {
    this.db2.tellOperator(id, text);
    return [`${id} ${text}`];
  }

  private spaces(database: string, pattern: string): TableSpace[] {
    const all = [...this.db2.spaces.values()];
    const chosen = all.filter(({ name }) => matchesPattern(`${database}.${pattern}`, name));
    if (chosen.length === 0)
      throw new Refusal(`There is no table space ${database}.${pattern}. ${among(all.map(({ name }) => name))}`);
    return chosen;
  }
}
