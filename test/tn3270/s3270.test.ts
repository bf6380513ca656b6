import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { certificateFor } from '../app/certificate.ts';
import { eventually } from '../app/shared-site.ts';
import { hasS3270, S3270 } from './s3270.ts';
import { serve } from './site.ts';

const lineWith = (screen, text) => screen.split('\n').find((line) => line.includes(text));

async function inCommandMode(site, options, ...lines) {
  const emulator = await site.s3270(options);
  await emulator.act('Clear()');
  for (const [index, line] of lines.entries()) {
    await emulator.act(`MoveCursor(${index + 1},0)`);
    await emulator.type(line);
  }
  await emulator.act('Enter()');
  return emulator;
}

describe.skipIf(!hasS3270)('s3270', () => {
  test.each([
    ['3279-2', 24, 80],
    ['3278-3', 32, 80],
    ['3279-4', 43, 80],
    ['3278-5', 27, 132],
    ['3279-2 -oversize 160x62', 62, 160],
  ])('model %s has its whole screen, with either negotiation', async (model, rows, columns) => {
    const site = await serve();
    for (const [prefix, state] of [
      ['', 'connected-tn3270e'],
      ['N:', 'connected-3270'],
    ]) {
      const emulator = await site.s3270({ args: ['-model', ...model.split(' ')], prefix });
      const screen = await emulator.enter('L');
      expect(await emulator.act('Query(ConnectionState)')).toEqual([state]);
      expect(emulator.status.slice(6, 8).map(Number)).toEqual([rows, columns]);
      expect(screen).toMatch(/WAIT +WAITER/);
      expect(lineWith(screen, '=====')).toHaveLength(columns - 1);
      expect((await emulator.enter('NOSUCH')).split('\n').at(-1)).not.toBe('');
    }
  });

  test('TLS, with a certificate that the emulator checks', async () => {
    const certificate = certificateFor('localhost');
    const site = await serve(certificate);
    const emulator = await site.s3270({ args: ['-cafile', certificate.tlsCert, '-accepthostname', 'localhost'] });
    expect(site.address).toMatch(/^L:127/);
    expect(await emulator.enter('L')).toContain('WAITER');
    expect((await emulator.act('Query(Tls)'))[0]).toBe('secure host-verified');
  });

  test('the password is not displayed, and may be a token in capitals', async () => {
    const site = await serve();
    const emulator = new S3270();
    await emulator.act(`Connect(${site.address})`, 'Wait(30,InputField)', 'String(ANN)', 'Tab()');
    await emulator.type(site.token(0, 'ann').toUpperCase());
    expect(await emulator.screen()).not.toContain('IL1');
    expect(await emulator.press('Enter()')).toContain('DB2 MAIN MENU');
  });

  test('typing over a command, and .D over a command that begins the same', async () => {
    const emulator = await inCommandMode(await serve(), {}, ' THDA', ' .VTM');
    await emulator.pointAt('THDA');
    await emulator.type('XLOK');
    const screen = await emulator.press('Enter()');
    expect(screen).toMatch(/XLOK.*WAIT +WAITER.*\.VTM/s);
    expect(screen).not.toContain('THDA');
    await emulator.pointAt('.VTM');
    await emulator.type('.D');
    expect(await emulator.press('Enter()')).not.toMatch(/\.VTM|\.DTM/);
  });

  test('the INFO-line takes a long entry, Delete, Insert and Erase EOF', async () => {
    const emulator = await (await serve({ scenario: 'bank' })).s3270();
    await emulator.act('String(XL)', 'Home()', 'Delete()');
    expect(await emulator.press('Enter()')).toContain('ZLOCKC');
    await emulator.act('EraseEOF()', 'String(T)');
    expect(await emulator.press('Enter()')).toMatch(/Planname/);
    await emulator.act('PF(4)', 'String(.)', 'Home()', 'Insert()', 'String(L)');
    expect(await emulator.press('Enter()')).toContain('ZLOCKC');
    expect(await emulator.enter('/FIND a text that is nowhere')).toMatch(/a text that is nowhere\W/i);
    const screen = await emulator.screen();
    await emulator.act(`MoveCursor(0,${screen.indexOf('DB2A')})`, 'String(IMS1)');
    expect(await emulator.press('Enter()')).toMatch(/^.* IMS1 /);
  });

  test('a form has a field for each value, and its labels are protected', async () => {
    const emulator = await inCommandMode(await serve(), {}, ' .SET');
    await emulator.pointAt('FGOLIMIT');
    await emulator.act('Tab()', 'EraseEOF()', 'String(7)', 'Tab()', 'String(ON)');
    expect(await emulator.press('Enter()')).toMatch(/FGOLIMIT += 7 +FGOLOOP += ON\b/);
    await emulator.pointAt('FGOLOOP');
    await expect(emulator.type('X')).rejects.toThrow(/locked|error/i);
  });

  test('PF11 zooms on the row under the cursor, PF3 goes back, and PF23 does as PF11', async () => {
    const emulator = await (await serve()).s3270();
    await emulator.enter('L');
    await emulator.pointAt('WAITER');
    expect(await emulator.press('PF(11)')).toContain('Plan=WAITER');
    expect(await emulator.press('PF(3)')).toContain('LOCKING CONFLICTS');
    await emulator.pointAt('HOLDER');
    expect(await emulator.press('PF(23)')).toContain('Plan=HOLDER');
  });

  test('a row takes Enter, an action letter where Tab stops, and / for its menu', async () => {
    const emulator = await (await serve()).s3270();
    await emulator.enter('L');
    await emulator.pointAt('+ WAIT');
    expect(await emulator.press('Enter()')).toContain('Plan=WAITER');
    await emulator.act('PF(3)');
    await emulator.pointAt('OWN');
    await emulator.act('Tab()', 'String(/)');
    expect(await emulator.press('Enter()')).toMatch(/Actions on WAITER.*PF3 closes/s);
    await emulator.type('b');
    expect(await emulator.press('Enter()')).toMatch(/LOCK COUNTS.*Plan=WAITER/s);
  });

  test('a workspace zooms on a row, and its controls and menus take Enter', async () => {
    const emulator = await (await serve()).s3270();
    await emulator.enter('KDPSTART');
    await emulator.pointAt('WAITER');
    expect(await emulator.press('Enter()')).toMatch(/Plan=WAITER|WAITER.*WAIT-LOCK/s);
    expect(await emulator.press('PF(3)')).toContain('Lock conflicts');
    await emulator.pointAt('[x]', 1);
    expect(await emulator.press('Enter()')).not.toContain('Blocker / Waiter');
    await emulator.pointAt('Navigate');
    expect(await emulator.press('Enter()')).toContain('PF3 closes');
    expect(await emulator.press('PF(3)')).not.toContain('PF3 closes');
  });

  test.each(['N:', ''])(
    '/PWD hides a long password, raises the level, and PA1 or Attn resets it: %j',
    async (prefix) => {
      const password = 'LONGERTHANTHEUNDERSCORES';
      const site = await serve({ security: `PASSWORD=${password},LEVEL=3\nUPDATE=YES` });
      const emulator = await site.s3270({ prefix });
      for (const reset of ['PA(1)', 'Attn()']) {
        expect(await emulator.enter('/PWD')).toContain('<=== Password');
        await emulator.type(password);
        expect(await emulator.screen()).not.toMatch(/LONGER|SCORES/);
        expect(await emulator.press('Enter()')).toMatch(/PWD3.*Your level is 3/s);
        await emulator.act(reset);
        await eventually(async () => expect(await emulator.screen()).toContain('Password level reset'));
      }
      expect(site.auditText()).not.toContain(password);
    },
  );

  test('every attention key is answered', async () => {
    const emulator = await (await serve()).s3270({ args: ['-model', '3279-4'], prefix: 'N:' });
    const keys = Array.from({ length: 24 }, (_, index) => `PF(${index + 1})`);
    for (const key of [...keys, 'PA(1)', 'PA(2)', 'PA(3)', 'SysReq()', 'Clear()', 'Enter()']) {
      expect(await emulator.press(key, 'Wait(30,Unlock)'), key).toMatch(/^ _{15} /);
      expect(emulator.status[6], key).toBe('43');
    }
  });

  test.each(['bracket', 'cp037', 'cp1047'])('code page %s shows and takes all of ASCII', async (page) => {
    const site = await serve();
    const text = '>[a]{b}^|!~\\`@#$%*_+=;:<>?/,.¬¢é';
    const emulator = await site.s3270({ args: ['-codepage', page] });
    await emulator.act('Clear()', 'MoveCursor(1,0)');
    for (const char of text) await emulator.act(`Key(U+${char.codePointAt(0).toString(16).padStart(4, '0')})`);
    expect(await emulator.press('Enter()')).toContain(text);
    await emulator.enter('/SAVE SIGNS');
    expect(readFileSync(join(site.folders.user, 'users/op1/screens/SIGNS'), 'utf8')).toContain(text);
  });

  test('colour where the emulator has it, and else intensity and highlighting', async () => {
    const site = await serve();
    const errorRow = async (args, prefix) => {
      const emulator = await site.s3270({ args, prefix });
      await emulator.enter('NOSUCH');
      return (await emulator.act('ReadBuffer(Ascii)')).slice(-3).join(' ');
    };
    expect(await errorRow(['-model', '3279-2'])).toContain('42=f2');
    const mono = await errorRow(['-model', '3278-2']);
    expect(mono).toMatch(/SF\(c0=c8\).*41=f2/s);
    expect(mono).not.toContain('42=');
    const basic = await errorRow(['-model', '3278-2'], 'S:N:');
    expect(basic).toContain('SF(c0=c8)');
    expect(basic).not.toContain('SA(');
  });

  test('the screen updates while the INFO-line is typed on, and holds at its first column', async () => {
    const emulator = await inCommandMode(await serve({ speed: 1 }), {}, ' .SET INTERVAL=0.5', ' THDA');
    const clock = async () => /\d+:\d\d:\d\d/.exec(await emulator.screen())[0];
    const update = async () => {
      const [time, row] = [await clock(), lineWith(await emulator.screen(), 'HOLDER')];
      await eventually(async () => expect(await clock()).not.toBe(time));
      await eventually(async () => expect(lineWith(await emulator.screen(), 'HOLDER')).not.toBe(row));
    };
    await emulator.act('MoveCursor(0,0)');
    await eventually(async () => expect(await emulator.screen()).toContain('Hold Mode'));
    await emulator.act('MoveCursor(0,1)', 'String(ZLO)');
    await update();
    await emulator.type('CKC');
    await update();
    expect(await emulator.press('Enter()')).toContain('LOCKING CONFLICTS');
  });

  test('a drill from the logon screen is cured, debriefed, and leads to the monitor', async () => {
    const site = await serve();
    const emulator = await site.s3270({ key: 'PF(5)' });
    await emulator.act('String(blocked-reorg)', 'Tab()', 'String(1)');
    expect(await emulator.press('Enter()')).toMatch(/DRILL.*TICKET/s);
    await emulator.enter('DCMD TERM UTILITY(REORGJNL)');
    await eventually(async () => {
      await emulator.enter('/SIM STEP 20s');
      expect(await emulator.screen()).toContain('CURED');
    });
    expect(await emulator.enter('/STOP')).toMatch(/Cured in.*Harmful actions: none/s);
    await eventually(async () => expect(await emulator.press('Enter()')).toContain('DB2 MAIN MENU'));
    expect(site.records('command')).toMatchObject([{ user: 'op1', text: 'Drill blocked-reorg, seed 1' }]);
  }, 180_000);
});
