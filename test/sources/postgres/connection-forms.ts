// Each form is [what follows --postgres, the outcome, the setting]. An outcome is "server database user transport", or
// the pattern of our message where the connection fails. In the setting, `since` is the first psql that knows the
// form, and `psql` is its outcome where ours differs on purpose: docs/guide/postgres.md lists those.
//
// A is a primary with TLS, whose certificate has only the common name 127.0.0.1. S is its standby, with TLS 1.2 and
// the SAN localhost. B is a read-only primary without TLS. By default the variables lead to shop on A, as free.

export const FAILS = 'fails';

const A = 'A shop free tls';
const PLAIN = 'A shop free plain';
const B = 'B shop free plain';
const S = 'S shop free tls';
const ANN = 'A shop ann tls';
const CERTIFIED = 'A shop certified tls';
const NO_PASSWORD = /wants a password/;
const WRONG_PASSWORD = /password authentication failed/;
/** What `openssl x509 -hash` prints for the subject of A's issuer, CN=root. */
const ROOT_HASH = 'dcaaf7f0';
const TWO = 'host=127.0.0.1,127.0.0.1';
const THREE = 'host=127.0.0.1,127.0.0.1,127.0.0.1';

const env = (variables, rest) => ({ env: variables, ...rest });
const pgpass = (text, rest) => ({ files: { '.pgpass': text }, ...rest });
const services = (own, system, rest) => ({
  files: { ...(own && { '.pg_service.conf': own }), ...(system && { 'etc/pg_service.conf': system }) },
  ...rest,
});

const SYNTAX = [
  ['', A],
  ['postgres', 'A postgres free tls'],
  ['my db', 'A my db free tls'],
  ['postgres://', A],
  ['postgresql://ann:secret@127.0.0.1:{A}/postgres', 'A postgres ann tls'],
  ['postgres://localhost:{B}', B],
  ['postgres://:{B}/', B],
  ['postgres://a%20b@/my%20db', 'A my db a b tls'],
  ["postgres://odd:p%40ss%3Aw%2Fr%20d'%5C@127.0.0.1", 'A shop odd tls'],
  ['postgres://{encodedSocket}:{A}/shop', 'A shop free socket'],
  ['postgres:///shop?host={BSocket}&port={B}', 'B shop free socket'],
  ['postgres://ann@127.0.0.1:{A}/postgres?port={B}&user=free&dbname=shop', B],
  ['postgres://127.0.0.1:{B}?ssl=true', /does not support SSL/],
  ['postgres://127.0.0.1?sslmode', /expected postgres:/],
  ['postgres://127.0.0.1/%zz', /expected postgres:/],
  ['postgres://127.0.0.1?options=-cwork_mem=5MB', /written as %XX/],
  ['postgres://127.0.0.1?options=-c%20work_mem%3D5MB', `${A} 5MB`],
  ["  port = {B}   dbname = 'my db' ", 'B my db free plain'],
  ["user=odd password='p@ss:w/r d\\'\\\\'", 'A shop odd tls'],
  ['user=a\\ b', 'A shop a b tls'],
  ['port={A} port={B}', B],
  ["dbname='shop", /expected keyword=value/],
  ['colour=red', /colour is not a connection parameter/],
  ['PORT={B}', /PORT is not a connection parameter/],
  ['ssl=true', /ssl is not a connection parameter/],
  ["port=' {B} '", B],
  ['port=x', /port must be a number/],
  ['port=70000', /port must be a number/],
  ['connect_timeout=soon', /connect_timeout/],
  ['connect_timeout=0 keepalives=1 keepalives_idle=30 client_encoding=UTF8 replication=false', A],
  ["options='-c work_mem=5MB'", `${A} 5MB`],
  ["options='-c nosuch=1'", /unrecognized configuration parameter/],
];

