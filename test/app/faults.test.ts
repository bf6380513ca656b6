import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { connectTo } from '../../src/link/client.ts';
import { backOffMs } from '../../src/link/reconnecting-connection.ts';
import { MAX_UNAUTHENTICATED } from '../../src/link/server.ts';
import { COMPARISONS } from '../../src/model/query.ts';
import { eventually, READ_THREADS, rawClient, relayTo, share, sitDown } from './shared-site.ts';

const request = (steps, id = 1) => ({ type: 'request', id, steps });
const portOf = (url) => Number(new URL(url).port);
/** About 9 MB of answer for 400 kB of request. */
const BIG = Array(40).fill({
  read: { table: 'threads', fields: Array.from({ length: 100 }, (_, index) => `${'f'.repeat(60)}${index}`) },
});

describe('a client that misbehaves is dropped with a reason, and the others keep their service', () => {
  async function expectDropped(misbehave, reason, { limits, options, ...rest } = {}) {
    const site = await share({ limits, ...rest });
    const client = await site.raw(options);
    await misbehave(client);
    await eventually(() =>
      expect(site.records('logoff')).toMatchObject([{ user: 'user1', text: expect.stringMatching(reason) }]),
    );
    expect(site.access.sessions.size).toBe(0);
    expect((await (await site.client(0)).step(READ_THREADS)).total).toBeGreaterThan(0);
    return client;
  }

  test.each([
    ['{', /not JSON/],
    ['['.repeat(400_000) + ']'.repeat(400_000), /not valid/],
    [request([{ read: { table: 5 } }]), /not valid at steps.0/],
    [request(Array(2001).fill(READ_THREADS)), /More than 2000/],
    [{ type: 'hello', protocol: 1 }, /only once/],
  ])('malformed message %#', async (message, reason) => {
    const client = await expectDropped(({ send }) => send(message), reason);
    expect(await client.closed).toBe(1008);
    expect(client.messages.at(-1)).toEqual({
      type: 'error',
      code: 'malformed',
      message: expect.stringMatching(reason),
    });
  });

  test('oversized', async () => {
    const client = await expectDropped(({ send }) => send(' '.repeat(1024 * 1024 + 1)), /larger than 1 MiB/);
    expect(await client.closed).toBe(1009);
  });

  test('too frequent', async () => {
    const client = await expectDropped(({ send }) => {
      for (let id = 0; id < 2000; id++) send(request([READ_THREADS], id));
    }, /Too many requests/);
    await client.closed;
    expect(client.messages.at(-1).code).toBe('rate');
  });

  test('too many pings', () =>
    expectDropped(({ socket }) => {
      for (let count = 0; count < 300; count++) socket.ping();
    }, /Too many pings/));

  test('never finished, though it answers heartbeats', () =>
    expectDropped(({ socket }) => socket.send('{"type":', { fin: false }), /never finished/, {
      limits: { heartbeatMs: 100 },
    }));

  test('silent', () =>
    expectDropped(() => {}, /stopped answering heartbeats/, {
      limits: { heartbeatMs: 100 },
      options: { autoPong: false },
    }));

  test('not reading', () =>
    expectDropped(
      ({ socket, send }) => {
        socket.pause();
        for (let id = 0; id < 6; id++) send(request(BIG, id));
      },
      /stopped reading/,
      {
        limits: { heartbeatMs: 100 },
        scenario: { name: 'many', db2: { jobs: Array(40).fill({ plan: 'IDLE', at: '0s', steps: [{ think: '1h' }] }) } },
      },
    ));
});

test('a quiet client that answers heartbeats stays', async () => {
  const site = await share({ limits: { heartbeatMs: 50 } });
  const client = await site.raw();
  for (let beat = 0; beat < 10; beat++) await once(client.socket, 'ping');
  expect((await client.ask(request([READ_THREADS]))).type).toBe('answer');
});

