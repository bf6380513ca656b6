import { chmodSync, cpSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandCatalog } from '../../src/app/server/command-catalog.ts';
import { SiteParameters } from '../../src/app/site/parameters.ts';
import { securityListing } from '../../src/engine/access/listing.ts';
import { Policy } from '../../src/engine/access/policy.ts';
import { emptySecurityTable } from '../../src/engine/access/security-table.ts';
import { editSecurityTable } from '../../src/engine/access/statements.ts';
import { DISABLED } from '../../src/model/service.ts';
import { environment, scratch, scratchFolders } from '../support/folders.ts';
import { infoline } from '../support/program.ts';
import { READ_THREADS, share, sitDown } from './shared-site.ts';

/** The example of the original's planning guide. */
const WORKED_EXAMPLE = `COMMAND=PEEK LEVEL=1
COMMAND=.DSA,LEVEL=3,EXTERNAL=YES,AUDIT=WTO
COMMAND=MLST,EXTERNAL=YES
COMMAND=XMZP,LEVEL=DISABLE,AUDIT=BOTH
COMMAND=XMLS,LEVEL=2
MINOR=JOBS,LEVEL=2
COMMAND=/SAVE,LEVEL=1,AUDIT=NONE
MODULE=MYSECURE
SMFNUM=233
LIST=YES
UPDATE=NO
`;

const edit = (text, before = emptySecurityTable()) => editSecurityTable(before, text, commandCatalog);

