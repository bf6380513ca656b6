import { expect, test } from 'vitest';
import { logOn } from '../../support/user.ts';

test('WHY and an exception show what a small pool does to its volume, and history shows the cure', async () => {
  const user = await logOn({ scenario: 'small-buffer-pool' });
  expect(await user.run('WHY', 'EXSY')).toMatch(/BP1 is too small[\s\S]*VUTL.*DBV001/);
  await user.run('DCMD -ALTER BPOOL(BP1) VPSIZE(6000)');
  await user.site.advance('3m');
  expect(await user.run('WHY', 'HBPS BP1')).not.toContain('too small');
  const hits = user.rows('HBPS').map(({ hitPercent }) => hitPercent);
  expect(hits[0] - hits.at(-1)).toBeGreaterThan(10);
});
