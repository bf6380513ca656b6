import { createServer, type Socket } from 'node:net';
import { createSecureContext, type SecureContext, TLSSocket } from 'node:tls';
import { BadInput } from '../../base/errors.ts';
import { causeOf } from '../../files/text-file.ts';
import { type Address, isLoopback, parseAddress, spellAddress } from '../../link/address.ts';
import { bind, type Listener, type ListenOptions, MAX_UNAUTHENTICATED } from '../../link/server.ts';
import { Device, type DeviceOptions } from '../../tn3270/device.ts';
import { disconnect, type EmulatorService } from './service.ts';

/** As x3270 takes it: `L:` asks for TLS. */
export function spellEmulatorAddress(address: Address): string {
  return spellAddress(address).replace('ws://', '').replace('wss://', 'L:');
}

/** Throws `BadInput` for anything but a port, and for an address that needs TLS and has none. */
export function parseEmulatorAddress(text: string, hasTls: boolean): Address {
  const address = /^(.*:)?\d+$/.test(text) && !text.includes('/') ? parseAddress(text) : undefined;
  if (!address || 'path' in address) throw new BadInput(`--tn3270 takes HOST:PORT, not "${text}".`);
  if (hasTls || isLoopback(address.host)) return address;
  throw new BadInput(
    `--tn3270 ${text} needs TLS, as does any address but loopback. Give --tls-cert and --tls-key, or listen on 127.0.0.1 and use an ssh tunnel.`,
  );
}

function contextOf(tls: NonNullable<ListenOptions['tls']>): SecureContext {
  try {
    return createSecureContext({ ...tls, minVersion: 'TLSv1.2' });
  } catch (error) {
    throw new BadInput(`The TLS certificate and key must be a matching pair in PEM form: ${causeOf(error)}.`);
  }
}

export async function listenForEmulators(
  address: Address,
  service: EmulatorService,
  options: DeviceOptions & Pick<ListenOptions, 'tls'> & { onError(cause: string): void },
): Promise<Listener> {
  const secureContext = options.tls && contextOf(options.tls);
  const served = new Map<Device, Promise<void>>();
  const unauthenticated = new Set<Device>();
  let count = 0;
  const accept = (socket: Socket): void => {
    const peer = `${socket.remoteAddress}:${socket.remotePort}`;
    const stream = secureContext ? new TLSSocket(socket, { isServer: true, secureContext }) : socket;
    const device = new Device(stream, `IL${String(++count % 1_000_000).padStart(6, '0')}`, options);
    const [oldest] = unauthenticated;
    if (oldest && unauthenticated.size >= MAX_UNAUTHENTICATED) {
      unauthenticated.delete(oldest);
      disconnect(oldest, 'Too many connections were waiting to log on.');
    }
    unauthenticated.add(device);
    const admitted = (): void => void unauthenticated.delete(device);
    const work = service.serve({ device, peer, admitted }).finally(() => {
      admitted();
      served.delete(device);
    });
    served.set(device, work);
  };
  const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 }, accept);
  const bound = await bind(server, address, options, spellEmulatorAddress);
  server.on('error', (error) => options.onError(causeOf(error)));
  return {
    address: bound,
    async close() {
      server.close();
      for (const device of served.keys()) disconnect(device, 'The engine was shut down.');
      await Promise.all(served.values());
    },
  };
}