const VARIABLES = [
  ['', B, env({ PGPORT: '{B}' })],
  ['port={A}', A, env({ PGPORT: '{B}' })],
  ['', 'A free free tls', env({ PGDATABASE: undefined })],
  ["dbname=''", 'A free free tls'],
  ['', /database "port=\d+" does not exist/, env({ PGDATABASE: 'port={B}' })],
  ['', ANN, env({ PGUSER: 'ann', PGPASSWORD: 'secret' })],
  ['user=ann password=wrong', WRONG_PASSWORD, env({ PGPASSWORD: 'secret' })],
  ['', `${A} 6MB`, env({ PGOPTIONS: '-c work_mem=6MB' })],
  ["options=''", A, env({ PGOPTIONS: '-c work_mem=6MB' })],
  ['', PLAIN, env({ PGSSLMODE: 'disable' })],
  ['', /sslmode must be one of/, env({ PGSSLMODE: '' })],
  ['port={B}', /does not support SSL/, env({ PGREQUIRESSL: '1' })],
  ['port={B}', B, env({ PGREQUIRESSL: '1', PGSSLMODE: 'prefer' })],
  ['host={empty}', A, env({ PGHOSTADDR: '127.0.0.1' })],
  ['', /not standby/, env({ PGTARGETSESSIONATTRS: 'standby' })],
  ['', A, env({ PGREQUIREPEER: 'postgres' })],
];

const SERVICES = [
  ['service=s', B, services('[r]\nport={S}\n[s]\n# ours\n  port={B}  \n[t]\nuser=ann\n')],
  ['postgres://?service=s', B, services('[s] # ours\r\nport={B}\r\n')],
  ['', B, services('[s]\nport={B}\n', '', env({ PGSERVICE: 's' }))],
  ['service=s port={A}', A, services('[s]\nport={B}\n')],
  ['service=s', B, services('[s]\nport={B}\nport={S}\n')],
  ['service=s', B, services('[s]\nport={B}\n[s]\nuser=ann\n')],
  ['service=s', B, services('', '[s]\nport={B}\n')],
  ['service=s', B, services('[r]\nport={S}\n', '[s]\nport={B}\n')],
  ['service=s', B, services('[s]\nport={B}\n', '[s]\nport={S}\nuser=ann\n')],
  ['service=s', B, { files: { mine: '[s]\nport={B}\n' }, env: { PGSERVICEFILE: '{home}/mine' } }],
  ['service=s', /no such file/, services('', '[s]\nport={B}\n', env({ PGSERVICEFILE: '{home}/gone' }))],
  ['service=S', /no service "S"/, services('[s]\nport={B}\n')],
  ['service=s', /conf:2: expected keyword=value/, services('[s]\nport = {B}\n')],
  ['service=s', /conf:2: colour is not/, services('[s]\ncolour=red\n')],
  ['service=s', /conf:2: a service cannot name/, services('[s]\nservice=t\n[t]\nport={B}\n')],
  ['service=s', B, services('[r]\nnonsense\n[s]\nport={B}\n')],
];

const PASSWORDS = [
  ['user=ann', NO_PASSWORD],
  ['user=old password=secret', 'A shop old tls'],
  ['user=clear password=secret', 'A shop clear tls'],
  ['user=ann', ANN, pgpass('# mine\n127.0.0.1:{B}:*:*:wrong\n127.0.0.1:{A}:shop:ann:secret\n')],
  ['user=ann', WRONG_PASSWORD, pgpass('*:*:*:*:wrong\n*:*:*:ann:secret\n')],
  ['user=ann', NO_PASSWORD, pgpass('*:*:*:ann:\n*:*:*:ann:secret\n')],
  ['user=ann', NO_PASSWORD, pgpass(' *:*:*:ann:secret\n')],
  ['user=ann', ANN, pgpass('*:*:*:ann:secret:a note\r\n')],
  ['user=ann', NO_PASSWORD, pgpass('localhost:*:*:ann:secret\n')],
  ['user=ann', /chmod 600/, pgpass('*:*:*:ann:secret\n', { mode: 0o640 })],
  ['user=odd', 'A shop odd tls', pgpass("*:*:*:odd:p@ss\\:w/r d'\\\\")],
  ["user=ann password=''", ANN, pgpass('*:*:*:ann:secret\n')],
  ['user=ann host=localhost hostaddr=127.0.0.1', ANN, pgpass('127.0.0.1:*:*:*:wrong\nlocalhost:*:*:*:secret\n')],
  ['user=ann host={ASocket}', 'A shop ann socket', pgpass('localhost:*:*:*:wrong\n{ASocket}:*:*:*:secret\n')],
  ['user=ann passfile={home}/other', ANN, { files: { other: '*:*:*:*:secret', '.pgpass': '*:*:*:*:wrong' } }],
  ['user=ann', ANN, { files: { other: '*:*:*:*:secret' }, env: { PGPASSFILE: '{home}/other' } }],
  [
    `${TWO} port={A},{B} user=ann target_session_attrs=read-only`,
    'B shop ann plain',
    pgpass('*:{A}:*:*:secret\n*:{B}:*:*:other\n'),
  ],
];

