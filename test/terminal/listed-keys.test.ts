import { expect, onTestFinished, test } from 'vitest';
import { newFile } from '../sources/recording/support.ts';
import { startSite } from '../support/site.ts';
import { logOn } from '../support/user.ts';

async function listsOf(user, screen) {
  const texts = [];
  for (const entry of ['/HELP', '/KEYS']) {
    await user.enter(screen);
    await user.enter(entry);
    texts.push(user.text());
  }
  return texts;
}

test('on a live source, help lists no replay keys, and the keys for history only for workspaces', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page' });
  const [help, keys] = await listsOf(user, 'L');
  expect(help).toMatch(/PF3 +Back/);
  expect(help).not.toMatch(/Replay:|Workspace:/);
  expect(keys).not.toContain('Replay:');
  expect(keys).toMatch(/PF5 +Workspace: earlier/);
  expect((await listsOf(user, 'KOBLOCKS'))[0]).toMatch(/PF6 +Workspace: later/);
});

test('on a recording, help lists the replay keys', async () => {
  const file = newFile();
  const live = await startSite({ scenario: 'two-jobs-one-page', record: file });
  await live.advance('10s');
  await live.close();
  const site = await startSite({ replay: file });
  onTestFinished(site.close);
  for (const text of await listsOf(await logOn({ site }), 'L')) expect(text).toMatch(/PF9 +Replay: play or pause/);
});
