import { userInfo } from 'node:os';
import { BadInput, suggestion } from '../../../base/errors.ts';
import { homeFolder } from '../../../files/folders.ts';
import { serviceSettings } from './service-file.ts';

export type EnvironmentVariables = Readonly<Record<string, string | undefined>>;

/** The keywords of libpq that we support, and the variable that gives each its default. */
const VARIABLES = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  passfile: 'PGPASSFILE',
  service: 'PGSERVICE',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  channel_binding: 'PGCHANNELBINDING',
  require_auth: 'PGREQUIREAUTH',
  gssencmode: 'PGGSSENCMODE',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcrl: 'PGSSLCRL',
  sslcertmode: 'PGSSLCERTMODE',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  sslcrldir: 'PGSSLCRLDIR',
  sslsni: 'PGSSLSNI',
  requirepeer: 'PGREQUIREPEER',
  load_balance_hosts: 'PGLOADBALANCEHOSTS',
  min_protocol_version: 'PGMINPROTOCOLVERSION',
  sslpassword: '',
  replication: '',
} as const;

/** Keywords that make no difference to a monitor's one connection. */
const IGNORED = new Set(
  `keepalives keepalives_idle keepalives_interval keepalives_count tcp_user_timeout client_encoding
  fallback_application_name sslcompression sslkeylogfile krbsrvname gsslib gssdelegation
  max_protocol_version`.split(/\s+/),
);

export type ConnectionKeyword = keyof typeof VARIABLES;
export type ConnectionParameters = Partial<Record<ConnectionKeyword, string>>;

const MAX_LENGTH = 8192;

function isKeyword(word: string): word is ConnectionKeyword {
  return Object.hasOwn(VARIABLES, word);
}

/** No message here repeats a value, since any of them may be a misplaced part of a password. */
function set(parameters: ConnectionParameters, keyword: string, value: string, place: string): void {
  if (value.includes('\0')) throw new BadInput(`${place}: a value may not hold a zero byte.`);
  if (isKeyword(keyword)) parameters[keyword] = value;
  else if (keyword === 'requiressl') parameters.sslmode = value.startsWith('1') ? 'require' : 'prefer';
  else if (!IGNORED.has(keyword)) {
    const name = parameters.password === undefined && /^\w{1,30}$/.test(keyword) ? keyword : 'a name in it';
    throw new BadInput(
      `${place}: ${name} is not a connection parameter that infoline knows.${suggestion(keyword, Object.keys(VARIABLES))}`,
    );
  }
}

/** The value of a keyword that has a few. The first choice is the default. */
export function choice<const Choice extends string>(
  parameters: ConnectionParameters,
  keyword: ConnectionKeyword,
  choices: readonly Choice[],
): Choice {
  const chosen = choices.find((known) => known === (parameters[keyword] ?? choices[0]));
  if (chosen !== undefined) return chosen;
  throw new BadInput(`--postgres: ${keyword} must be one of ${choices.filter(Boolean).join(', ')}.`);
}

const URL_FORM = /^postgres(?:ql)?:\/\/(?:([^:/]*?)(?::([^/]*))?@)?([^/?@]*)(?:\/([^?]*))?(?:\?(.*))?$/is;

function fromUrl(url: string, place: string): ConnectionParameters {
  const malformed = new BadInput(
    `${place}: expected postgres://user:password@host:port/database, with any of @ : / ? = & % in a part written as %XX.`,
  );
  const decode = (part = ''): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw malformed;
    }
  };
  // An @ among the parameters of a URL without a path does not end a user's name.
  const [whole, user, password, hosts = '', database = '', query = ''] =
    URL_FORM.exec(url.replace(/^(\w+:\/\/[^/?]*)(?=\?\w+=)/, '$1/')) ?? [];
  const addresses = hosts.split(',').map((address) => /^(?:\[([^\]]*)\]|([^:]*))(?::(\d*))?$/.exec(address));
  if (!whole || addresses.includes(null) || database.includes('@')) throw malformed;
  const parts = {
    user: decode(user),
    password: decode(password),
    host: addresses.map((address) => decode(address?.[1] ?? address?.[2])).join(','),
    port: addresses.map((address) => address?.[3] ?? '').join(','),
    dbname: decode(database),
  };
  const parameters: ConnectionParameters = {};
  for (const [keyword, value] of Object.entries(parts)) if (value) set(parameters, keyword, value, place);
  for (const pair of query.split('&').filter(Boolean)) {
    const [keyword = '', value, extra] = pair.split('=').map(decode);
    if (value === undefined || extra !== undefined) throw malformed;
    // JDBC's way to ask for TLS.
    if (keyword === 'ssl' && value === 'true') parameters.sslmode = 'require';
    else set(parameters, keyword, value, place);
  }
  return parameters;
}

function fromPairs(text: string, place: string): ConnectionParameters {
  const parameters: ConnectionParameters = {};
  let length = 0;
  for (const [pair, keyword = '', quoted, bare = ''] of text.matchAll(
    /\s*(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|(?!')((?:[^\s\\]|\\.)*))\s*/gsy,
  )) {
    set(parameters, keyword, (quoted ?? bare).replace(/\\(.)/gs, '$1'), place);
    length += pair.length;
  }
  if (length < text.length) throw new BadInput(`${place}: expected keyword=value at character ${length + 1}.`);
  return parameters;
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    throw new BadInput('--postgres: this account has no name, so give the user in the URL or in PGUSER.');
  }
}

function fromService(name: string, env: EnvironmentVariables): ConnectionParameters {
  const places = { home: homeFolder(env), userFile: env.PGSERVICEFILE, systemFolder: env.PGSYSCONFDIR };
  const parameters: ConnectionParameters = {};
  // Of a keyword that a service has twice, the first counts. In a connection string it is the last.
  for (const { keyword, value, place } of serviceSettings(name, places).toReversed())
    set(parameters, keyword, value, place);
  return parameters;
}

function fromText(text: string, place: string): ConnectionParameters {
  if (text.length > MAX_LENGTH) throw new BadInput(`${place}: is longer than the limit of ${MAX_LENGTH} characters.`);
  if (/^[\w+:]*:\/\//.test(text) || /^[^=]*@/.test(text)) return fromUrl(text, place);
  if (text.includes('=')) return fromPairs(text, place);
  return text === '' ? {} : { dbname: text };
}

/** Parses a URL, keyword=value pairs or a database name as psql does, with the service file and PG*. */
export function parametersOf(
  text: string,
  env: EnvironmentVariables,
): ConnectionParameters & { user: string; dbname: string } {
  const given = fromText(text.trim(), '--postgres');
  const defaults: ConnectionParameters = env.PGREQUIRESSL?.startsWith('1') ? { sslmode: 'require' } : {};
  for (const [keyword, variable] of Object.entries(VARIABLES)) {
    const value = env[variable];
    if (value !== undefined) set(defaults, keyword, value, variable);
  }
  const service = given.service ?? defaults.service;
  const parameters = { ...defaults, ...(service === undefined ? {} : fromService(service, env)), ...given };
  const user = parameters.user || loginName();
  return { ...parameters, user, dbname: parameters.dbname || user };
}
