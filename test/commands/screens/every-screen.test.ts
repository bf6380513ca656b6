import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { textOf } from '../../../src/classic/display/styled.ts';
import { startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';

const SCENARIOS = ['scenarios', 'scenarios/incidents'].flatMap((folder) =>
  readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []),
);

const OF_ATTACHED_DB2 = ['KOIXLOK', 'ZCODB21'];

/** The screens that a user can get to by menus, bars and zooms, or by name in the system's own folder. */
function screensOf({ library, menus, system, connection }) {
  const below = (menu) => menus.optionsOf(menu).flatMap(({ space }) => [space, ...below(space)]);
  const hasDb2 = connection.description.systems.some(({ kind }) => kind === 'db2');
  const own = readdirSync(`screens/${system.kind}`)
    .filter((name) => hasDb2 || !OF_ATTACHED_DB2.includes(name))
    .map((name) => library.find(name));
  const zooms = library.all().filter(({ header }) => header.ZOOM && header.OPENS);
  const all = [...own, ...[menus.withRole('MENU'), ...zooms].flatMap(below)];
  return all.filter(({ header }) => header.OPENS === undefined);
}

/** Panels from each part of the menus, so that a search that finds too few does not pass. */
const REACHED = {
  db2: 'ZSUMM ZEXSY ZWHY ZALLT ZLOCKC ZLTRE ZDASH',
  ims: 'KOIRGNA KOIRGNZ KOITRX KOITRXZ',
};

/** These name their subject, and get it by a zoom from a list. */
const LISTS = { KOIRGN1: 'KOIRGNA', KOITRX1: 'KOITRX' };

test.each(SCENARIOS)('on %s, every screen runs clean and fits 80 columns', async (scenario) => {
  const site = await startSite({ scenario });
  onTestFinished(site.close);
  const faults = [];
  const done = new Set();
  for (const { id, kind } of site.engine.describe().systems) {
    const { session } = await logOn({ site, system: id });
    const screens = screensOf(session);
    const names = screens.map(({ name }) => name);
    expect(REACHED[kind].split(' ').filter((name) => !names.includes(name))).toEqual([]);
    for (const space of screens) {
      const program = space.lines.join('\n');
      if (done.has(program)) continue;
      done.add(program);
      const list = LISTS[space.header.PARENT];
      session.navigation.replace(list ? session.library.find(list) : space);
      let cycle = await session.cycle({ key: 'update' });
      if (list) {
        const row = 1 + cycle.lines.findIndex(({ regions }) => regions?.some(({ zoom }) => zoom));
        const infoLine = `/ACTION ${space.header.KEY}`;
        cycle = await session.cycle({ key: 'enter', infoLine, seen: cycle, cursor: { row, column: 2 } });
        expect(cycle.page.space.name).toBe(space.name);
      }
      const { lines, problems, warnings } = cycle;
      const unread = warnings.filter(({ kind }) => kind !== 'truncated').map(({ text }) => text);
      const tooLong = lines.map((line) => textOf(line).trimEnd()).filter(({ length }) => length > 80);
      faults.push(...[...problems, ...unread, ...tooLong].map((fault) => `${id} ${space.name}: ${fault}`));
    }
  }
  // An idle region has no program to abend.
  expect(faults.filter((fault) => !/KOIRGNP: .* is not running a program now/.test(fault))).toEqual([]);
});

test.each(['DB2A', 'IMS1'])('the main menu of %s fits 24 rows', async (system) => {
  const user = await logOn({ system });
  expect(user.screen()).toContain('QUICK TOUR');
  expect(user.cycle.lines.length).toBeLessThan(24);
});