describe('control statements', () => {
  test('the worked example gives its documented settings, and as a trial run stores nothing', async () => {
    const env = environment();
    const { status, stdout } = await infoline(['config', 'security', '-'], { input: WORKED_EXAMPLE, env });
    expect(status).toBe(0);
    for (const line of [
      /COMMAND= PEEK +1 /,
      /COMMAND= \.DSA +3EW/,
      /COMMAND= MLST +3E /,
      /COMMAND= XMZP +\* B/,
      /COMMAND= XMLS +2 /,
      /MINOR= JOBS +2\s/,
      /COMMAND= \/SAVE +1 +TYPE=S/,
      /COMMAND= THDA +0 +TYPE=C/,
      /^ +MODULE=MYSECURE/m,
      /^ +SMFNUM=233/m,
      /Line 2: EXTERNAL=YES needs RACF/,
      /Line 4: AUDIT=BOTH needs SMF/,
      /Line 9: SMFNUM needs SMF/,
      /NOT UPDATED/,
    ])
      expect(stdout).toMatch(line);
    expect(existsSync(join(env.INFOLINE_SITE, 'security.json'))).toBe(false);
  });

  test('passwords are stored hashed for the owner alone, and are never printed, even from a wrong line', async () => {
    const env = environment();
    const path = join(env.INFOLINE_SITE, 'security.json');
    const good = await infoline(['config', 'security', '-'], { input: 'password=Marzipan, level=2\r\nLIST=YES', env });
    expect(good.stdout).toContain('LEVEL1=(NONE) LEVEL2=******** LEVEL3=(NONE)');
    expect(statSync(path).mode & 0o777).toBe(0o600);
    const stored = readFileSync(path, 'utf8');
    const bad = await infoline(['config', 'security', '-'], {
      input: 'RESET=ALL\nPASWORD=Marzipan,LEVEL=1\nMarzipan\nPASSWORD=A,Marzipan,LEVEL=1\nPASSWORD=Marzipan',
      env,
    });
    expect(bad.status).toBe(2);
    expect(bad.stderr).toMatch(
      /input:2: .*Did you mean PASSWORD.*\n.*input:3: .*\n.*input:4: .*\n.*input:5: LEVEL must be 1, 2 or 3/,
    );
    expect(readFileSync(path, 'utf8')).toBe(stored);
    expect(stored + good.stdout + good.stderr + bad.stdout + bad.stderr).not.toMatch(/marzipan/i);
  });

  test('the last statement wins, comments are skipped, and an alias stands for its command', async () => {
    const aliased = commandCatalog.commands.find(({ aliases, kind }) => aliases.length > 0 && kind === 'info-line');
    const { table, errors } = await edit(
      `* a comment\nCOMMAND=THDA,LEVEL=3,AUDIT=WTO\n  COMMAND=THDA,LEVEL=1   not for trainees\nCOMMAND=XLOK\nCOMMAND=${aliased.aliases[0]},LEVEL=2`,
    );
    expect(errors).toEqual([]);
    expect(table.commands).toEqual({ THDA: { level: 1, audit: 'WTO' }, [aliased.name]: { level: 2 } });
    expect(
      securityListing(table, commandCatalog.commands).find((line) => line.includes(` ${aliased.aliases[0]} `)),
    ).toMatch(/ 2 +TYPE=S +\(ALIAS\)/);
  });

  test.each([
    ['SLASH', ['THDA', 'OWN']],
    ['INFO', ['THDA', 'OWN']],
    ['MAJOR', ['/SAVE', 'OWN']],
    ['MINOR', ['/SAVE', 'THDA']],
    ['ALL', []],
  ])('RESET=%s', async (what, left) => {
    const before = await edit('COMMAND=/SAVE,LEVEL=1\nCOMMAND=THDA,LEVEL=1\nMINOR=OWN,LEVEL=1');
    const { table } = await edit(`RESET=${what}`, before.table);
    expect([...Object.keys(table.commands), ...Object.keys(table.minors)]).toEqual(left);
  });

  test.each([
    ['COMMAND=THDA,LEVEL=4', /^1: LEVEL must be 0, 1, 2, 3 or DISABLE/],
    ['COMMAND=THDA LEVL=1', /^1: .*Did you mean LEVEL/],
    ['COMMAND=THDA, LEVEL = 9', /^1: LEVEL must be/],
    ['MINOR=THDA,LEVEL=1', /not a minor/],
    ['LIST=YES\nLIST=NO', /^2: LIST may be given only once/],
    ['SMFNUM=127', /128 to 255/],
  ])('%s is refused', async (text, error) => expect((await edit(text)).errors).toEqual([expect.stringMatching(error)]));

  test('with no external security, EXTERNAL=YES disables a command of level 0; a minor needs its major', async () => {
    const { table, notes } = await edit('COMMAND=XLOK,EXTERNAL=YES\nCOMMAND=PLAN,LEVEL=2\nCOMMAND=THDAA,LEVEL=1');
    const policy = new Policy(table, commandCatalog.commands);
    expect(policy.rules).toContainEqual({ name: 'XLOK', minor: false, level: DISABLED, audit: false });
    expect(policy.levelToRead('threadBuffers')).toBe(2);
    expect(notes.at(-1)).toMatch(/^3: .*protects nothing. Did you mean THDA/);
  });
});

