import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Snapshot } from '../../src/engine/query/snapshot.ts';
import { TableReading } from '../../src/engine/query/table-reading.ts';
import { parseAddress } from '../../src/link/address.ts';
import { connectTo } from '../../src/link/client.ts';
import { listenOnSocket } from '../../src/link/server.ts';
import { comparing } from '../../src/model/query.ts';
import { environment, scratch } from '../support/folders.ts';
import { Pty } from '../support/program.ts';
import { OWNER, openSite } from '../support/site.ts';
import { logOn } from '../support/user.ts';
import { share } from './shared-site.ts';

function snapshotOf(tables) {
  const providers = new Map(Object.entries(tables).map(([name, rows]) => [name, { rows }]));
  return new Snapshot(providers, { read: (provider) => new TableReading(provider.rows()) });
}

async function smallSite() {
  return openSite({ scenario: 'two-jobs-one-page', at: 10 });
}

test('a limited query gives the first rows of a full stable sort, with totals over all', () => {
  const figures = fc.array(fc.option(fc.nat(9)), { maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(figures, fc.nat(30), fc.boolean(), (values, limit, descending) => {
      const rows = values.map((value, id) => ({ id, value }));
      const sort = [{ field: 'value', descending }];
      expect(snapshotOf({ some: () => rows }).query({ table: 'some', sort, limit, sum: ['value'] })).toEqual({
        rows: rows.toSorted(comparing(sort)).slice(0, limit),
        total: rows.length,
        sums: { value: values.reduce((sum, value) => sum + value, 0) },
      });
    }),
    { seed: 2 },
  );
});

test('filters, joins and chosen fields come from one reading of each table', () => {
  const threads = vi.fn(() => [
    { id: 'a', plan: 'PAYMENT' },
    { id: 'b', plan: 'BATCH' },
  ]);
  const snapshot = snapshotOf({
    threads,
    locks: () => [
      { thread: 'a', page: 1 },
      { thread: 'b', page: 2 },
    ],
  });
  const of = { table: 'threads', where: [{ field: 'plan', is: 'like', value: 'p?y*' }] };
  expect(
    snapshot.query({ table: 'locks', fields: ['page', 'constructor'], within: { field: 'thread', equals: 'id', of } })
      .rows,
  ).toEqual([{ page: 1, constructor: null }]);
  expect(snapshot.query({ table: 'threads', limit: 0 }).total).toBe(2);
  expect(threads).toHaveBeenCalledOnce();
});

test('a field is derived only for the rows that a query needs it of', () => {
  const derive = vi.fn((row) => -row.size);
  const table = { fields: { size: {}, opposite: { derive } } };
  const rows = Array.from({ length: 100 }, (_, size) => ({ size }));
  const snapshot = new Snapshot(new Map([['some', {}]]), { read: () => new TableReading(rows, table) });
  const first = (field, fields) =>
    snapshot.query({ table: 'some', sort: [{ field, descending: true }], limit: 1, fields }).rows;
  expect(first('size', ['opposite'])).toEqual([{ opposite: -99 }]);
  expect(first('size')).toEqual([{ size: 99, opposite: -99 }]);
  expect(derive).toHaveBeenCalledTimes(2);
  expect(first('opposite', ['size'])).toEqual([{ size: 0 }]);
  const where = [{ field: 'opposite', is: '<', value: -97 }];
  expect(snapshot.query({ table: 'some', where, sum: ['opposite'] }).sums).toEqual({ opposite: -98 - 99 });
});

test('no derived field reads another, which a query may not have worked out', async () => {
  const site = await openSite({ at: 0 });
  const read = [];
  for (const { table } of site.engine.providers.values()) {
    const row = new Proxy({}, { get: (_, id) => read.push(table.fields[id]?.derive && `${table.name}.${id}`) });
    for (const { derive } of Object.values(table.fields)) derive?.(row, { seconds: 1, change: () => 1 });
  }
  expect(read.length).toBeGreaterThan(50);
  expect(read.filter(Boolean)).toEqual([]);
});

test('an action splits a request: reads after it see what it did, and one bad step spoils no other', async () => {
  const { engine } = await smallSite();
  const read = { read: { table: 'threads', fields: ['elapsed'], limit: 1 } };
  const advance = (seconds) => ({ act: 'clock.advance', args: { seconds } });
  const { outcomes } = await engine.execute([read, advance(5), { read: { table: 'none' } }, advance(-1), read], OWNER);
  expect(outcomes).toMatchObject([
    { rows: [{ elapsed: 10 }] },
    { messages: [] },
    { unavailable: expect.any(String) },
    { refused: expect.stringContaining('seconds') },
    { rows: [{ elapsed: 15 }] },
  ]);
});

test('a cycle is one round trip, and typing is none', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page', at: 10 });
  await user.run('DSYS', 'THDA', 'XLOK', 'PLAN', 'wait', 'own', '.VTM');
  const execute = vi.spyOn(user.site.engine, 'execute');
  user.type('X');
  await user.press('home', 'eraseEof');
  expect(execute).not.toHaveBeenCalled();
  await user.press('enter');
  expect(execute).toHaveBeenCalledOnce();
});

