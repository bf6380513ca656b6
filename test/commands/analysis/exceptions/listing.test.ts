import { expect, test } from 'vitest';
import { logOn } from '../../../support/user.ts';

const lock = { update: { object: 'DB.ROWS', page: 1 } };

/** One holder, one waiter from the first second, and 43 more from the tenth. */
const scenario = {
  version: 1,
  db2: {
    irlm: { timeout: '10m' },
    jobs: [
      { plan: 'HOLDER', steps: [lock, { think: '9m' }] },
      { plan: 'FIRST', at: '1s', steps: [lock] },
      { plan: 'LATER', at: '10s', count: 43, steps: [lock] },
    ],
  },
};

test('an exception of 44 threads is one message with the worst figure, and 44 rows of JSON', async () => {
  const user = await logOn({ scenario, at: '121s' });
  await user.enter('E');
  const messages = user.text().match(/^\+ WTRE .*/gm);
  expect(messages).toEqual([expect.stringMatching(/WTRE 44 threads: Lock wait is 120 seconds/)]);
  expect(user.text()).toMatch(/WTRE.*\n.*\(worst\).*\n\+ +FIRST FIRST +LATER LATER.*\n.*and \d+ others/);
  expect(user.rows('EXSY').filter(({ name }) => name === 'WTRE')).toHaveLength(44);
  await user.zoomOn('LATER LATER');
  expect(user.screen()).toMatch(/Plan\w*=LATER/);
});

test('the exception that is furthest beyond its threshold comes first, with its group', async () => {
  const user = await logOn({ scenario, at: '121s' });
  const orderWith = async (wtre, susl) => {
    await user.run(` XACB LIST=WTRE THRESHOLD=${wtre}`, ` XACB LIST=SUSL THRESHOLD=${susl}`);
    return (await user.run('LEXSY')).match(/(?<=^\+ )(WTRE|SUSL)/gm);
  };
  // 120 seconds and 44 threads.
  expect(await orderWith(1, 40)).toEqual(['WTRE', 'SUSL']);
  expect(await orderWith(110, 1)).toEqual(['SUSL', 'WTRE']);
});

test('messages are in the warning colour, which suits dark and light backgrounds', async () => {
  const user = await logOn({ scenario, at: '121s' });
  await user.enter('E');
  const spans = user.cycle.lines.flatMap(({ spans }) => spans).filter(({ text }) => text.includes('*HIGH*'));
  expect(new Set(spans.map(({ style }) => style))).toEqual(new Set(['warning']));
});