const HOSTS = [
  [`${TWO} port={closed},{B}`, B],
  ['postgres://127.0.0.1:{closed},localhost:{S},127.0.0.1:{A}/shop', S],
  ['host={empty},127.0.0.1', A],
  [`${TWO} port={A},{B},{S}`, /3 ports for 2 hosts/],
  [`${TWO} hostaddr=127.0.0.1`, /1 values of hostaddr for 2 hosts/],
  ['hostaddr=localhost', /must be an IP address/],
  ['hostaddr=127.0.0.1,127.0.0.1 port={closed},{B}', B, env({ PGHOST: undefined })],
  [`${TWO} port={A},{B} user=ann password=other`, WRONG_PASSWORD],
  [`${TWO} port={A},{B} dbname=elsewhere`, /"elsewhere" does not exist/],
  [`${TWO} port={B},{A} sslmode=require`, /does not support SSL/],
  [`${THREE} port={S},{B},{A} target_session_attrs=read-write`, A],
  [`${THREE} port={S},{B},{A} target_session_attrs=primary`, B],
  [`${THREE} port={A},{B},{S} target_session_attrs=read-only`, B],
  [`${THREE} port={A},{B},{S} target_session_attrs=standby`, S],
  [`${THREE} port={A},{B},{S} target_session_attrs=prefer-standby`, S],
  [`${TWO} port={B},{A} target_session_attrs=prefer-standby`, B],
  ['target_session_attrs=master', /must be one of/],
  [`${TWO} port={B},{A} load_balance_hosts=disable`, B, { since: 16 }],
  ['load_balance_hosts=yes', /must be one of/],
];

const TLS = [
  ['sslmode=disable', PLAIN],
  ['sslmode=disable user=tlsonly', /rejects connection/],
  ['sslmode=allow', PLAIN],
  ['sslmode=allow user=tlsonly', 'A shop tlsonly tls'],
  ['sslmode=prefer user=plainonly', 'A shop plainonly plain'],
  ['sslmode=prefer user=either password=wrong', 'A shop either plain'],
  ['sslmode=prefer sslrootcert={rootS}', PLAIN],
  ['sslmode=require', A],
  ['sslmode=require user=plainonly', /rejects connection/],
  ['sslmode=require sslrootcert={rootS}', /certificate/],
  ['sslmode=require', /certificate/, { files: { '.postgresql/root.crt': { copyOf: 'rootS' } } }],
  ['sslmode=REQUIRE', /must be one of/],
  ['requiressl=1 port={B}', /does not support SSL/],
  ['sslmode=verify-full host={ASocket}', 'A shop free socket'],
  ['sslmode=verify-ca', /needs sslrootcert/],
  ['sslmode=verify-ca sslrootcert={rootA} host=localhost', A],
  ['sslmode=verify-full sslrootcert={rootA}', A],
  ['sslmode=verify-full', A, { files: { '.postgresql/root.crt': { copyOf: 'rootA' } } }],
  ['sslmode=verify-full sslrootcert={rootA} host=localhost', /does not match localhost/],
  ['sslmode=verify-full sslrootcert={rootA} hostaddr=127.0.0.1', /needs a host/, env({ PGHOST: undefined })],
  ['sslmode=verify-full sslrootcert={rootS} port={S} host=LOCALHOST', S],
  ['sslmode=verify-full sslrootcert={rootS} port={S} host=localhost hostaddr=127.0.0.1 sslsni=0', S],
  ['sslmode=verify-full sslrootcert={rootS} port={S}', /does not match 127.0.0.1/],
  ['sslmode=verify-ca sslrootcert={rootA} sslcrl={home}/crl', A, { files: { crl: '{otherList}{keepingA}' } }],
  ['sslmode=verify-ca sslrootcert={rootA} sslcrl={home}/crl', /revoked/, { files: { crl: '{revokingA}' } }],
  ['sslmode=require sslrootcert={rootA}', /revoked/, { files: { '.postgresql/root.crl': '{revokingA}' } }],
  ['sslmode=require sslrootcert={rootA} sslcrldir={home}', A, { files: { [`${ROOT_HASH}.r0`]: '{keepingA}' } }],
  [
    'sslmode=require sslrootcert={rootA} sslcrldir={home}',
    /revoked/,
    { files: { [`${ROOT_HASH}.r0`]: '{revokingA}' } },
  ],
  [
    'sslrootcert=system',
    A,
    env({ SSL_CERT_DIR: '{home}' }, { since: 16, files: { [`${ROOT_HASH}.0`]: { copyOf: 'rootA' } } }),
  ],
  ['sslrootcert=system', A, env({ SSL_CERT_FILE: '{rootA}' }, { since: 16 })],
  ['sslrootcert=system', /certificate/, env({ SSL_CERT_FILE: '{rootS}' }, { since: 16 })],
  ['sslrootcert=system host=localhost', /does not match/, env({ SSL_CERT_FILE: '{rootA}' }, { since: 16 })],
  ['sslrootcert=system', /certificate/, { since: 16 }],
  ['sslrootcert=system sslmode=disable', /needs sslmode=verify-full/, { since: 16 }],
  ['sslmode=require port={S} ssl_min_protocol_version=tlsv1.3', /protocol version/],
  ['port={S} ssl_min_protocol_version=TLSv1.3', 'S shop free plain'],
  ['ssl_max_protocol_version=TLSv1.1', /is above/],
  ['sslnegotiation=direct', /needs sslmode=require/],
  ['sslnegotiation=postgres', A, { since: 17 }],
  ['gssencmode=disable', A],
  ['gssencmode=require', /gssencmode/],
];

