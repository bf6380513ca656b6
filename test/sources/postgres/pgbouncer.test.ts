import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, freePort } from '../../support/postgres.ts';
import { logOn } from '../../support/user.ts';
import { flat, useServer } from './server.ts';

const db = useServer();
const program = [...process.env.PATH.split(delimiter), '/usr/sbin']
  .map((bin) => join(bin, 'pgbouncer'))
  .find(existsSync);

/** A real PgBouncer in transaction mode. Resolves to its URL. */
async function startPgBouncer({ folder, port, user }) {
  const listenPort = await freePort();
  const [settings, users] = [join(folder, 'pgbouncer.ini'), join(folder, 'users.txt')];
  writeFileSync(users, '"monitor" ""\n');
  writeFileSync(
    settings,
    `[databases]\n* = host=${folder} port=${port}\n[pgbouncer]\nlisten_port = ${listenPort}\nunix_socket_dir = ${folder}
auth_type = trust\nauth_file = ${users}\npool_mode = transaction\n`,
  );
  const child = spawn(program, [settings], { ...user, stdio: 'ignore' });
  onTestFinished(() => void child.kill());
  await eventually(() => existsSync(join(folder, `.s.PGSQL.${listenPort}`)));
  return `postgres://monitor@/postgres?host=${encodeURIComponent(folder)}&port=${listenPort}`;
}

test.skipIf(!program)(
  'through PgBouncer every panel has the same figures, and no other database is held open',
  async () => {
    const { server } = db;
    await server.sql('create database other');
    await server.sql(`select pg_create_physical_replication_slot('spare')`);
    const pooled = await logOn({ postgres: await startPgBouncer(server), batch: true, reportsEveryRow: true });
    const direct = await db.logOn({ as: 'monitor', batch: true, reportsEveryRow: true });
    const compared = {
      PGTB: ['table', 'liveRows', 'seqScans'],
      PGIX: ['index', 'scans', 'size'],
      PGSL: ['slot', 'active'],
      PGSB: ['name', 'state'],
      PGRS: ['role', 'syncRequired'],
      PGWL: ['requestedCheckpoints', 'walSize'],
      PGST: ['name', 'value', 'changed'],
      PGLM: ['maximum'],
    };
    for (const [command, ids] of Object.entries(compared)) {
      const figures = (user) =>
        user
          .rows(command)
          .map((row) => ids.map((id) => row[id]).join(' '))
          .sort();
      await eventually(async () => {
        await Promise.all([pooled, direct].map((user) => user.run(` ${command}`)));
        expect(figures(pooled), command).toEqual(figures(direct));
      });
      expect(figures(pooled).length, command).toBeGreaterThan(0);
    }
    await pooled.run(' PGTB', ' PGPR', ' PGVH', ' PGSU');
    expect(pooled.cycle.problems).toEqual([]);
    expect(flat(pooled)).toContain('database other: a pooler would keep a connection to it open');
    await server.sql('drop database other');
  },
);
