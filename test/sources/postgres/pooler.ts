import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Calls `take` with each whole message of the server. */
function messagesOf(socket, take) {
  let pending = Buffer.alloc(0);
  socket.on('data', (data) => {
    pending = Buffer.concat([pending, data]);
    while (pending.length >= 5 && pending.length > pending.readInt32BE(1)) {
      const length = 1 + pending.readInt32BE(1);
      take(pending.subarray(0, length));
      pending = pending.subarray(length);
    }
  });
}

/**
 * Stands in for a transaction pooler. Like PgBouncer it announces a PID of its own. It notes what a pooler could not
 * serve, and `borrow` uses the same server session, as the next client of the pool would.
 */
export async function startPooler(server) {
  const pooler = { startup: [], kinds: new Set(), statuses: new Set(), queries: [] };
  const listener = createServer((client) => {
    const upstream = connect(join(server.folder, `.s.PGSQL.${server.port}`));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ])
      from.on('error', () => {}).on('close', () => to.destroy());
    let borrowed = null;
    client.once('data', (startup) => {
      pooler.startup = startup
        .toString('latin1', 8)
        .split('\0')
        .filter((word, index) => word && index % 2 === 0);
      upstream.write(startup);
      messagesOf(client, (message) => {
        pooler.kinds.add(message.toString('latin1', 0, 1));
        pooler.queries.push(message.toString('utf8', 5));
        upstream.write(message);
      });
    });
    messagesOf(upstream, (message) => {
      const kind = message.toString('latin1', 0, 1);
      if (kind === 'K') message.writeInt32BE(-7, 5);
      if (kind === 'Z') pooler.statuses.add(message.toString('latin1', 5));
      if (borrowed) borrowed(kind, message);
      else client.write(message);
    });
    /** The one value that a query gives on the server's session, once the monitor is not using it. */
    pooler.borrow = (sql) =>
      new Promise((resolve) => {
        client.removeAllListeners('data');
        const text = Buffer.from(`select 'borrowed:' || (${sql})\0`);
        const head = Buffer.from('Q\0\0\0\0');
        head.writeInt32BE(4 + text.length, 1);
        borrowed = (kind, message) => {
          const [, value] = kind === 'D' ? message.toString().split('borrowed:') : [];
          if (value !== undefined) resolve(value);
        };
        upstream.write(Buffer.concat([head, text]));
      });
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  pooler.url = `postgres://postgres@127.0.0.1:${listener.address().port}/postgres?sslmode=disable`;
  return pooler;
}
