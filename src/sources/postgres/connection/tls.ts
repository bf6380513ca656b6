import { createPrivateKey, X509Certificate } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { delimiter, join } from 'node:path';
import { type ConnectionOptions, type PeerCertificate, rootCertificates } from 'node:tls';
import { BadInput } from '../../../base/errors.ts';
import { homeFolder } from '../../../files/folders.ts';
import { readBytes } from '../../../files/text-file.ts';
import { type ConnectionKeyword, type ConnectionParameters, choice, type EnvironmentVariables } from './conninfo.ts';

const MAX_PEM_BYTES = 4 << 20;
const SSL_MODES = ['prefer', 'disable', 'allow', 'require', 'verify-ca', 'verify-full'] as const;
const VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;
const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];
const SYSTEM_FOLDER = '/etc/ssl/certs';
/** The names that `openssl rehash` gives to certificates and to revocation lists. */
const HASHED_CERTIFICATE = /^[\da-f]{8}\.\d+$/;
const HASHED_CRL = /^[\da-f]{8}\.r\d+$/;

/** The TLS parameters, checked. Files are read at each attempt, so a renewed certificate is used at the next one. */
export interface TlsSettings {
  /** Whether each attempt on a TCP address is encrypted, in order. */
  readonly attempts: readonly boolean[];
  readonly negotiation: 'postgres' | 'direct';
  /** `host` is the name to verify, and is empty where there is only a hostaddr. */
  optionsFor(host: string): ConnectionOptions;
}

function versionOf(
  parameters: ConnectionParameters,
  keyword: ConnectionKeyword,
  usual: string,
): (typeof VERSIONS)[number] {
  const written = (parameters[keyword] || usual).toLowerCase();
  const version = VERSIONS.find((known) => known.toLowerCase() === written);
  if (version) return version;
  throw new BadInput(`--postgres: ${keyword} must be one of ${VERSIONS.join(', ')}.`);
}

function filesIn(folder: string, form: RegExp): string[] {
  const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  return names.filter((name) => form.test(name)).map((name) => join(folder, name));
}

function contentsOf(files: readonly string[]): Buffer[] {
  return files.filter((file) => existsSync(file)).map((file) => readBytes(file, MAX_PEM_BYTES));
}

/** What OpenSSL trusts by default. Node's own list is used on a system that has none. */
function systemRoots(env: EnvironmentVariables): (Buffer | string)[] {
  const bundle = env.SSL_CERT_FILE || SYSTEM_BUNDLES.find((file) => existsSync(file));
  const hashed = (env.SSL_CERT_DIR || SYSTEM_FOLDER).split(delimiter).flatMap((at) => filesIn(at, HASHED_CERTIFICATE));
  return [...(bundle ? contentsOf([bundle]) : rootCertificates), ...contentsOf(hashed)];
}

/** A leading `*.` stands for exactly one label. */
function matchesName(pattern: string, host: string): boolean {
  const [wanted, given] = [pattern.toLowerCase(), host.toLowerCase()];
  return wanted === given || (/^\*\../.test(wanted) && given.replace(/^[^.]+/, '*') === wanted);
}

/** libpq's rule, which differs from Node's: the common name counts unless there is a SAN of the host's own type. */
export function nameMismatch(host: string, certificate: PeerCertificate): Error | undefined {
  const alternatives = certificate.subjectaltname?.split(', ') ?? [];
  const ofType = (type: string): string[] =>
    alternatives.filter((name) => name.startsWith(type)).map((name) => name.slice(type.length));
  const [dnsNames, addresses] = [ofType('DNS:'), ofType('IP Address:')];
  const commonName = (isIP(host) ? addresses : dnsNames).length > 0 ? [] : [certificate.subject?.CN ?? []].flat();
  const names = [...dnsNames, ...commonName.slice(0, 1)];
  if (names.some((name) => matchesName(name, host))) return undefined;
  if (isIP(host) && new X509Certificate(certificate.raw).checkIP(host)) return undefined;
  return new Error(`its certificate, for ${[...names, ...addresses].join(', ') || 'no name'}, does not match ${host}`);
}

