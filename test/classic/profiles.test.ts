import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { start } from './support.ts';

const FIXTURE = readFileSync('test/fixtures/v1/profiles/AB.json', 'utf8');
const profileOf = (settings) => JSON.stringify({ version: 1, parts: { settings } });
const again = ({ home, siteFolder }, profile) => start({ home, siteFolder, profile });

async function settingsOf(user) {
  await user.run('.SET', 'OPTN');
  return { ...user.rows('.SET')[0], ...user.rows('OPTN')[0] };
}

describe('saving and using profiles', () => {
  test('options, filters and the first screen come back with --profile; ZEROS and a tripped FGOLOOP do not', async () => {
    const user = await start({ screens: { LOOP: ['.FGO LOOP'] } });
    await user.enter('LOOP');
    await user.run('.SET INTERVAL=2', 'OPTN ZEROS=OFF FIRSTSCREEN=T.A', 'THFL PLAN=WAIT*', 'PPRF SAVE az');
    expect(user.infoLine()).toContain('.AZ ');
    const later = await again(user, 'az');
    expect([later.name(), later.station.intervalMs]).toEqual(['ZALLT', 2000]);
    expect(later.rows('THDA').map(({ plan }) => plan)).toEqual(['WAITER']);
    expect(await settingsOf(later)).toMatchObject({ ZEROS: 'ON', FGOLOOP: 'OFF' });
    expect((await again(user)).station.intervalMs).toBe(5000);
  });

  test('the settings of exceptions, timed screens and the log come back too', async () => {
    const shown = ['XACB LIST=ETIM', 'XGSW', 'XTHD ETIM', 'XMSG', 'XTXT', 'XOPT', '.TSF01', 'OUTP'];
    const user = await start();
    const before = await user.run(...shown);
    await user.run(
      'XACB LIST=ETIM THRESHOLD=77',
      'XGSW GROUP=CI STATE=OFF',
      "GDFN GROUP=ZZ NAME='Ours' LIST=WTRE",
      'XTHD ETIM FUNCTION=ADD(01) PLAN=NIGHTLY EXCLUDE=YES',
      'XMSG ADD=DSNX',
      "XTXT 'all well'",
      'XOPT ON',
      '.TSF01 TIME=1800 SL=ZMENU',
      'OUTP LNCT=40',
      'PPRF SAVE EX',
    );
    const after = await (await again(user, 'EX')).run(...shown);
    const changes = [/Threshold=77/, /CICS +State=OFF/, /ZZ +Ours/, /PLAN=NIGHTLY/, /DSNX/, /all well/, /is ON/];
    for (const change of [...changes, /TIME=1800 SL=ZMENU/, /LNCT = 40 +\| 40/]) {
      expect(before).not.toMatch(change);
      expect(after).toMatch(change);
    }
  });

  test("a later release's part of a profile outlasts a save", async () => {
    const stored = JSON.stringify({ version: '1', parts: { later: { list: [1, 2] } } });
    const user = await start({ files: { 'profiles/AB.json': stored }, profile: 'AB' });
    await user.confirm('PPRF SAVE');
    expect(JSON.parse(readFileSync(join(user.home, 'profiles/AB.json'), 'utf8')).parts.later).toEqual({ list: [1, 2] });
  });

  test("the user's lies over the installation's, whose later changes show through", async () => {
    const admin = await start();
    await admin.run('.SET INTERVAL=9 IODELAY=9');
    await admin.confirm('IPRF SAVE');
    const user = await start({ siteFolder: admin.siteFolder, profile: '/I' });
    await user.run('.SET INTERVAL=2', 'PPRF SAVE ME');
    await admin.run('.SET INTERVAL=8 IODELAY=8');
    await admin.confirm('IPRF SAVE');
    expect(await settingsOf(await again(user, 'ME'))).toMatchObject({ INTERVAL: '2.00', IODELAY: '8', FGOLIMIT: '64' });
  });

  test.each([
    [undefined, true, '/C'],
    ['/C', true, '/C'],
    ['#P', true, '/C'],
    ['/I', true, '/I'],
    ['/I', false, '/C'],
    ['AB', true, 'AB'],
    ['XX', true, '/I'],
    ['XX', false, '/C'],
  ])('--profile %s, with an installation profile: %s, uses %s', async (profile, installed, used) => {
    const siteFiles = installed ? { 'profiles/installation.json': profileOf({}) } : {};
    const user = await start({ files: { 'profiles/AB.json': FIXTURE }, siteFiles, profile });
    expect(user.session.profileId).toBe(used);
    expect(user.said().includes('There is no profile')).toBe(profile === 'XX' || (profile === '/I' && !installed));
  });

  test('CPRF, CPFI and CPMI ask, and then replace every setting', async () => {
    const siteFiles = { 'profiles/installation.json': profileOf({ '.SET.IODELAY': '9' }) };
    const user = await start({ files: { 'profiles/AB.json': FIXTURE }, siteFiles });
    await user.run('.SET FGOLIMIT=5', 'CPRF AB');
    await user.enter('N');
    expect(user.session.profileId).toBe('/C');
    await user.confirm('CPRF AB');
    expect(await settingsOf(user)).toMatchObject({ INTERVAL: '2.00', IODELAY: '9', FGOLIMIT: '64' });
    for (const [line, id] of [
      ['CPFI', '/I'],
      ['CPRF #P', '/C'],
      ['CPMI', '/I'],
    ]) {
      await user.confirm(line);
      expect([user.session.profileId, user.station.intervalMs]).toEqual([id, 5000]);
    }
    expect(await user.run('CPRF ZZ')).toContain('There is no profile ZZ');
  });

  test('in a screen space CPRF does not ask, and the lines below see the new profile', async () => {
    const user = await start({ files: { 'profiles/AB.json': FIXTURE }, screens: { NIGHT: ['CPRF AB', '.SET'] } });
    await user.enter('NIGHT');
    expect(user.rows('.SET')[0].INTERVAL).toBe('2.00');
  });

  test('the P menu describes, saves, lists and deletes', async () => {
    const user = await start();
    await user.enter('P.D');
    await user.setField('COMMENT', 'Night shift');
    await user.enter('P.E');
    user.typeOver('>PPRF SAVE', ' PPRF SAVE N1');
    await user.press('enter');
    await user.enter('P.C');
    expect(user.text()).toMatch(/N1 +Night shift +\d\d\/\d\d\/\d\d +In use/);
    await user.enter('P.F');
    user.typeOver('>PPRF DELETE', ' PPRF DELETE N1');
    await user.press('enter');
    expect(readdirSync(join(user.home, 'profiles'))).toEqual(['N1.json']);
    await user.enter('Y');
    expect(user.text()).toContain('Profile N1 deleted');
    expect(readdirSync(join(user.home, 'profiles'))).toEqual([]);
  });

  test('saving over an older profile asks, and then replaces it whole', async () => {
    const user = await start({ files: { 'profiles/AB.json': FIXTURE } });
    const path = join(user.home, 'profiles', 'AB.json');
    utimesSync(path, 1e9, 1e9);
    await user.run('.SET IODELAY=3', 'PPRF SAVE AB');
    await user.press('pf3');
    expect(readFileSync(path, 'utf8')).toBe(FIXTURE);
    await user.confirm('PPRF SAVE AB');
    expect(await settingsOf(await again(user, 'AB'))).toMatchObject({ IODELAY: '3', INTERVAL: '5.00' });
  });

  test('colours changed with ProfileDefinitionMode OFF are not saved', async () => {
    const user = await start();
    await user.run('.SCC MAJOR=PINK PROFILEDEFINITIONMODE=OFF MINOR=RED', 'PPRF SAVE CC');
    const later = await again(user, 'CC');
    await later.run('.SCC');
    expect(later.rows('.SCC')[0]).toMatchObject({ MAJOR: 'PINK', MINOR: 'DEF' });
  });

  test.each(['PPRF SAVE /C', 'PPRF DELETE #P', 'PPRF SAVE /I', 'PPRF SAVE ..', 'PPRF SAVE ABC', 'PPRF SAVE'])(
    '%s is refused',
    async (line) => {
      const user = await start();
      await user.run(line);
      expect(user.cycle.problems).toHaveLength(1);
      expect(readdirSync(user.home)).toEqual([]);
    },
  );
});

