import { expect, test } from 'vitest';
import { threads } from '../../../src/model/db2/threads.ts';
import { logOn } from '../../support/user.ts';
import { heldPages, LONG_SQL, plans, rowLines, said } from './support.ts';

const headingsOf = (user) => user.cycle.lines.find(({ regions }) => regions?.some(({ sort }) => sort)).regions;
const sortedHeading = (user) => {
  const rule = user.text().match(/^.*-[v^].*$/m)[0];
  const at = rule.search(/[v^]/);
  return headingsOf(user).find(({ from, to }) => at >= from && at < to).help.title;
};

test.each([80, 132, 200])(
  'at %i columns, any column sorts in at most 6 keys from the first screen',
  async (columns) => {
    const { site } = await logOn({ ...heldPages(3), columns });
    const reach = async (keys) => {
      const user = await logOn({ site, columns });
      for (const key of keys) await (key.length === 1 ? user.type(key) : user.press(key));
      await user.station.settled();
      return user;
    };
    const toMenu = ['t', 'enter', 'pf10'];
    const asked = await reach(toMenu);
    const headings = headingsOf(asked).map(({ help }) => help.title);
    expect(headings.length).toBeGreaterThan(7);
    for (const heading of headings) {
      const [, letter] = new RegExp(`[> ]([A-Z])  ${heading} `).exec(asked.screen());
      const keys = [...toMenu, letter.toLowerCase()];
      expect(keys.length).toBeLessThanOrEqual(6);
      expect(sortedHeading(await reach(keys))).toBe(heading);
    }
  },
);

test('SORT takes a name, a direction, a neighbour and OFF', async () => {
  const user = await logOn(heldPages(2));
  await user.run('THDA');
  const after = async (entry) => (await user.enter(entry)) ?? plans(user).join(' ');
  expect(await after('sort pl')).toBe('W02 W01 HOLDER');
  expect(await after('sort pl')).toBe('HOLDER W01 W02');
  expect(await after('/SORT -')).toBe('W02 W01 HOLDER');
  expect(await after('/SORT <')).toBe('HOLDER W01 W02');
  expect(await after('SORT lockWait ASC')).toBe('W02 W01 HOLDER');
  expect(sortedHeading(user)).toBe(threads.fields.lockWait.heading);
  expect(await after('SORT OFF')).toBe('HOLDER W01 W02');
  await user.enter('SORT nope');
  expect(said(user)).toContain('THDA has no column "nope"');
});

test('scrolling sideways reaches every field and the end of long SQL, with the plan in view', async () => {
  const user = await logOn(heldPages(1));
  await user.run('THDA');
  for (const side of ['RIGHT', 'LEFT']) {
    const seen = new Set();
    let text = '';
    while (!said(user).includes(`no more columns to the ${side.toLowerCase()}`)) {
      expect(plans(user)).toEqual(['HOLDER', 'W01']);
      for (const { help } of headingsOf(user)) seen.add(help.text);
      text += user.screen();
      await user.enter(side);
    }
    expect(Object.values(threads.fields).filter(({ help }) => !seen.has(help))).toEqual([]);
    expect(text).toContain('UPDATE ACCOUNTS SET');
    if (side === 'RIGHT') expect(text).toContain('LAST = 1');
  }
  expect(user.screen()).not.toContain('Columns');
});

test('COLUMNS lists the names that FILTER and SORT take', async () => {
  const user = await logOn(heldPages(1));
  await user.run('XLOK');
  await user.enter('columns');
  expect(user.screen()).toMatch(/Lvl +level /);
  await user.press('pf3');
  expect(plans(user)).toEqual(['HOLDER', 'W01']);
});

test.each([80, 100, 132, 200])(
  "at %i columns, a lock's page is whole, and SQL has the rest of the line",
  async (columns) => {
    const user = await logOn({ ...heldPages(2, 'LONGESTD.LONGESTS'), columns });
    await user.run('XLOK');
    for (const line of rowLines(user.cycle)) expect(line).toMatch(/DB=LONGESTD PS=LONGESTS PG=0000000[12]/);
    await user.site.advance('5m');
    await user.run('LREF');
    expect(rowLines(user.cycle).filter((line) => /PG=0000000[12]/.test(line))).toHaveLength(2);
    await user.run('THDA');
    if (columns < 200) await user.enter('SORT sql');
    const [line] = rowLines(user.cycle);
    const shown = line.slice(line.indexOf('UPDATE'), -1);
    expect([line.length, LONG_SQL.startsWith(shown)]).toEqual([columns - 1, true]);
  },
);

test('the owner of several locks is shown once, and JSON has it for each lock', async () => {
  const user = await logOn(heldPages(3));
  await user.run('XLOK');
  expect(plans(user)).toEqual(['HOLDER', 'W01', 'W02', 'W03']);
  expect(rowLines(user.cycle).map((line) => /PG=0+(.*)/.exec(line)[1])).toEqual(['1 +2', '1', '2', '3']);
  expect(user.rows('XLOK').map(({ stat }) => stat)).toEqual(['OWN', 'WAIT', 'OWN', 'WAIT', 'OWN', 'WAIT']);
});

test("a blocker's SQL stays below it in a sorted tree", async () => {
  const user = await logOn(heldPages(2));
  await user.run('LTRE', 'SORT branch');
  expect(user.text()).toMatch(/\+ W02.*\n.*Waits in.*\n\+ W01.*\n.*Waits in.*\n\+ HOLDER.*\n\+ +Last SQL: UPDATE/);
});
