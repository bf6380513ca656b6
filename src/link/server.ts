import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Server as NetServer, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ServerOptions, WebSocketServer } from 'ws';
import { BadInput, codeOf, SourceFailure } from '../base/errors.ts';
import { causeOf } from '../files/text-file.ts';
import type { Caller } from '../model/action.ts';
import { type Authenticator, ConnectionRefusal, type Service } from '../model/service.ts';
import { type Address, checkEncrypted, parseAddress, spellAddress } from './address.ts';
import { type Client, ClientConnection, type Limits } from './client-connection.ts';
import { MAX_REQUEST_BYTES } from './messages.ts';
import { bindSocket, OWNER_ONLY } from './socket-file.ts';

export interface Listener {
  /** With the port that was chosen, if 0 was asked for. */
  readonly address: Address;
  close(): Promise<void>;
}

export interface HttpPage {
  readonly status: number;
  readonly body: string;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface ListenOptions {
  readonly limits?: Limits | undefined;
  /** In PEM. A Unix socket does not use them. */
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer } | undefined;
  readonly socketMode?: number | undefined;
  /** Answers a plain HTTP GET. */
  page?(url: URL, client: Client & { readonly token: string | undefined }): Promise<HttpPage>;
}

/** One more evicts the oldest, so that idle connections cannot block logons. */
export const MAX_UNAUTHENTICATED = 256;
const MAX_CONNECTIONS = 1024;
/** How long a running request, and then a client's last read, may delay closing a connection. */
const GRACE_MS = 1000;
const ON_SOCKET = 'socket';
const FROM_BROWSER = 'Requests from a web page are refused.';

/** Transient errors: they exit with status 1, so that a service manager retries. */
const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the name server does not answer',
};

function isFromBrowser({ headers }: IncomingMessage): boolean {
  return headers.origin !== undefined || headers['sec-websocket-origin'] !== undefined;
}

/** A client that dialled a port names it, though an ssh tunnel then brings it to a Unix socket. */
function dialledPort({ headers }: IncomingMessage): boolean {
  return /:(?!80$)\d+$/.test(headers.host ?? '');
}

function peerOf({ remoteAddress, remotePort }: Socket): string | undefined {
  return remoteAddress && `${remoteAddress}:${remotePort}`;
}

async function serverFor(address: Address, { tls }: ListenOptions, respond: RequestListener): Promise<Server> {
  checkEncrypted(address, tls !== undefined);
  if ('path' in address || !tls) return createServer(respond);
  const https = await import('node:https');
  try {
    return https.createServer({ ...tls, minVersion: 'TLSv1.2' }, respond);
  } catch (error) {
    throw new BadInput(`The TLS certificate and key must be a matching pair in PEM form: ${causeOf(error)}.`);
  }
}

/** `spell` is for the address in an error. */
export async function bind(
  server: NetServer,
  address: Address,
  options: ListenOptions,
  spell = spellAddress,
): Promise<Address> {
  try {
    if ('path' in address) {
      await bindSocket(server, address.path, options.socketMode ?? OWNER_ONLY);
      return address;
    }
    const host = address.host === 'localhost' ? '127.0.0.1' : address.host;
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(address.port, host, resolve));
    const bound = server.address();
    return {
      ...address,
      port: typeof bound === 'object' && bound ? bound.port : address.port,
      secure: options.tls !== undefined,
    };
  } catch (error) {
    if (error instanceof BadInput) throw error;
    const failure = `Cannot listen on ${spell(address)}`;
    const networkCause = NETWORK_CAUSES[codeOf(error) ?? ''];
    if (networkCause) throw new SourceFailure(`${failure}: ${networkCause}.`);
    const cause = codeOf(error) === 'EADDRINUSE' ? 'another program is listening there' : causeOf(error);
    throw new BadInput(`${failure}: ${cause}.`);
  }
}

async function pageFor(
  request: IncomingMessage,
  client: Client,
  authenticator: Authenticator,
  options: ListenOptions,
): Promise<HttpPage> {
  if (isFromBrowser(request)) {
    authenticator.refused(client.peer, FROM_BROWSER);
    return { status: 403, body: FROM_BROWSER };
  }
  if (!options.page) return { status: 426, body: 'This is a WebSocket.' };
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return { status: 405, body: 'Use GET.', headers: { allow: 'GET, HEAD' } };
  if (!URL.canParse(request.url ?? '', 'http://engine')) return { status: 400, body: 'That is not a path.' };
  const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  return options.page(new URL(request.url ?? '', 'http://engine'), { ...client, token });
}

