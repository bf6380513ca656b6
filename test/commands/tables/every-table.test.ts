import { describe, expect, onTestFinished, test } from 'vitest';
import { textOf } from '../../../src/classic/display/styled.ts';
import { isOffered } from '../../../src/classic/language/registry.ts';
import { tableOn } from '../../../src/commands/kit/table/view.ts';
import { pileUp, useServer } from '../../sources/postgres/server.ts';
import { newFile } from '../../sources/recording/support.ts';
import { openSite, startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';

/** Every command that reads a table and changes nothing, below its major if it needs one. */
function programsOf({ registry, system, connection }) {
  return registry.commands
    .filter(
      (command) =>
        (command.reads?.length || (command.kind === 'immediate' && ['XSUM', 'KEYS'].includes(command.name))) &&
        !command.acts &&
        command.kind !== 'info-line',
    )
    .filter((command) => isOffered(command, connection.description))
    .flatMap((command) => {
      const major = command.majors && registry.find(command.majors[0], system.kind);
      if (registry.find(command.name, system.kind, major) !== command) return [];
      return [[major, command].flatMap((each) => (each ? ` ${each.name}` : []))];
    });
}

/** The lines of a cycle's first table, and the texts of its rows by column. */
function firstTable({ lines }) {
  const table = [...lines.filter((line) => line.table), ...lines].map(tableOn).find(Boolean);
  const own = lines.filter((line) => table && tableOn(line) === table);
  const rows = own.filter(({ heading, regions }) => !heading && regions);
  const textsOf = (index) =>
    rows.map((line) => textOf(line).slice(line.regions[index].from, line.regions[index].to).trim());
  return { table, own, rows, textsOf };
}

/** Filters, sorts and scrolls the table of every command. `isSteady` is set where the clock stands still. */
async function faultsOn(site, isSteady = true) {
  const faults = [];
  const tried = new Set();
  for (const { id } of site.engine.describe().systems) {
    const { session } = await logOn({ site, system: id });
    for (const lines of programsOf(session)) {
      const name = lines.join('').trim();
      if (tried.has(name)) continue;
      session.navigation.replace({ name: 'TEST', header: {}, lines });
      let cycle = await session.cycle({ key: 'update' });
      const whole = firstTable(cycle);
      const isOwnForm = whole.table?.arrangement.gap === 0;
      if (!whole.table || (!isOwnForm && whole.rows.length === 0)) continue;
      const { reports } = cycle;
      tried.add(name);
      const check = (holds, what) => holds || faults.push(`${id} ${name}: ${what}`);
      const enter = async (infoLine) => {
        cycle = await session.cycle({ key: 'enter', infoLine, seen: cycle });
        const errors = [...cycle.problems, ...cycle.messages.flatMap(({ text, isError }) => (isError ? text : []))];
        check(errors.length === 0 || infoLine.includes('nosuch'), `${infoLine}: ${errors}`);
        check(
          cycle.lines.every((line) => !tableOn(line) || textOf(line).trimEnd().length <= 80),
          `${infoLine} is too wide`,
        );
        return firstTable(cycle);
      };

      await enter('FILTER nosuchcolumn=1');
      check(/has no column "nosuchcolumn"/.test(cycle.messages[0]?.text), 'a wrong column is not refused');
      const wasEmpty = whole.own.some(({ allClear }) => allClear);
      const none = await enter('FILTER zzqqzz');
      check(
        (isOwnForm || none.rows.length === 0) && (wasEmpty || !none.own.some(({ allClear }) => allClear)),
        'no match reads as an all-clear',
      );
      check(/FILTER zzqqzz: 0 of \d/.test(none.own.map(textOf).join()), 'the filter is not shown');

      if (isOwnForm) {
        const at = cycle.reports.findIndex(({ summary }) => summary?.filter === 'zzqqzz');
        const reported = () => cycle.reports[at];
        if (!reported().summary.rowsBeforeFilter || !isSteady) continue;
        check(reported().rows.length < reports[at].rows.length, 'JSON is not filtered');
        const values = Object.entries(reports[at].rows[0]);
        const [id, value] =
          values.find(([, each]) => typeof each === 'string') ?? values.find(([, each]) => Number.isInteger(each));
        await enter(`FILTER ${id}="${value}"`);
        check(
          reported().rows.some((row) => row[id] === value),
          `${id}="${value}" finds no row`,
        );
        continue;
      }

      for (const [index, { column }] of whole.table.arrangement.cells.entries()) {
        const text = whole.textsOf(index).at(-1);
        if (!isSteady || !/^[^~"`*]+$/.test(text) || /\+\d+$/.test(text)) continue;
        check((await enter(`FILTER "${text}"`)).rows.length > 0, `"${text}" finds no row`);
        const found = await enter(`FILTER ${column.id}="${text}"`);
        check(found.rows.length > 0, `${column.id}="${text}" finds no row`);
        if (column.field.type === 'text')
          check(
            found.textsOf(index).every((each) => each.toUpperCase() === text.toUpperCase()),
            `${column.id}="${text}" finds others`,
          );
      }
      await enter('FILTER OFF');

      for (const [index, { column }] of whole.table.arrangement.cells.entries()) {
        if (column.field.type !== 'count') continue;
        const sorted = await enter(`SORT ${column.id} ASC`);
        const figures = sorted
          .textsOf(index)
          .filter((text) => /^\d+$/.test(text))
          .map(Number);
        // Response times are sorted within each part of their table.
        const hasParts = sorted.own.some(({ heading, regions }) => !heading && !regions);
        check(
          hasParts || figures.every((figure, at) => at === 0 || figure >= figures[at - 1]),
          `${column.id} is not sorted`,
        );
      }
      await enter('SORT OFF');

      const unseen = new Set(whole.table.columns.map(({ id }) => id));
      for (let { table } = firstTable(cycle); table; { table } = table.arrangement.right ? await enter('RIGHT') : {}) {
        for (const { column } of table.arrangement.cells) unseen.delete(column.id);
        check(
          table.arrangement.cells.some(({ column }) => column.isKey),
          'no column stays in view',
        );
      }
      check(unseen.size === 0, `${[...unseen]} cannot be reached`);
    }
  }
  return { faults, tried: [...tried] };
}

test('the table of every command can be filtered, sorted and scrolled', async () => {
  const { faults, tried } = await faultsOn(await openSite({ at: '130s' }));
  expect(faults).toEqual([]);
  expect(tried).toEqual(expect.arrayContaining(['THDA', 'HATH ACT', 'IRSP', 'RGNA', 'LOKM', 'XSUM']));
  expect(tried.length).toBeGreaterThan(50);
}, 240_000);

test('and so can those of a recording', async () => {
  const file = newFile();
  await (await startSite({ scenario: 'two-jobs-one-page', record: file, at: '20s' })).close();
  const { faults, tried } = await faultsOn(await openSite({ replay: file }));
  expect(faults).toEqual([]);
  expect(tried).toEqual(expect.arrayContaining(['THDA', 'XLOK', 'LTRE']));
}, 240_000);

describe('on PostgreSQL', () => {
  const context = useServer();
  test('and so can those of a live server', async () => {
    await pileUp(context.server);
    const site = await startSite({ postgres: context.server.url() });
    onTestFinished(site.close);
    const { faults, tried } = await faultsOn(site, false);
    expect(faults).toEqual([]);
    expect(tried).toEqual(expect.arrayContaining(['THDA', 'XLOK', 'LTRE']));
  }, 240_000);
});