describe('two terminals of one user', () => {
  test.each([
    ['different profiles', undefined, ['T1', 'T2']],
    ['the same new profile', undefined, ['T1', 'T1']],
    ['the profile that both use', 'AB', ['AB', 'AB']],
  ])('saving %s at once lose nothing', async (_what, profile, ids) => {
    const screens = { ONE: ['.SET IODELAY=7', `PPRF SAVE ${ids[0]}`], TWO: ['.SET FGOLIMIT=7', `PPRF SAVE ${ids[1]}`] };
    const one = await start({ files: { 'profiles/AB.json': FIXTURE }, screens, profile });
    const two = await again(one, profile);
    await Promise.all([one.enter('ONE'), two.enter('TWO')]);
    // A second save must not put back what this session never changed.
    await one.enter('ONE');
    expect((await settingsOf(await again(one, ids[0]))).IODELAY).toBe('7');
    expect((await settingsOf(await again(one, ids[1]))).FGOLIMIT).toBe('7');
  });

  test('the lock of one that died does not stop the other', async () => {
    const user = await start();
    const lock = join(user.home, 'profiles', '.AB.json.lock');
    mkdirSync(lock, { recursive: true });
    utimesSync(lock, 1e9, 1e9);
    await user.run('PPRF SAVE AB');
    expect(readdirSync(join(user.home, 'profiles'))).toEqual(['AB.json']);
  });
});