export async function listen(
  address: Address,
  authenticator: Authenticator,
  options: ListenOptions = {},
): Promise<Listener> {
  const { limits, socketMode = OWNER_ONLY } = options;
  const clientOf = (request: IncomingMessage): Client => ({
    peer: peerOf(request.socket) ?? ON_SOCKET,
    isOwner: 'path' in address && socketMode === OWNER_ONLY && !dialledPort(request),
  });
  const server = await serverFor(address, options, async (request, response) => {
    const page = await pageFor(request, clientOf(request), authenticator, options).catch(
      (error): HttpPage => ({ status: 500, body: causeOf(error) }),
    );
    response.writeHead(page.status, {
      'content-type': 'text/plain; charset=utf-8',
      connection: 'close',
      ...page.headers,
    });
    response.end(`${page.body}\n`);
  });
  server.maxConnections = MAX_CONNECTIONS;

  // Keyed by peer, since under TLS a request's socket is not the accepted one.
  const unauthenticated = new Map<string | Socket, { dismiss(reason: string): void; forget(): void }>();
  const connections = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    const key = peerOf(socket) ?? socket;
    const peer = peerOf(socket) ?? ON_SOCKET;
    const timer =
      limits && setTimeout(() => stranger.dismiss('The client did not say hello in time.'), limits.greetingMs);
    const stranger = {
      forget(): void {
        clearTimeout(timer);
        if (unauthenticated.get(key) === stranger) unauthenticated.delete(key);
      },
      dismiss(reason: string): void {
        stranger.forget();
        authenticator.refused(peer, reason);
        socket.destroy();
      },
    };
    if (unauthenticated.size >= MAX_UNAUTHENTICATED)
      unauthenticated.values().next().value?.dismiss('Too many connections were waiting to log on.');
    unauthenticated.set(key, stranger);
    connections.add(socket);
    socket.once('close', () => {
      stranger.forget();
      connections.delete(socket);
    });
  });

  const settings: ServerOptions & { closeTimeout: number } = {
    noServer: true,
    clientTracking: false,
    maxPayload: MAX_REQUEST_BYTES,
    closeTimeout: GRACE_MS,
  };
  const upgrader = new WebSocketServer(settings);
  const conversations = new Set<ClientConnection>();
  server.on('upgrade', (request, stream, head) => {
    const client = clientOf(request);
    if (isFromBrowser(request)) {
      authenticator.refused(client.peer, FROM_BROWSER);
      stream.on('error', () => {}).end(`HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n${FROM_BROWSER}\n`);
      return;
    }
    const stranger = unauthenticated.get(peerOf(request.socket) ?? request.socket);
    upgrader.handleUpgrade(request, stream, head, (socket) => {
      const conversation = new ClientConnection(socket, stream, client, authenticator, limits);
      conversations.add(conversation);
      socket.once('close', () => conversations.delete(conversation));
      if (!stranger) return;
      conversation.onAdmitted = stranger.forget;
      stranger.dismiss = (reason) => {
        stranger.forget();
        conversation.drop(new ConnectionRefusal('timeout', reason));
      };
    });
  });

  const bound = await bind(server, address, options);
  // Such as running out of descriptors: the users who are connected keep their service.
  server.on('error', (error) => authenticator.refused('listener', causeOf(error)));
  return {
    address: bound,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      const withinGrace = (work: Promise<unknown>): Promise<unknown> =>
        Promise.race([work, sleep(GRACE_MS, undefined, { ref: false })]);
      await withinGrace(Promise.all([...conversations].map((conversation) => conversation.finish())));
      for (const conversation of conversations)
        conversation.drop(new ConnectionRefusal('shutdown', 'The engine was shut down.'));
      await withinGrace(closed);
      for (const socket of connections) socket.destroy();
      await closed;
    },
  };
}

/** Serves one caller on an owner-only Unix socket, without tokens or limits. A greeting waits for the service. */
export async function listenOnSocket(
  path: string,
  coming: Service | Promise<Service>,
  caller: Caller,
): Promise<Listener> {
  return listen(parseAddress(path), {
    async authenticate() {
      const service = await coming;
      return { describe: () => service.describe(), execute: (steps) => service.execute(steps, caller), end() {} };
    },
    refused() {},
  });
}