test('connections that never say hello are closed, and cannot keep a user out', async () => {
  const hasty = await share({ limits: { greetingMs: 1000 } });
  const mute = await rawClient(hasty.url);
  await once(connect(portOf(hasty.url), '127.0.0.1').resume(), 'close');
  await mute.closed;
  expect(mute.messages).toMatchObject([{ code: 'timeout', message: expect.stringMatching(/did not say hello/) }]);

  const site = await share({ limits: { greetingMs: 60_000 } });
  const idle = Array.from({ length: MAX_UNAUTHENTICATED + 10 }, () =>
    connect(portOf(site.url), '127.0.0.1')
      .on('error', () => {})
      .resume(),
  );
  await eventually(() => expect(idle.filter(({ closed }) => closed)).toHaveLength(10));
  expect((await (await site.client(0)).step(READ_THREADS)).total).toBe(2);
  for (const socket of idle) socket.destroy();
});

test('the user after UMAX is refused until a seat is free', async () => {
  const site = await share({ files: { parameters: 'KD2_CLASSIC_UMAX 2' } });
  const [first] = [await site.client(0), await site.client(0)];
  await expect(site.client(0)).rejects.toThrow(/UMAX=2/);
  await first.close();
  await eventually(() => site.client(0));
});

test('a request that would cost too much is cut short, and the session goes on', async () => {
  const jobs = Array(200).fill({ plan: 'IDLE', at: '0s', steps: [{ think: '1h' }] });
  const client = await (await share({ scenario: { name: 'many', db2: { jobs } } })).client(0);
  const large = (await client.execute(BIG)).outcomes;
  expect([large[0].total, large.at(-1).refused]).toEqual([200, expect.stringMatching(/larger than 16 MiB/)]);
  const where = Array(64).fill({ field: 'plan', is: 'like', value: '*'.repeat(4000) });
  expect((await client.step({ read: { table: 'threads', where } })).refused).toMatch(/work limit/);
  await expect(client.execute(Array(65).fill({ act: 'security.reset', args: {} }))).rejects.toThrow(/64 actions/);
  expect((await client.step(READ_THREADS)).total).toBe(200);
});

test('each side explains a protocol mismatch', async () => {
  const client = await rawClient((await share()).url);
  expect(await client.ask({ type: 'hello', protocol: 2, token: { of: 'another shape' } })).toEqual({
    type: 'error',
    code: 'protocol',
    message: 'The engine speaks protocol 1 and the client 2. Upgrade the engine.',
  });
  const newer = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => newer.close());
  newer.on('connection', (socket) => socket.send('{"type":"welcome","protocol":2}'));
  await once(newer, 'listening');
  await expect(connectTo(`ws://127.0.0.1:${newer.address().port}`)).rejects.toThrow(
    /protocol 2 and the client 1. Upgrade the client/,
  );
});