/** The key as PEM. The file may be PEM or DER. A failure here lets sslmode=prefer go on without TLS, as in libpq. */
function clientKey(file: string, passphrase: string | undefined): string | Buffer {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new Error(`there is a client certificate, but no private key ${file}`);
  // A key that root owns may be shared with a group.
  if (process.platform !== 'win32' && stats.mode & (stats.uid === 0 ? 0o037 : 0o077))
    throw new Error(`others can read the private key ${file}: chmod 600 it`);
  const key = readBytes(file, MAX_PEM_BYTES);
  for (const form of [{}, ...(['pkcs8', 'pkcs1', 'sec1'] as const).map((type) => ({ format: 'der', type }) as const)]) {
    try {
      return createPrivateKey({ key, passphrase: passphrase ?? '', ...form }).export({ format: 'pem', type: 'pkcs8' });
    } catch {
      // It may be in the next form.
    }
  }
  throw new Error(`the private key ${file} cannot be read; if it is encrypted, give its sslpassword`);
}

/** The roots and revocation lists to verify with. libpq ignores a named file that is missing; we refuse it. */
function trustOf(
  parameters: ConnectionParameters,
  env: EnvironmentVariables,
): Pick<ConnectionOptions, 'ca' | 'crl'> | undefined {
  const { sslrootcert, sslcrl, sslcrldir } = parameters;
  if (sslrootcert === 'system') return { ca: systemRoots(env) };
  const usual = (name: string): Buffer[] => contentsOf([join(homeFolder(env), '.postgresql', name)]);
  const ca = sslrootcert ? [readBytes(sslrootcert, MAX_PEM_BYTES)] : usual('root.crt');
  if (ca.length === 0) return undefined;
  const hashed = sslcrldir ? contentsOf(filesIn(sslcrldir, HASHED_CRL)) : [];
  if (sslcrldir && !sslcrl && hashed.length === 0)
    throw new BadInput(`--postgres: sslcrldir has no revocation list. Run: openssl rehash ${sslcrldir}`);
  const lists = [...(sslcrl ? [readBytes(sslcrl, MAX_PEM_BYTES)] : sslcrldir ? [] : usual('root.crl')), ...hashed];
  // Node reads only the first list of a file.
  return { ca, crl: lists.flatMap((list) => list.toString().split(/(?<=-----END X509 CRL-----)(?=\s*\S)/)) };
}

/** As in libpq, a root certificate that exists is used even in modes that do not require one. */
export function tlsSettingsOf(parameters: ConnectionParameters, env: EnvironmentVariables): TlsSettings {
  const system = parameters.sslrootcert === 'system';
  const mode = choice({ ...(system && { sslmode: 'verify-full' }), ...parameters }, 'sslmode', SSL_MODES);
  if (system && mode !== 'verify-full') throw new BadInput('--postgres: sslrootcert=system needs sslmode=verify-full.');
  const attempts = mode === 'prefer' ? [true, false] : mode === 'allow' ? [false, true] : [mode !== 'disable'];
  const negotiation = choice(parameters, 'sslnegotiation', ['postgres', 'direct']);
  if (negotiation === 'direct' && attempts.includes(false))
    throw new BadInput('--postgres: sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.');
  const minVersion = versionOf(parameters, 'ssl_min_protocol_version', 'TLSv1.2');
  const maxVersion = versionOf(parameters, 'ssl_max_protocol_version', 'TLSv1.3');
  if (VERSIONS.indexOf(minVersion) > VERSIONS.indexOf(maxVersion))
    throw new BadInput('--postgres: ssl_min_protocol_version is above ssl_max_protocol_version.');
  const sendsCertificate = choice(parameters, 'sslcertmode', ['allow', 'disable']) === 'allow';
  const pathOf = (keyword: ConnectionKeyword, usual: string): string =>
    parameters[keyword] || join(homeFolder(env), '.postgresql', usual);

  const optionsFor = (host: string): ConnectionOptions => {
    const trust = trustOf(parameters, env);
    if (!trust && mode.startsWith('verify'))
      throw new BadInput(
        `--postgres: sslmode=${mode} needs sslrootcert=FILE, sslrootcert=system or ~/.postgresql/root.crt.`,
      );
    if (mode === 'verify-full' && !host)
      throw new BadInput('--postgres: sslmode=verify-full needs a host to verify, as well as hostaddr.');
    const [cert] = sendsCertificate ? contentsOf([pathOf('sslcert', 'postgresql.crt')]) : [];
    const sendsName = host && !isIP(host) && (parameters.sslsni ?? '1').startsWith('1');
    return {
      ...trust,
      ...(cert && { cert, key: clientKey(pathOf('sslkey', 'postgresql.key'), parameters.sslpassword) }),
      ...(sendsName && { servername: host }),
      minVersion,
      maxVersion,
      rejectUnauthorized: trust !== undefined,
      checkServerIdentity: (_, certificate) => (mode === 'verify-full' ? nameMismatch(host, certificate) : undefined),
    };
  };
  return { attempts, negotiation, optionsFor };
}