test("a socket is its owner's alone, and takes the place of nothing else", async () => {
  const { engine } = await smallSite();
  const path = join(scratch(), 'new', 's');
  const listener = await listenOnSocket(path, engine, OWNER);
  onTestFinished(listener.close);
  expect([path, join(path, '..')].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o700]);
  await expect(listenOnSocket(path, engine, OWNER)).rejects.toThrow(/Another engine/);
  writeFileSync(`${path}2`, 'precious');
  await expect(listenOnSocket(`${path}2`, engine, OWNER)).rejects.toThrow(/not a socket/);
  await expect(listenOnSocket(path.padEnd(200, 'x'), engine, OWNER)).rejects.toThrow(/longer than/);
  await expect(connectTo(`${path}3`)).rejects.toThrow(/No engine is listening/);
});

test('a private engine leaves no socket for anyone to open', async () => {
  const temporary = scratch();
  const terminal = new Pty(['L', '--scenario', 'two-jobs-one-page', '--at', '10s'], {
    env: { ...environment(), TMPDIR: temporary },
  });
  onTestFinished(() => terminal.close());
  await terminal.see('WAITER');
  expect(
    readdirSync(temporary, { recursive: true }).filter((name) => statSync(join(temporary, name)).isSocket()),
  ).toEqual([]);
});

test('addresses', () => {
  const loopback = { host: '127.0.0.1', port: 7350, secure: false };
  for (const text of ['127.0.0.1:7350', ':7350', '7350', 'WS://127.0.0.1:7350/'])
    expect(parseAddress(text)).toEqual(loopback);
  expect(parseAddress('wss://[::1]')).toEqual({ host: '::1', port: 443, secure: true });
  expect(parseAddress('./a:1')).toEqual({ path: './a:1' });
  expect(() => parseAddress('127.0.0.1:70000')).toThrow(/0 to 65535/);
  expect(() => parseAddress('ws://me:secret@localhost:1')).toThrow(/^An address may not hold/);
});

test('tables that were slow to build serve other users once each, until an action', async () => {
  const site = await share();
  const [ann, bob] = [await site.client(2), await site.client(0)];
  const provider = site.engine.providers.get('threads');
  const { rows } = provider;
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const built = vi.spyOn(provider, 'rows').mockImplementation(() => {
    now += 50;
    return rows();
  });
  const elapsed = async (client) => (await client.step({ read: { table: 'threads', limit: 1 } })).rows[0].elapsed;
  expect([await elapsed(ann), await elapsed(bob), built.mock.calls.length]).toEqual([10, 10, 1]);
  expect([await elapsed(bob), built.mock.calls.length]).toEqual([10, 2]);
  now += 501;
  expect([await elapsed(ann), built.mock.calls.length]).toEqual([10, 3]);
  await ann.step({ act: 'clock.advance', args: { seconds: 1 } });
  expect(await elapsed(bob)).toBe(11);
});