describe('parameters', () => {
  test('lines as people write them, with every fault by its line', () => {
    const file = join(
      scratch({
        parameters: `\ufeff* comment\r\nkd2_classic_lrows\t500 * why\r\nKD2_CLASSIC_USER_PROFILE "#P"\r\nKD2_DB BEGIN\r\nKD2_CLASSIC_SAFAPPL CANDLE\r\nKD2_CLASSIC_UMAX 100\r\nKD2_CLASSIC_LROW 300\r\nINFOLINE_VERSION 2\r\nINFOLINE_TLS_CA ca.pem\r\nKI2_CLASSIC_UMAX 5`,
      }),
      'parameters',
    );
    const parameters = new SiteParameters([file]);
    expect(parameters.logon()).toEqual({ logicalRows: 500, profile: '#P' });
    expect(parameters.text('INFOLINE_TLS_CA')).toBe(join(file, '../ca.pem'));
    expect(parameters.notes.join('\n')).toMatch(
      /:4: KD2_DB .*ignored\n.*:5: KD2_CLASSIC_SAFAPPL .*ignored\n.*:10: KI2_CLASSIC_UMAX .*ignored/,
    );
    expect(parameters.errors.join('\n')).toMatch(
      /:6: .*from 1 to 99, not "100"\n.*:7: .*Did you mean KD2_CLASSIC_LROWS\?\n.*:8: INFOLINE_VERSION/,
    );
  });

  test("the engine's choose a user's system and rows, unless the user's own or the options do", async () => {
    const site = await share({
      scenario: 'bank',
      at: 0,
      files: { parameters: 'KD2_CLASSIC_DB2ID_DEFAULT ims1\nKD2_CLASSIC_LROWS 500' },
    });
    const sit = async (options, files) =>
      (
        await sitDown(
          { connect: site.url, tokenFile: site.tokenFile(), ...options },
          scratchFolders({ home: scratch(files) }),
        )
      ).session;
    const second = site.engine.source.systems.at(-1).id;
    expect(await sit()).toMatchObject({ logicalRows: 500, system: { id: second } });
    expect(await sit({ system: 'DB2A' }, { parameters: 'KD2_CLASSIC_LROWS 120' })).toMatchObject({
      logicalRows: 120,
      system: { id: 'DB2A' },
    });
  });

  test('create never overwrites, and show and validate say where', async () => {
    const env = environment();
    const path = join(env.INFOLINE_SITE, 'parameters');
    await infoline(['config', 'create'], { env });
    const edited = readFileSync(path, 'utf8').replace(/^\*(KD2_CLASSIC_UMAX +)99/m, (_all, name) => `${name}12`);
    writeFileSync(path, edited);
    const [again, shown, valid] = await Promise.all(
      ['create', 'show', 'validate'].map((verb) => infoline(['config', verb], { env })),
    );
    expect(again.stdout).toContain('already exists');
    expect(readFileSync(path, 'utf8')).toBe(edited);
    const line = edited.split('\n').findIndex((text) => text.startsWith('KD2_CLASSIC_UMAX')) + 1;
    expect(shown.stdout).toMatch(new RegExp(`KD2_CLASSIC_UMAX +12 +${path}:${line}\n`));
    expect(shown.stdout).toMatch(/KD2_CLASSIC_LROWS +255 +default/);
    expect(valid).toMatchObject({ status: 0, stdout: 'No errors.\n' });

    writeFileSync(path, '\nINFOLINE_LISTEN 0.0.0.0:7350');
    writeFileSync(join(env.INFOLINE_SITE, 'members', 'KOIM0P00'), '*\n\nSTART DEXANN');
    const invalid = await infoline(['config', 'validate'], { env });
    expect(invalid.status).toBe(2);
    expect(invalid.stderr).toMatch(/parameters:2: .*needs TLS.*\n.*KOIM0P00:3: .*Did you mean DEXAN/);
  });
});

test("a site's folder of version 1 still opens", async () => {
  const site = scratch();
  cpSync(new URL('../fixtures/v1/site', import.meta.url), site, { recursive: true });
  for (const file of ['security.json', 'tokens/fixture.json']) chmodSync(join(site, file), 0o600);
  const home = scratch();
  cpSync(join(site, 'logs'), join(home, 'logs'), { recursive: true });
  const shared = await share({ folders: scratchFolders({ site, home }) });
  const client = await shared.client(0, `il1.fixture.${'0'.repeat(64)}`);
  expect(client.description.logon.logicalRows).toBe(300);
  expect(await client.step(READ_THREADS)).toHaveProperty('refused');
  await client.step({ act: 'security.password', args: { password: 'fixture' } });
  expect((await client.step(READ_THREADS)).total).toBe(2);
  expect(shared.records('console')).toMatchObject([{ text: 'LOG VERSION 1' }]);
  expect(shared.records('logon')).toMatchObject([{ user: 'earlier' }, { user: 'fixture' }]);
});
