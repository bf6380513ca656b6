import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { isAbsolute, join } from 'node:path';
import { BadInput } from '../../../base/errors.ts';
import { homeFolder } from '../../../files/folders.ts';
import { type AuthRequirements, methodsAllowedBy } from './authentication.ts';
import { type ConnectionParameters, choice, type EnvironmentVariables, parametersOf } from './conninfo.ts';
import { type Password, passwordIn } from './password-file.ts';
import { type TlsSettings, tlsSettingsOf } from './tls.ts';

/** libpq has one of these compiled in. */
const SOCKET_FOLDERS = ['/var/run/postgresql', '/run/postgresql', '/tmp'];
const MAX_HOSTS = 16;
const DEFAULT_CONNECT_SECONDS = 10;
const SESSION_KINDS = ['any', 'read-write', 'primary', 'read-only', 'standby', 'prefer-standby'] as const;
const WHOLE_NUMBER = /^\s*[-+]?\d{1,6}\s*$/;

/** One place where the server may be. */
export interface ServerAddress {
  /** For messages and the screen. It has no password. */
  readonly name: string;
  /** What to connect to: a socket folder, a host name or an IP address. */
  readonly host: string;
  /** What the certificate must name. It is empty where there is only a hostaddr. */
  readonly certifiedName: string;
  readonly isSocket: boolean;
  readonly port: number;
  /** Looked up only if the server asks, and anew each time. Throws `PasswordRequired` if there is none. */
  password(): Password;
}

export interface Target extends AuthRequirements {
  readonly addresses: readonly ServerAddress[];
  readonly inRandomOrder: boolean;
  readonly tls: TlsSettings;
  readonly user: string;
  readonly database: string;
  readonly applicationName: string;
  readonly options: string | undefined;
  readonly connectTimeoutMs: number;
  readonly sessionKind: (typeof SESSION_KINDS)[number];
}

function portOf(written: string): number {
  const port = WHOLE_NUMBER.test(written) ? Number(written) : 0;
  if (port > 0 && port < 65_536) return port;
  throw new BadInput('--postgres: the port must be a number from 1 to 65535.');
}

/** With no host, libpq uses its socket folder and never TCP, where another server may have the same port. */
function defaultHost(port: number): string {
  if (process.platform === 'win32') return 'localhost';
  const withSocket = SOCKET_FOLDERS.find((folder) => existsSync(join(folder, `.s.PGSQL.${port}`)));
  return withSocket ?? SOCKET_FOLDERS.find((folder) => existsSync(folder)) ?? '/tmp';
}

function addressesOf(
  parameters: ConnectionParameters & { user: string; dbname: string },
  home: string,
): ServerAddress[] {
  const [hosts = [], numeric = [], ports = []] = [parameters.host, parameters.hostaddr, parameters.port].map((list) =>
    list ? list.split(',').map((item) => item.trim()) : [],
  );
  const count = Math.max(1, hosts.length, numeric.length);
  if (count > MAX_HOSTS) throw new BadInput(`--postgres: there may be ${MAX_HOSTS} hosts at most.`);
  if (hosts.length > 0 && numeric.length > 0 && hosts.length !== numeric.length)
    throw new BadInput(`--postgres: there are ${numeric.length} values of hostaddr for ${hosts.length} hosts.`);
  if (ports.length > 1 && ports.length !== count)
    throw new BadInput(`--postgres: there are ${ports.length} ports for ${count} hosts.`);
  if (numeric.some((address) => address && !isIP(address)))
    throw new BadInput('--postgres: hostaddr must be an IP address. Give a name as host.');
  return Array.from({ length: count }, (_, index): ServerAddress => {
    const port = portOf(ports[ports.length > 1 ? index : 0] || '5432');
    const named = hosts[index] || numeric[index] || defaultHost(port);
    const host = numeric[index] || named;
    const isSocket = isAbsolute(host);
    if (isSocket && parameters.requirepeer)
      throw new BadInput('--postgres: infoline cannot check requirepeer. To connect without that check, leave it out.');
    const { user, dbname: database, password, passfile } = parameters;
    const login = { hosts: SOCKET_FOLDERS.includes(named) ? [named, 'localhost'] : [named], port, database, user };
    return {
      name: `${named.includes(':') ? `[${named}]` : named}:${port}`,
      host,
      certifiedName: hosts[index] ?? '',
      isSocket,
      port,
      password: () => (password ? { text: password } : passwordIn(passfile || join(home, '.pgpass'), login)),
    };
  });
}

/** Where and how to connect. It opens no connection. */
export function targetOf(text: string, env: EnvironmentVariables): Target {
  const parameters = parametersOf(text, env);
  const { user, dbname, application_name: name = '', options, connect_timeout: seconds } = parameters;
  if (seconds !== undefined && !WHOLE_NUMBER.test(seconds))
    throw new BadInput('--postgres: connect_timeout must be a whole number of seconds.');
  // The other values of these ask for what the driver cannot do.
  choice(parameters, 'gssencmode', ['prefer', 'disable']);
  choice(parameters, 'min_protocol_version', ['3.0']);
  choice(parameters, 'replication', ['false', 'off', 'no', '0', '']);
  return {
    addresses: addressesOf(parameters, homeFolder(env)),
    inRandomOrder: choice(parameters, 'load_balance_hosts', ['disable', 'random']) === 'random',
    tls: tlsSettingsOf(parameters, env),
    user,
    database: dbname,
    applicationName: name.includes('infoline') ? name : `infoline ${name}`.trim(),
    options,
    connectTimeoutMs: 1000 * (Number(seconds) > 0 ? Number(seconds) : DEFAULT_CONNECT_SECONDS),
    sessionKind: choice(parameters, 'target_session_attrs', SESSION_KINDS),
    methods: methodsAllowedBy(parameters.require_auth),
    channelBinding: choice(parameters, 'channel_binding', ['prefer', 'disable', 'require']),
  };
}
