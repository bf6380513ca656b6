import { expect, test } from 'vitest';
import { logOn } from '../../support/user.ts';

const conflict = { scenario: 'two-jobs-one-page', at: '10s' };

test('zooming on a waiter leads to the thread that holds the lock, and Back returns', async () => {
  const user = await logOn(conflict);
  await user.enter('L');
  expect(user.rows('XLOK')).toMatchObject([
    { stat: 'OWN', plan: 'HOLDER', type: 'DPAG', level: 'X' },
    { stat: 'WAIT', plan: 'WAITER', type: 'DPAG', level: 'U' },
  ]);
  await user.zoomOn('WAITER');
  expect(user.screen()).toMatch(/THREAD DETAIL[\s\S]*WAITER[\s\S]*WAIT-LOCK/);
  await user.enter('C');
  expect(user.screen()).toMatch(/HOLDER .* X/);
  await user.press('pf3');
  expect(user.screen()).toContain('LOCKING CONFLICTS');
});
