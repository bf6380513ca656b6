import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../../src/engine/engine.ts';
import { duration, overRateWindow, perSecond } from '../../../src/model/field.ts';
import { databases, server, statements } from '../../../src/model/postgres/server.ts';
import { extendTable } from '../../../src/model/table.ts';
import { openPostgres } from '../../../src/sources/postgres/postgres.ts';
import { eventually } from '../../support/postgres.ts';
import { useServer } from './server.ts';

const db = useServer();

const ROWS_PER_CALL = 3;
const span = overRateWindow(duration('Span', 'The length of the rate window.'), ({ seconds }) => seconds);
const NEW_FIELDS = {
  [server.name]: { span, newRate: perSecond('updates', 'Rate', 'Rows changed per second.') },
  [databases.name]: { span },
  [statements.name]: { span, newRate: perSecond('rows', 'Rate', 'Rows per second.') },
};

/** An engine whose tables have fields that the source knows nothing of, and the times of each table's readings. */
async function monitor() {
  const source = await openPostgres(db.server.url(), false, {});
  const readMs = {};
  for (const provider of source.tables) {
    const { name } = provider.table;
    if (NEW_FIELDS[name]) provider.table = extendTable(provider.table, NEW_FIELDS[name]);
    provider.onReading(({ timeMs }) => {
      readMs[name] = timeMs;
    });
  }
  const engine = await Engine.start(source, []);
  onTestFinished(() => engine.close());
  const rows = ({ name }) => engine.snapshot().rows(name);
  return { readMs, rows, refresh: () => source.refresh(new Set(Object.keys(NEW_FIELDS))) };
}

test('rates are within 5% of a known load, however old the reading is', async () => {
  await db.server.sql('create extension pg_stat_statements; create table events (n int)');
  const app = await db.server.connect('app');
  // Before version 15 a backend cannot be made to publish its counters at once.
  const [{ flushes }] = await db.server.sql("select to_regproc('pg_stat_force_next_flush') is not null as flushes");
  const { readMs, rows, refresh } = await monitor();
  const endedMs = [];
  const insert = `insert into events select generate_series(1, ${ROWS_PER_CALL})`;
  const inserts = () => rows(statements).find(({ sql }) => sql.startsWith('insert into events'));
  // The load and the readings take turns, so the end of the window is exact however busy the machine is.
  do {
    for (let count = 0; count < 20; count++) {
      await app.query(flushes ? `${insert}; select pg_stat_force_next_flush()` : insert);
      endedMs.push(performance.now());
      await sleep(5);
    }
    await refresh();
  } while (endedMs.length < 800 || !(inserts()?.span >= 5 && rows(server)[0].span >= 5));

  const expectLoad = (table, row, expected) => {
    const toMs = readMs[table.name];
    const calls = endedMs.filter((ms) => ms > toMs - 1000 * row.span && ms <= toMs).length / row.span;
    for (const [id, perCall] of Object.entries(expected))
      expect(Math.abs(row[id] / (perCall * calls) - 1), `${table.name}.${id}`).toBeLessThan(0.05);
  };
  for (const ageMs of [0, 1500]) {
    await sleep(ageMs);
    expectLoad(statements, inserts(), { callRate: 1, newRate: ROWS_PER_CALL });
    if (!flushes) continue;
    expectLoad(server, rows(server)[0], { updateRate: ROWS_PER_CALL, newRate: ROWS_PER_CALL });
    const postgres = rows(databases).find(({ database }) => database === 'postgres');
    expectLoad(databases, postgres, { updateRate: ROWS_PER_CALL });
  }
});

test('no rate of the server spans the drop of a database', async () => {
  await db.server.sql('create database doomed');
  const { readMs, rows, refresh } = await monitor();
  const hasRate = () => refresh().then(() => rows(server)[0].commitRate !== null);
  await eventually(hasRate);
  const droppedMs = performance.now();
  await db.server.sql('drop database doomed');
  await eventually(async () => (await hasRate()) && !rows(databases).some(({ database }) => database === 'doomed'));
  expect(readMs[server.name] - 1000 * rows(server)[0].span).toBeGreaterThan(droppedMs);
});
