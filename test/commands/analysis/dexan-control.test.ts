import { describe, expect, test } from 'vitest';
import { Unavailable } from '../../../src/base/errors.ts';
import { runInterfaceCommand } from '../../../src/model/common/access.ts';
import { STATES } from '../../../src/model/ims/execution-states.ts';
import { logOn } from '../../support/user.ts';
import { byState, onStage, PAY, typeOver } from './stage.ts';

const samples = (site) => site.rows('dexanStatus').map((row) => [row.shortSamples, row.longSamples])[0];

describe('attaching, starting and stopping', () => {
  test('the collector samples from the start, twice a second', async () => {
    const { site, user } = await onStage();
    await site.advance('21s');
    expect(await user.run('IDEG')).toBe(' IDEG >> Elapsed time= 21 SEC, #samples(short)=42, #samples(long)=42 <<');
    await user.wait('286s');
    expect(user.text()).toContain('>> Elapsed time= 5:07 MN, #samples(short)=14, #samples(long)=614 <<');
  });

  test('a whole life in command mode', async () => {
    const { site, user } = await onStage();
    await site.advance('948s');
    expect(await user.run('IDEG', 'END')).toBe(
      ' IDEG >> Elapsed time=15:48 MN, #samples(short)=96, #samples(long)=1896 <<\n>end >> Collector now dormant <<',
    );
    expect(await user.run('IDEG', 'DTCH')).toBe(' IDEG >> Collector not active <<\n>dtch >> Collector Detached <<');
    expect(await user.run('IDEG')).toBe(' IDEG >> OI200: Use "-" in column 1 to attach the DEXAN collector <<');
    expect(await user.run('IDEG', 'BEGN')).toContain('Collector not attached');
    expect(await user.run('-IDEG')).toBe(' IDEG >> OI207: DEXAN collector is being attached <<');
    await user.wait('5s');
    expect(user.text()).toBe(' IDEG >> Collector not active <<');
    expect(await user.run('IDEG', 'PDEX')).toContain('pdex >> Collector not active: BEGN starts it <<');
    expect(await user.run('IDEG', 'BEGN')).toBe(' IDEG >> Collector not active <<\n>begn >> Collector now active <<');
    await user.wait('33s');
    expect(user.text()).toBe(
      ' IDEG >> Elapsed time= 33 SEC, #samples(short)=66, #samples(long)=66 <<\n>begn >> Collector now active <<',
    );
  });

  test('the same life on the control panel, by typing over the comment marks', async () => {
    const { user } = await onStage();
    await user.enter('B');
    expect(user.text()).toMatch(/A +EXECUTING[\s\S]*B +COMPETING[\s\S]*C +CONTROL[\s\S]*D +OPTIONS/);
    await user.enter('C');
    expect(await typeOver(user, '>end', ' ')).toContain('>end >> Collector now dormant <<');
    expect(await typeOver(user, '>dtch', ' ')).toMatch(
      /IDEG >> Collector not active <<[\s\S]*>dtch >> Collector Detached <</,
    );
    await user.press('enter');
    expect(user.text()).toContain(' IDEG >> OI200');
    expect(await typeOver(user, ' IDEG >>', '-')).toContain('\n IDEG >> OI207');
    expect(await typeOver(user, '>begn', ' ')).toContain('>begn >> Collector now active <<');
    await user.wait('21s');
    expect(user.text()).toContain('#samples(short)=42, #samples(long)=42');
    expect(await typeOver(user, '>end', ' ')).toMatch(/^>end >> Collector now dormant <<$/m);
    expect(user.cycle.problems).toEqual([]);
  });

  test('DTCH stops an active collector too', async () => {
    const { site, user } = await onStage();
    await user.run('IDEG', 'DTCH');
    await site.advance('10s');
    expect(site.rows('dexanStatus')[0]).toMatchObject({ phase: 'detached', running: false, longSamples: 0 });
  });

  test('START DEXAN attaches, IDEG=BEGN samples, and STOP ID=DX detaches', async () => {
    const { site } = await logOn({ scenario: { name: 'idle', ims: {} } });
    const phaseAfter = async (line) => {
      await site.act(runInterfaceCommand, { line });
      return (await site.rows('dexanStatus'))[0].phase;
    };
    expect(await phaseAfter('STOP ID=DX')).toBe('detached');
    expect(await phaseAfter('START DEXAN')).toBe('dormant');
    await phaseAfter('STOP ID=DX');
    expect(await phaseAfter('START DEXAN,IDEG=BEGN')).toBe('active');
  });

  test('SUSP freezes the counters and RESM goes on without clearing them', async () => {
    const { site, user } = await onStage();
    await site.advance('195s');
    expect(await user.run('IDEG', 'RESM')).toContain('Collector is not suspended');
    expect(await user.run('IDEG', 'SUSP')).toContain('>susp >> Collector now suspended <<');
    await site.advance('1h');
    const resumed = await user.run('IDEG', 'RESM');
    expect(resumed).toContain('Elapsed time= 3:15 MN, #samples(short)=390, #samples(long)=390');
    expect(resumed).toContain('>resm >> Collector has been resumed <<');
    await site.advance('5s');
    expect(samples(site)).toEqual([400, 400]);
  });

  test('a minor needs IDEG above it', async () => {
    const { user } = await onStage();
    expect(await user.run('BEGN')).toContain('put IDEG on a line above it');
  });

  test('ABCD is quiet until a sample fails, and the collector then recovers', async () => {
    let trouble: unknown;
    const { site, user } = await onStage({
      sample() {
        if (trouble) throw trouble;
      },
    });
    expect(await user.run('IDEG', 'ABCD')).toContain('abcd >> OI206: Collector has not ABENDED <<');
    trouble = new Unavailable('the server is away');
    await user.wait('5s');
    expect(user.text()).toMatch(/#samples\(long\)=0 [\s\S]*OI206/);
    trouble = new Error('chain moved');
    await site.advance('1s');
    trouble = undefined;
    await user.wait('2s');
    expect(user.text()).toMatch(
      /\(long\)=4 [\s\S]*has ABENDED[\s\S]*ABENDS=2, the last at 01\/05\/26 09:00:06[\s\S]*chain moved/,
    );
  });
});

describe('options', () => {
  test.each([
    ['BMPX', ' bmpx >> BMP activity is being recorded by DEXAN <<'],
    ['BMPX?', ' bmpx? >> BMP activity is being recorded by DEXAN <<'],
    ['NMSX', ' nmsx >> Non-message driven BMP activity is being ignored by DEXAN <<'],
    ['NMSX?', ' nmsx? >> Non-message driven BMP activity is being ignored by DEXAN <<'],
    ['CLRL?', ' clrl? >> long-interval counters will be reset every 30 minutes <<'],
    ['CLRS?', ' clrs? >> short-interval counters will be reset every 5 minutes <<'],
    ['DBSW', ' dbsw >> I/O Analysis will be done by individual database <<'],
    ['DBSW?', ' dbsw? >> I/O Analysis will be done by individual database <<'],
    ['DOPT', ' dopt >> Only "Competing" transactions will be analyzed <<'],
    ['DOPT?', ' dopt? >> Only "Competing" transactions will be analyzed <<'],
    ['STIM', ' stim >> Sample Time Interval= .5 Seconds <<'],
    ['MTHR', ' mthr >> .0 is MDEX display threshold <<'],
    ['SCAL', ' scal >> 1 is MDEX display scale value <<'],
    ['THRS', ' thrs >> 0 is PDEX wait percent threshold <<'],
    ['mthr 3', ' mthr 3 >> .3 is MDEX display threshold <<'],
    ['MTHR 9999', ' mthr 9999 >> 999.9 is MDEX display threshold <<'],
    ['SCAL 10', ' scal 10 >> 10 is MDEX display scale value <<'],
    ['THRS05', ' thrs05 >> 5 is PDEX wait percent threshold <<'],
    ['DOPT EXEC', '>dopt EXEC >> Only Executing Transactions Will Be Analyzed <<'],
    ['DOPT COMP', '>dopt COMP >> Only "Competing" transactions will be analyzed <<'],
    ['DOPT TOTAL', '>dopt TOTAL >> All transactions will be analyzed <<'],
    ['DOPT ALL', '>dopt ALL >> All transactions will be analyzed <<'],
  ])('%s answers and leaves the counters alone', async (typed, shown) => {
    const { site, user } = await onStage();
    await site.advance('16s');
    expect((await user.run('IDEG', typed)).split('\n')[1]).toBe(shown);
    expect(samples(site)).toEqual([32, 32]);
  });

  test.each([
    ['bmpxon', '>bmpxon >> BMP activity is being ignored by DEXAN <<'],
    ['bmpxof', '>bmpxof >> BMP activity is being recorded by DEXAN <<'],
    ['BMPXOFF', '>bmpxOFF >> BMP activity is being recorded by DEXAN <<'],
    ['NMSXON', '>nmsxON >> Non-message driven BMP activity is being ignored by DEXAN <<'],
    ['NMSXOF', '>nmsxOF >> Non-message driven BMP activity is being recorded by DEXAN <<'],
    ['CLRL 30', '>clrl 30 >> long-interval counters will be reset every 30 minutes <<'],
    ['CLRL480', '>clrl480 >> long-interval counters will be reset every 480 minutes <<'],
    ['CLRL', '>clrl >> both Short and Long term counters have been reset <<'],
    ['CLRS 5', '>clrs 5 >> short-interval counters will be reset every 5 minutes <<'],
    ['CLRS05', '>clrs05 >> short-interval counters will be reset every 5 minutes <<'],
    ['CLRS', '>clrs >> both short and long counters have been reset <<'],
    ['STIM5', '>stim5 >> Sample Time Interval= .5 Seconds <<'],
  ])('%s clears the counters once, and becomes a comment', async (typed, shown) => {
    const { site, user } = await onStage();
    await site.advance('16s');
    expect((await user.run('IDEG', typed)).split('\n')[1]).toBe(shown);
    expect(samples(site)).toEqual([0, 0]);
    await user.wait('6s');
    await user.wait('0s');
    expect(samples(site)).toEqual([12, 12]);
  });

  test.each([
    ['STIM0', 'STIM must be 1 to 99'],
    ['STIM100', 'STIM must be 1 to 99'],
    ['STIM1.5', 'STIM must be 1 to 99'],
    ['CLRL0', 'CLRL must be 1 to 480'],
    ['CLRL481', 'CLRL must be 1 to 480'],
    ['CLRS0', 'CLRS must be 1 to 99'],
    ['CLRS100', 'CLRS must be 1 to 99'],
    ['CLRS30', 'must be longer than the short-term'],
    ['CLRL5', 'must be longer than the short-term'],
    ['MTHR 10000', 'MTHR must be 0 to 9999'],
    ['SCAL 0', 'SCAL must be 1 to 100'],
    ['SCAL 101', 'SCAL must be 1 to 100'],
    ['THRS100', 'THRS must be 0 to 99'],
    ['THRS -1', 'THRS must be 0 to 99'],
    ['DOPT SOME', 'DOPT must be EXEC, COMP, TOTAL or ALL'],
    ['BMPXYES', 'BMPX must be ON or OFF'],
    ['DBSWOFF', 'cannot be changed while the collector is active'],
    ['PDEX31', 'must be 1 to 30'],
  ])('%s is refused and changes nothing', async (typed, reason) => {
    const { site, user } = await onStage();
    await site.advance('16s');
    const settings = () => user.run('IDEG', 'BMPX', 'DBSW', 'STIM', 'CLRL?', 'CLRS?', 'DOPT', 'MTHR', 'SCAL', 'THRS');
    const before = await settings();
    await user.run('IDEG', typed);
    expect(user.cycle.problems.join()).toContain(reason);
    expect(await settings()).toBe(before);
  });

  test('the engine checks a range itself', async () => {
    const { site } = await onStage();
    const { outcomes } = await site.engine.execute([{ act: 'dexan.set', args: { sampleTenths: 0 } }], { level: 3 });
    expect(outcomes[0].refused).toContain('1 to 99');
  });

  test('DBSW is changed between END and BEGN', async () => {
    const { site, user } = await onStage();
    site.present = [[PAY, STATES.databaseIo, 1, 'DI21PART']];
    expect((await user.run('IDEG', 'END', 'DBSWON', 'DBSWOF', 'IDEG', 'BEGN')).split('\n').slice(1)).toEqual([
      '>end >> Collector now dormant <<',
      '>dbswON >> I/O Analysis will be done by individual database <<',
      '>dbswOF >> I/O Analysis will not be done by individual database <<',
      ' IDEG >> Collector not active <<',
      '>begn >> Collector now active <<',
    ]);
    await site.advance('5s');
    expect(await user.run('IDEG', 'PDEX')).not.toContain('DI21PART');
    expect(byState(user, 'PDEX')['Database I/O Waits']).toBe(100);
  });

  test('STIM15 samples every second and a half', async () => {
    const { site, user } = await onStage();
    expect(await user.run('IDEG', 'STIM15')).toContain('Sample Time Interval= 1.5 Seconds');
    await site.advance('30s');
    expect(samples(site)).toEqual([20, 20]);
  });

  test('the short term expires alone, and the long term takes it along', async () => {
    const { site, user } = await onStage();
    await user.run('IDEG', 'CLRS2', 'CLRL3');
    await site.advance('2m');
    expect(samples(site)).toEqual([240, 240]);
    await site.advance('1m');
    expect(samples(site)).toEqual([120, 360]);
    await site.advance('10s');
    expect(samples(site)).toEqual([20, 20]);
    expect(site.rows('dexanStatus')[0].recentSamples).toBe(80);
  });

  test.each([
    ['BMPXON', 'NMSXON', 1],
    ['BMPXON', 'NMSXOFF', 1],
    ['BMPXOFF', 'NMSXON', 11],
    ['BMPXOFF', 'NMSXOFF', 111],
  ])('%s with %s', async (bmpx, nmsx, count) => {
    const { site, user } = await onStage();
    site.present = [
      [PAY, STATES.cpuInIms, 1],
      [{ transaction: 'POST', regionType: 'BMP', messageDriven: true }, STATES.cpuInIms, 10],
      [{ transaction: 'NIGHT', regionType: 'BMP', messageDriven: false }, STATES.cpuInIms, 100],
    ];
    await user.run('IDEG', bmpx, nmsx, 'MDEX');
    await user.wait('5s');
    expect(byState(user, 'MDEX')['Using CPU in IMS']).toBe(count);
  });

  test('the options panel takes a value typed after an option', async () => {
    const { site, user } = await onStage({ rows: 43 });
    await user.enter('B.D');
    expect(user.text()).toMatch(/Group #1 \(Name=CLASS 1\) +Class=1[\s\S]*Group #10 .*Class=10/);
    expect(await typeOver(user, 'bmpx', 'bmpxON')).toContain('>bmpxON >> BMP activity is being ignored by DEXAN <<');
    expect(await typeOver(user, '>bmpxON', ' bmpxOF')).toMatch(
      /^>bmpxOF >> BMP activity is being recorded by DEXAN <<$/m,
    );
    await typeOver(user, 'clrl?', 'clrl120');
    expect(site.rows('dexanOptions')[0]).toMatchObject({ excludeBmps: false, longMinutes: 120 });
  });
});

describe('several users', () => {
  test('a viewer can look and choose a display, and can change nothing that others see', async () => {
    const { site, user } = await onStage();
    const viewer = await logOn({ site, caller: { user: 'viewer', level: 0 } });
    await site.advance('5s');
    await viewer.enter('B.A');
    expect(viewer.cycle.problems).toEqual([]);
    expect(await user.run('IDEG', 'DOPT')).toContain('"Competing"');
    for (const line of [
      'END',
      'CLRL',
      'STIM9',
      'XSETG01',
      'MAXG3',
      'GLBL00',
      'IRTA OFF',
      'ISET 2 4 8',
      'XSSET',
      'RTHR 2s',
    ]) {
      await viewer.run('IDEG', line);
      expect(viewer.cycle.problems.join(), line).toContain('level 1');
    }
    expect(samples(site)).toEqual([10, 10]);
  });

  test('a refused action is not tried again when it would succeed', async () => {
    const { site, user } = await onStage();
    await user.run('IDEG', 'DBSWOFF');
    await (await logOn({ site })).run('IDEG', 'END');
    await user.wait('5s');
    expect(site.rows('dexanOptions')[0].byDatabase).toBe(true);
  });
});