describe('profile files', () => {
  test.each([
    ['of version 1', 'AB.json', FIXTURE],
    ['with a BOM and CRLF', 'AB.json', `\ufeff${FIXTURE.replaceAll('\n', '\r\n')}`],
    ['in UTF-16, with a name in lower case', 'ab.json', Buffer.from(`\ufeff${FIXTURE}`, 'utf16le')],
    ['with a bare number', 'AB.json', FIXTURE.replace('"2.00"', '2')],
  ])('one %s opens', async (_form, name, content) => {
    const user = await start({ files: { [`profiles/${name}`]: content }, profile: 'AB' });
    expect([user.session.profileId, user.station.intervalMs, user.said()]).toEqual(['AB', 2000, '']);
  });

  test.each([
    ['cut short', FIXTURE.slice(0, 60), /AB\.json:\d+: this profile is corrupt/],
    ['empty', '', /AB\.json: this profile is corrupt/],
    ['of the wrong shape', '{"version":1,"parts":{"settings":{"a":{}}}}', /parts\.settings\.a must be text/],
    ['from a later release', '{"version":2,"parts":{}}', /version must be 1/],
    ['over the limit', ' '.repeat(2 << 20), /larger than the limit/],
  ])('one that is %s is named, and kept aside when it is saved over', async (_fault, content, message) => {
    const user = await start({ files: { 'profiles/AB.json': content }, profile: 'AB' });
    expect(user.said()).toMatch(message);
    expect(user.session.profileId).toBe('/C');
    expect(await user.run('PPRF LIST')).toMatch(/AB +\(corrupt\)/);
    await user.confirm('PPRF SAVE AB');
    expect(readFileSync(join(user.home, 'profiles', 'AB.json.corrupt'), 'utf8')).toBe(content);
    expect((await again(user, 'AB')).session.profileId).toBe('AB');
  });

  test('a bad value is named and ignored, and the others hold', async () => {
    const files = { 'profiles/AB.json': profileOf({ 'OPTN.SCREENCASE': 'LOUD', '.SET.INTERVAL': '2' }) };
    const user = await start({ files, profile: 'AB' });
    expect(user.said()).toMatch(/OPTN\.SCREENCASE is ignored: .*not "LOUD"/);
    expect(user.station.intervalMs).toBe(2000);
  });

  test('a folder that cannot be written is named, and the session keeps its settings', async () => {
    const user = await start();
    writeFileSync(join(user.siteFolder, 'profiles'), '');
    await user.run('.SET INTERVAL=2');
    await user.confirm('IPRF SAVE');
    expect(user.said()).toContain('installation.json was not written');
    expect([user.session.profileId, user.station.intervalMs]).toEqual(['/C', 2000]);
  });

  test('a session that saves nothing writes nothing', async () => {
    const user = await start({ profile: 'AB' });
    await user.run('PPRF LIST');
    expect(existsSync(join(user.home, 'profiles'))).toBe(false);
  });
});
