import { expect, test } from 'vitest';
import { logOn } from '../../support/user.ts';

/** Twenty disks. The first does exactly four I/Os a second, and the one region is on a processor a tenth of the time. */
const scenario = {
  volumes: Array.from({ length: 20 }, (_, index) => ({
    name: `VOL${String(index + 1).padStart(3, '0')}`,
    serviceTime: '1ms',
  })),
  ims: {
    regions: [{}],
    transactions: [
      { code: 'A', at: '100ms', every: '250ms', steps: [{ cpu: '25ms' }, { fileIo: { volume: 'VOL001' } }] },
    ],
  },
};
const logOnToDisks = (options) => logOn({ scenario, at: '10s', ...options });
const lineWith = (text, start) => text.split('\n').find((line) => line.slice(1).startsWith(start));
const disksIn = (text) => text.match(/VOL\d+/g)?.map((name) => Number(name.slice(3))) ?? [];
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

test('a major shows eight items and a plus, and a minor puts a value under each', async () => {
  const text = await (await logOnToDisks()).run('DISK', 'dadr', 'dio');
  const [disks, addresses, ios] = ['DISK', 'dadr', 'dio'].map((name) => lineWith(text, name));
  expect(disks).toMatch(/^ DISK +VOL001 .* VOL008 \+$/);
  expect(disks.length).toBe(80);
  expect(addresses.indexOf('1A7') + 3).toBe(disks.indexOf('VOL008') + 6);
  expect(ios.split(/ +/).slice(2)).toEqual(['40', '0', '0', '0', '0', '0', '0', '0']);
});

test('a wider terminal takes more items to a line', async () => {
  expect(disksIn(await (await logOnToDisks({ columns: 132 })).run('DISK'))).toEqual(range(1, 13));
});

test('# counts, < shows all, a digit skips lines, and a repeated major goes on', async () => {
  const user = await logOnToDisks();
  expect(await user.run('#DISK')).toMatch(/#DISK +20$/m);
  expect(disksIn(await user.run('<DISK'))).toEqual(range(1, 20));
  expect(disksIn(await user.run('1DISK'))).toEqual(range(9, 16));
  expect(await user.run('2DISK')).toMatch(/VOL020$/m);
  expect(disksIn(await user.run('DISK', 'dio', 'DISK', 'DISK'))).toEqual(range(1, 20));
  expect(await user.run('3DISK')).toContain('There are no more');
});

test("a minor applies to the major's last line", async () => {
  const text = await (await logOnToDisks()).run('<DISK', 'dvol');
  expect(disksIn(lineWith(text, 'dvol'))).toEqual(range(17, 20));
});

test('.RC repeats the major and its minors for every line, once however often it runs', async () => {
  const user = await logOnToDisks();
  await user.run('DISK', 'dadr', 'dio', '.RC');
  await user.wait('5s');
  const heads = user
    .text()
    .split('\n')
    .map((line) => line.slice(1, 5).trim());
  expect(heads.filter((head) => /^(DISK|dadr|dio|\.RC)$/.test(head)).join(' ')).toBe(
    `${'DISK dadr dio '.repeat(3)}.RC`,
  );
  expect(user.text()).toMatch(/VOL020\n.dadr +1B0 +1B1 +1B2 +1B3\n/);
  expect(await user.run('.RC')).toContain('follows a major');
});

test('rates show periods first, and then the change between two cycles', async () => {
  const user = await logOnToDisks();
  const first = await user.run('DISK', 'dio.R', 'dio.S', 'dio.M', 'dio.H', 'dio.D', 'RGND', 'cput.R', 'cput.D');
  expect(lineWith(first, 'dio.R')).toMatch(/^ dio\.R( \.{8}){8}$/);
  await user.wait('5s');
  const firstValue = (name) => lineWith(user.text(), name).split(/ +/)[2];
  const values = () => ['dio.R', 'dio.S', 'dio.M', 'dio.H', 'dio.D', 'cput.R', 'cput.D'].map(firstValue);
  expect(values()).toEqual(['4.0', '4.0', '240.0', '14400.0', '20', '10.0%', '500ms']);
  await user.press('enter');
  expect(values()[0]).toBe('4.0');
});

test('what a minor cannot do is refused', async () => {
  const user = await logOnToDisks();
  expect(await user.run('DISK', 'dadr.R')).toContain('takes nothing after its name');
  expect(await user.run('DISK', 'dio.X')).toContain('only .R .S .M .H .D');
  expect(await user.run('jpui')).toContain('is a minor');
});

test('a major takes names and patterns', async () => {
  const user = await logOnToDisks();
  await user.run('DISK vol01? VOL003');
  expect(user.rows('DISK').map(({ volume }) => Number(volume.slice(3)))).toEqual([3, ...range(10, 19)]);
  expect(await user.run('DISK NONE')).toContain('Nothing matches NONE');
});

test('.MIN lists the minors of any major, H.MIN explains them, and .EXM runs them', async () => {
  const user = await logOn({ at: '10s' });
  expect(await user.run('DISK', '.MIN')).toMatch(/DADR +DALC .* DIO +DIOQ/);
  expect(await user.run('RGNA', 'H.MIN')).toMatch(/JPUI +Private area page-ins/);
  expect(await user.run('PLAN', '.MIN')).toContain('OWN');
  expect(await user.run('.MIN')).toContain('needs a major');
  expect((await user.run('DISK', '.EXM', '.RC')).match(/dadr +1A/g)).toHaveLength(2);
});

test('every minor of every IMS major runs on the default site', async () => {
  const user = await logOn({ system: 'IMS1', at: '10s' });
  for (const major of ['RGNA', 'TRXA', 'CLSA', 'PSBA', 'DMBA', 'LTMA', 'POOL', 'DBBP', 'DSNA']) {
    const text = await user.run(major, '.EXM');
    expect(text).not.toContain('>>');
    expect(user.cycle.reports.length).toBeGreaterThan(2);
  }
});
