import { generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { join } from 'node:path';
import { scratch } from '../support/folders.ts';

// Node reads certificates but cannot make one, and a checkout should not need openssl or hold a private key.

function der(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(0x06, Buffer.from(hex, 'hex'));
const time = (days) =>
  der(0x18, `${new Date(Date.now() + days * 86_400_000).toISOString().replace(/\D/g, '').slice(0, 14)}Z`);

const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const COMMON_NAME = oid('550403');
const SUBJECT_ALT_NAME = oid('551d11');
const BASIC_CONSTRAINTS = oid('551d13');

const nameOf = (commonName) => sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, commonName))));
const subjectOf = ({ tlsCert }) => nameOf(new X509Certificate(readFileSync(tlsCert)).subject.replace('CN=', ''));
const withSignature = (signed, key) => sequence(signed, ECDSA_WITH_SHA256, der(0x03, [0], sign('sha256', signed, key)));

/** Writes a certificate, self-signed unless it has an issuer, and its key, and returns their paths. `host` is its SAN, if it has one. */
export function certificateFor(host, folder = scratch(), commonName = 'infoline test', issuer = undefined) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const name = nameOf(commonName);
  const altName = host && (isIPv4(host) ? der(0x87, host.split('.').map(Number)) : der(0x82, host));
  const extensions = sequence(
    sequence(BASIC_CONSTRAINTS, der(0x04, sequence(der(0x01, [0xff])))),
    altName ? sequence(SUBJECT_ALT_NAME, der(0x04, sequence(altName))) : [],
  );
  const signed = sequence(
    der(0xa0, der(0x02, [2])),
    der(0x02, [1], randomBytes(8)),
    ECDSA_WITH_SHA256,
    issuer ? subjectOf(issuer) : name,
    sequence(time(-1), time(1)),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, extensions),
  );
  const whole = withSignature(signed, issuer ? readFileSync(issuer.tlsKey) : privateKey);
  const [tlsCert, tlsKey] = ['server.crt', 'server.key'].map((file) => join(folder, file));
  writeFileSync(tlsCert, new X509Certificate(whole).toString());
  writeFileSync(tlsKey, privateKey.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600 });
  return { tlsCert, tlsKey };
}

/** A revocation list in PEM, with the certificates that this issuer has revoked. */
export function revocationListOf(issuer, ...revoked) {
  const serialOf = ({ tlsCert }) => Buffer.from(new X509Certificate(readFileSync(tlsCert)).serialNumber, 'hex');
  const entries = revoked.map((certificate) => sequence(der(0x02, serialOf(certificate)), time(-1)));
  const list = entries.length > 0 ? sequence(...entries) : [];
  const signed = sequence(ECDSA_WITH_SHA256, subjectOf(issuer), time(-1), time(1), list);
  const lines = withSignature(signed, readFileSync(issuer.tlsKey))
    .toString('base64')
    .match(/.{1,64}/g);
  return ['-----BEGIN X509 CRL-----', ...lines, '-----END X509 CRL-----', ''].join('\n');
}
