import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { openConnection } from '../../src/app/engines/connection.ts';
import { startSharedEngine } from '../../src/app/engines/shared-engine.ts';
import { logOn } from '../../src/app/logon.ts';
import { commandCatalog } from '../../src/app/server/command-catalog.ts';
import { Station } from '../../src/classic/input/station.ts';
import { readSecurityTable, securityTablePath, writeSecurityTable } from '../../src/engine/access/security-table.ts';
import { editSecurityTable } from '../../src/engine/access/statements.ts';
import { Tokens } from '../../src/engine/access/tokens.ts';
import { writeAtomically } from '../../src/files/atomic-write.ts';
import { connectTo } from '../../src/link/client.ts';
import { LIMITS } from '../../src/link/client-connection.ts';
import { scratch, scratchFolders } from '../support/folders.ts';
import { User } from '../support/user.ts';

export const READ_THREADS = { read: { table: 'threads', fields: ['plan'] } };

export function eventually(check) {
  return vi.waitFor(check, { timeout: 30_000, interval: 10 });
}

export async function secure(folders, statements) {
  const path = securityTablePath(folders.site);
  const { table, errors } = await editSecurityTable(readSecurityTable(path), statements, commandCatalog);
  if (errors.length > 0) throw new Error(errors.join('\n'));
  writeSecurityTable(path, table);
}

/** A client that has only the protocol's description to go by. */
export async function rawClient(url, options) {
  const socket = new WebSocket(url, options);
  const messages = [];
  socket.on('message', (frame) => messages.push(JSON.parse(frame.toString())));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  const send = (message) => socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  const ask = async (message) => {
    send(message);
    await Promise.race([once(socket, 'message'), closed]);
    return messages.at(-1);
  };
  return { socket, messages, closed, send, ask, hello: (token) => ask({ type: 'hello', protocol: 1, token }) };
}

export function get(url, headers = {}) {
  return new Promise((resolve, reject) => {
    request(url.replace(/^ws/, 'http'), { headers, agent: false }, async (response) =>
      resolve({ status: response.statusCode, body: (await response.toArray()).join('') }),
    )
      .on('error', reject)
      .end();
  });
}

/** Stands between a client and the engine, and can lose what the engine sends. */
export async function relayTo(url) {
  const relay = { isDeaf: false, sockets: [] };
  const server = createServer((near) => {
    const far = url.startsWith('/') ? connect(url) : connect(Number(new URL(url).port), '127.0.0.1');
    relay.sockets.push(near, far);
    for (const socket of [near, far]) socket.on('error', () => {});
    near.pipe(far);
    far.on('data', (data) => relay.isDeaf || near.write(data));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  relay.url = `ws://127.0.0.1:${server.address().port}`;
  relay.cut = () => {
    for (const socket of relay.sockets.splice(0)) socket.destroy();
  };
  onTestFinished(() => {
    relay.cut();
    server.close();
  });
  return relay;
}

/** Someone at a keyboard, connected as the command line would connect them. */
export async function sitDown(options, folders = scratchFolders()) {
  const connection = await openConnection(options, folders);
  onTestFinished(() => connection.close());
  const user = new User(new Station(await logOn(connection, options, folders, true)));
  user.station.resize(80, 24);
  await user.station.settled();
  return user;
}

/** A shared engine on a loopback port of its own, until the test ends. `files` go in the site's folder. */
export async function share({
  files,
  security,
  limits,
  scenario = 'two-jobs-one-page',
  folders = scratchFolders({ site: scratch(files) }),
  ...options
} = {}) {
  if (security) await secure(folders, security);
  const file =
    typeof scenario === 'string' ? scenario : `${scratch({ 'site.yaml': JSON.stringify(scenario) })}/site.yaml`;
  const said = [];
  const shared = await startSharedEngine(
    { scenario: file, at: 10, speed: 0, listen: ['127.0.0.1:0'], ...options },
    folders,
    { say: (text) => said.push(text), record() {} },
    { ...LIMITS, denialMs: 0, ...limits },
  );
  let closing = null;
  const close = () => (closing ??= shared.close());
  onTestFinished(close);
  const [url] = shared.addresses;
  const tokens = new Tokens(folders.site);
  let made = 0;
  const token = (level = 0, name = `user${++made}`) => tokens.add(name, level);
  const tokenFile = (level, name) => {
    const path = `${scratch()}/token`;
    writeAtomically(path, token(level, name), 0o600);
    return path;
  };
  return {
    ...shared,
    close,
    url,
    folders,
    said,
    tokens,
    token,
    tokenFile,
    auditText: () => readFileSync(shared.audit.path, 'utf8'),
    records: (event) =>
      readFileSync(shared.audit.path, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
        .filter((record) => record.event === event),
    user: (level, name) => sitDown({ connect: url, tokenFile: tokenFile(level, name) }),
    async client(level, given = token(level)) {
      const link = await connectTo(url, { token: given });
      onTestFinished(() => link.close());
      return Object.assign(link, { step: async (step) => (await link.execute([step])).outcomes[0] });
    },
    async raw(options) {
      const client = await rawClient(url, options);
      await client.hello(token());
      return client;
    },
  };
}
