import { readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { describe, expect, test } from 'vitest';
import { readProc } from '../../../src/sources/postgres/host/proc.ts';
import { ServerProcesses } from '../../../src/sources/postgres/host/processes.ts';
import { logOn } from '../../support/user.ts';
import { startPooler } from './pooler.ts';
import { flat, until, useServer } from './server.ts';

const MIB = 2 ** 20;

describe.runIf(process.platform === 'linux')('a server on this machine', () => {
  const db = useServer();
  const rowOf = (user, command, { pid }) => user.rows(command).find((row) => row.pid === pid);
  /** From schedstat, which the monitor does not use for CPU time. */
  const cpuSeconds = ({ pid }) => Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, 'utf8'), 10) / 1e9;

  test('CPU goes to the backend that computes, and memory to the one that holds it', async () => {
    const hoarder = await db.server.holding(
      'hoarder',
      `select set_config('my.text', repeat('x', ${40 * MIB}), false) is null`,
    );
    const spinner = await db.server.connect('spinner');
    spinner.query('do $$ begin loop end loop; end $$').catch(() => {});
    const user = await db.logOn({ as: 'monitor' });
    await user.enter('T.C');
    await until(user, () => {
      expect(user.rows('PGOS')[0].pid).toBe(spinner.pid);
      expect(rowOf(user, 'PGOS', spinner).cpuPercent).toBeGreaterThan(0);
      expect(rowOf(user, 'PGOS', hoarder).cpuPercent).toBe(0);
    });
    expect(rowOf(user, 'PGOS', hoarder).cpuTime).toBeCloseTo(cpuSeconds(hoarder), 1);
    expect(rowOf(user, 'PGOS', hoarder).privateMemory).toBeGreaterThan(40 * MIB);
    expect(rowOf(user, 'PGOS', spinner).privateMemory).toBeLessThan(20 * MIB);
    await user.zoomOn('spinner');
    expect(user.rows('PROC')[0].cpuPercent).toBeGreaterThan(0);
    await user.run(' THDA', ' PGHO');
    expect(rowOf(user, 'THDA', spinner).cpuPercent).toBeGreaterThan(0);
    await until(user, () => expect(user.rows('PGHO')[0].cpuServer).toBeGreaterThan(0));
    expect(user.rows('PGHO')).toMatchObject([
      { cpus: cpus().length, memoryTotal: totalmem(), postmasterPid: db.server.child.pid },
    ]);
  });

  test("a backend's disk writes are the kernel's count", async () => {
    const writer = await db.server.holding('writer', 'create temp table t as select generate_series(1, 400000)');
    const user = await db.logOn();
    await user.run(` PLAN ${writer.pid}`, ' proc');
    const written = Number(/^write_bytes: (\d+)/m.exec(readFileSync(`/proc/${writer.pid}/io`, 'utf8'))[1]);
    await until(user, () => expect(user.rows('PROC')[0].diskWriteBytes).toBe(written));
  });

  test('through a pooler there are no figures, and each panel says why', async () => {
    const app = await db.server.holding('app', 'begin');
    const user = await logOn({ postgres: (await startPooler(db.server)).url });
    for (const lines of [[' PGHO'], [' PGDK'], [' PGOS'], [' PLAN app', ' proc']]) {
      await user.run(...lines);
      expect(flat(user)).toContain('pooler');
    }
    await user.run(' THDA');
    expect(rowOf(user, 'THDA', app)).toMatchObject({ cpuPercent: null, privateMemory: null });
  });

  test('a role that cannot see start times gets the host, and no figures of others', async () => {
    const app = await db.server.connect('app');
    const user = await db.logOn({ as: 'nobody' });
    await user.run(' PGHO', ' PGOS');
    expect(user.rows('PGHO')[0].memoryTotal).toBe(totalmem());
    expect(rowOf(user, 'PGOS', app)).toMatchObject({
      cpuTime: null,
      processNote: expect.stringContaining('pg_monitor'),
    });
  });

  test('a PID that names another process here, as from a container or a tunnel, gives no figures', async () => {
    const app = await db.server.connect('app');
    const [{ startMs, serverMs }] = await db.server.sql(`select 1000 * date_part('epoch', backend_start) as "startMs",
      1000 * date_part('epoch', pg_postmaster_start_time()) as "serverMs" from pg_stat_activity where pid = ${app.pid}`);
    const own = { id: 'own', pid: app.pid, startMs, idle: false };
    const measure = (backend, postmasterMs = serverMs, others = []) =>
      new ServerProcesses(readProc).measure(backend, postmasterMs, others);
    expect(measure(own).postmasterPid).toBe(db.server.child.pid);
    const thisProcess = { ...own, id: 'node', pid: process.pid, startMs: performance.timeOrigin + 100 };
    for (const other of [thisProcess, { ...own, pid: 2 ** 23 }, { ...own, startMs: startMs + 60_000 }])
      expect(() => measure(other)).toThrow('another machine');
    expect(() => measure(own, serverMs - 60_000)).toThrow('another server');
    expect(() => new ServerProcesses(() => undefined).measure(own, serverMs, [])).toThrow('Linux');
    const { figures } = measure(own, serverMs, [thisProcess, { ...own, id: 'reused', startMs: startMs - 60_000 }]);
    const refused = { processNote: expect.stringContaining('another start time or parent') };
    expect(Object.fromEntries(figures)).toEqual({ node: refused, reused: refused });
  });
});