const CLIENT_CERTIFICATES = [
  ['user=certified', /certificate/],
  ['user=certified sslcert={cert} sslkey={key}', CERTIFIED],
  ['user=certified', CERTIFIED, env({ PGSSLCERT: '{cert}', PGSSLKEY: '{derKey}' })],
  [
    'user=certified',
    CERTIFIED,
    { files: { '.postgresql/postgresql.crt': { copyOf: 'cert' }, '.postgresql/postgresql.key': { copyOf: 'key' } } },
  ],
  ['user=certified sslcert={cert} sslkey={openKey}', /chmod 600/],
  ['user=certified sslcert={cert} sslkey={lockedKey} sslpassword=phrase', CERTIFIED],
  ['user=certified sslcert={cert} sslkey={lockedKey} sslpassword=wrong', /sslpassword/],
  ['user=certified sslcert={cert} sslkey={key} sslcertmode=disable', /certificate/, { since: 16 }],
  ['sslcert={empty}/gone', A],
  ['sslcert={cert}', PLAIN],
  ['sslcert={cert} sslmode=require', /no private key/],
];

const AUTHENTICATION = [
  ['user=ann password=secret channel_binding=require', ANN],
  ['user=ann password=secret channel_binding=disable', ANN],
  ['user=ann password=secret channel_binding=require sslmode=disable', /channel_binding/],
  ['user=old password=secret channel_binding=require', /channel_binding/],
  ['channel_binding=require', /channel_binding/],
  ['user=ann password=secret require_auth=md5,scram-sha-256', ANN, { since: 16 }],
  ['user=clear password=secret require_auth=!password', /require_auth rules out/],
  ['user=old password=secret require_auth=md5', 'A shop old tls', { since: 16 }],
  ['require_auth=scram-sha-256', /require_auth rules out/],
  ['require_auth=none', A, { since: 16 }],
  ['require_auth=!md5', A, { since: 16 }],
  ['require_auth=none,none', /each once/],
];

const ON_PURPOSE = [
  ['sslmode=require sslrootcert={empty}/gone', /no such file/, { psql: A }],
  ['sslmode=verify-ca sslrootcert={rootA} sslcrl={empty}/gone', /no such file/, { psql: A }],
  ['sslcertmode=require sslcert={cert} sslkey={key}', /sslcertmode/, { psql: A, since: 16 }],
  ['replication=database user=postgres', /replication must be/, { psql: 'A shop postgres tls' }],
  ['hostaddr=x,127.0.0.1', /must be an IP address/, env({ PGHOST: undefined }, { psql: A })],
  ['user=ann', ANN, pgpass('\ufeff*:*:*:ann:secret\n', { psql: FAILS })],
];

export const FORMS = [
  SYNTAX,
  VARIABLES,
  SERVICES,
  PASSWORDS,
  HOSTS,
  TLS,
  CLIENT_CERTIFICATES,
  AUTHENTICATION,
  ON_PURPOSE,
].flat();