test('random messages get an answer or a reason, never an internal error, and change nothing at level 0', async () => {
  const site = await share({ limits: { requestsPerSecond: 10_000 } });
  const witness = await site.client(0);
  const before = await witness.execute([{ read: { table: 'threads' } }]);
  const { tables, actions } = witness.description;
  const odd = fc.constantFrom('__proto__', 'constructor', 'toString', '');
  const field = fc.oneof(fc.constantFrom('plan', 'elapsed', 'idle', 'table', 'field', 'age', 'row', 'time'), odd);
  const value = fc.oneof(
    fc.string(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.boolean(),
    fc.constantFrom(null, 'threads', 'elapsed'),
    odd,
  );
  const few = (item) => fc.array(item, { maxLength: 3 });
  const selection = {
    table: fc.oneof(fc.constantFrom(...tables), odd),
    where: few(fc.record({ field, is: fc.constantFrom(...COMPARISONS), value })),
    sort: few(fc.record({ field, descending: fc.boolean() })),
    limit: fc.nat(5),
  };
  const some = (shape) => fc.record(shape, { requiredKeys: ['table'] });
  const read = some({
    ...selection,
    fields: few(field),
    sum: few(field),
    within: fc.record({ field, equals: field, of: some(selection) }),
  });
  const step = fc.oneof(
    fc.record({ read }),
    fc.record({ act: fc.oneof(fc.constantFrom(...actions), odd), args: fc.dictionary(field, value) }),
  );
  const valid = fc.array(step, { maxLength: 6 }).map((steps) => JSON.stringify(request(steps)));
  const damaged = fc
    .tuple(valid, fc.nat(), fc.string())
    .map(([text, at, junk]) => text.slice(0, at % text.length) + junk + text.slice((at % text.length) + 1));
  const token = site.token();
  const counts = { answer: 0, error: 0 };
  let client = null;
  await fc.assert(
    fc.asyncProperty(
      fc.oneof({ arbitrary: valid, weight: 3 }, damaged, fc.json(), fc.string({ unit: 'binary' })),
      async (frame) => {
        if (!client) {
          client = await rawClient(site.url);
          await client.hello(token);
        }
        const reply = await client.ask(frame);
        counts[reply.type]++;
        if (reply.type === 'answer') return void expect(reply.outcomes).toHaveLength(JSON.parse(frame).steps.length);
        expect(reply).toMatchObject({ type: 'error', code: 'malformed' });
        await client.closed;
        client = null;
      },
    ),
    { seed: 6, numRuns: 400 },
  );
  expect(Math.min(counts.answer, counts.error)).toBeGreaterThan(100);
  expect((await witness.execute([{ read: { table: 'threads' } }])).outcomes).toEqual(before.outcomes);
});

describe('a lost connection', () => {
  test('the back-off doubles up to five seconds, for ever', () => {
    expect([0, 1, 2, 3, 4, 5, 5000].map((attempt) => backOffMs(attempt, 1))).toEqual([
      250, 500, 1000, 2000, 4000, 5000, 5000,
    ]);
  });

  test('the screen stays, marked stale, with typed text intact, and carries on by itself', async () => {
    const site = await share({ security: 'PASSWORD=UP,LEVEL=1' });
    const user = await site.user(0);
    await user.enter('/PWD');
    await user.enter('UP');
    await user.run('THDA');
    user.type('HALF TYPED');
    await site.close();
    await eventually(() => expect(user.screen()).toMatch(/STALE \d+s/));
    await user.station.settled();
    expect(user.screen()).toMatch(/HALF TYPED[\s\S]*HOLDER[\s\S]*Trying again/);

    await share({ folders: site.folders, listen: [site.url], at: 0.5 });
    await eventually(() => expect(user.screen()).not.toContain('STALE'));
    expect(user.screen()).toMatch(/HALF TYPED[\s\S]*HOLDER/);
    expect(user.screen()).not.toContain('WAITER');
    expect(user.screen()).toContain('at the level of your token');
  });

  test('a screen that is typed on while the link is down says when it is back, and keeps the line', async () => {
    const site = await share();
    const user = await site.user(0);
    await user.run('THDA');
    await site.close();
    await eventually(() => expect(user.screen()).toContain('Trying again'));
    user.station.editor.moveTo({ row: 10, column: 1 });
    user.type('XLOK');

    await share({ folders: site.folders, listen: [site.url] });
    await eventually(() => expect(user.screen()).toMatch(/STALE[\s\S]*XLOK[\s\S]*Connected again/));
    await user.press('enter');
    expect(user.screen()).not.toContain('STALE');
    expect(user.rows('XLOK')).toHaveLength(2);
  });

  test('an action whose answer was lost says so, and is not sent again', async () => {
    const site = await share();
    const relay = await relayTo(site.url);
    const user = await sitDown({ connect: relay.url, tokenFile: site.tokenFile(3) });
    await user.press('clear');
    user.station.editor.moveTo({ row: 1, column: 0 });
    user.type('.IFC LOG ONCE');
    relay.isDeaf = true;
    const entered = user.press('enter');
    await eventually(() => expect(site.records('console')).toHaveLength(1));
    relay.cut();
    relay.isDeaf = false;
    await entered;
    await eventually(() => expect(user.screen()).not.toContain('STALE'));
    await user.press('enter');
    expect(user.text()).toMatch(/LOG ONCE.*outcome unknown/);
    expect(site.records('console')).toHaveLength(1);
  });

  test('heartbeats find an engine that has gone silent', async () => {
    const site = await share();
    const relay = await relayTo(site.url);
    const link = await connectTo(relay.url, { token: site.token(), heartbeatMs: 30 });
    relay.isDeaf = true;
    await expect(link.execute([READ_THREADS])).rejects.toThrow('The engine stopped answering.');
  });
});
