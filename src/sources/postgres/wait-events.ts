import type { ExecutionState, SampleVisitor, WorkClass } from '../../model/work.ts';
import { type ActivityRow, applicationOf, isClient, isHidden, isIdleInTransaction, isWorking } from './backend-rows.ts';
import type { ObjectNames } from './names.ts';

const GROUPS: Readonly<Record<string, readonly [group: string, help: string]>> = {
  Lock: ['Lock Waits', 'Waiting for a lock that another transaction holds. LTRE shows the blocker.'],
  LWLock: ['LWLock Waits', 'Waiting for a lightweight lock on a structure in shared memory.'],
  BufferPin: ['Buffer Waits', 'Waiting for another backend to release a buffer.'],
  Buffer: ['Buffer Waits', 'Waiting for another backend to release a buffer.'],
  IO: ['I/O Waits', 'Waiting for a file to be read, written or synced.'],
  IPC: ['IPC Waits', 'Waiting for another process, such as a parallel worker or a synchronous standby.'],
  Client: ['Client Waits', 'Waiting for the client to send or to receive.'],
  Timeout: ['Timeout Waits', 'Sleeping, as in pg_sleep or the cost delay of a vacuum.'],
};

export const ON_CPU: ExecutionState = {
  name: 'Using CPU',
  group: 'Using CPU',
  kind: 'executing',
  help: 'Active with no wait event: on a processor, or waiting for one.',
};

export const IDLE_IN_TRANSACTION: ExecutionState = {
  name: 'Idle in transaction',
  group: 'Client Waits',
  kind: 'executing',
  help: 'Holding a transaction and its locks open while the client sends nothing.',
};

const IDLE: ExecutionState = {
  name: 'Idle',
  group: 'Idle',
  kind: 'non-competing',
  help: 'Connected, with no statement and no transaction.',
};

/** Applications can use a new name for every connection. */
const MAX_CLASSES = 10_000;

/** Turns backends into samples of work in states. The collector compares both by identity. */
export class WaitSampler {
  private readonly states = new Map<string, ExecutionState>();
  private readonly classes = new Map<string, WorkClass>();

  sample(activity: readonly ActivityRow[], names: ObjectNames, visit: SampleVisitor): void {
    if (this.classes.size > MAX_CLASSES) this.classes.clear();
    for (const backend of activity) {
      if (backend.own || isHidden(backend) || backend.state === 'disabled') continue;
      if (!isWorking(backend) && !isClient(backend)) continue;
      visit(this.workOf(backend, names), this.stateOf(backend), 1);
    }
  }

  private stateOf(backend: ActivityRow): ExecutionState {
    const { waitType, waitEvent } = backend;
    if (isIdleInTransaction(backend)) return IDLE_IN_TRANSACTION;
    if (!isWorking(backend)) return IDLE;
    if (waitType === null) return ON_CPU;
    const name = `${waitType}:${waitEvent}`;
    const [group, help] = GROUPS[waitType] ?? ['Other Waits', `Waiting for an event of type ${waitType}.`];
    const state = this.states.get(name) ?? { name, group, kind: 'executing', help };
    this.states.set(name, state);
    return state;
  }

  private workOf(backend: ActivityRow, names: ObjectNames): WorkClass {
    const application = applicationOf(backend);
    const database = names.database(backend.database) ?? undefined;
    const user = names.role(backend.role) ?? undefined;
    const key = [application, database, user].join('\0');
    const work = this.classes.get(key) ?? { transaction: application, application, database, user };
    this.classes.set(key, work);
    return work;
  }
}
