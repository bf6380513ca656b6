import { expect, test } from 'vitest';
import { eventually } from '../app/shared-site.ts';
import { serve } from './site.ts';

const [WRITE, READ_MODIFIED] = [0xf1, 0xf6];

async function watching(...lines) {
  const site = await serve({ speed: 10, at: 2, scenario: { name: 'idle', db2: { jobs: [JOB] } } });
  const terminal = await site.terminal();
  await terminal.run(' .SET INTERVAL=0.5', ...lines);
  return terminal;
}

const JOB = { plan: 'HOLDER', at: '0s', steps: [{ think: '10h' }] };
const rowOf = (terminal) => /^.*HOLDER.*$/m.exec(terminal.screen())[0];

/** Resolves when the server has sent this command so many times. */
function seen(terminal, command, times = 1) {
  return new Promise((resolve) => {
    terminal.onRecord = ([first]) => first === command && --times === 0 && resolve();
  });
}

/** Resolves when an update is on its way, and the terminal has not had it yet. */
function updateInFlight(terminal) {
  return new Promise((resolve) => {
    terminal.onRecord = ([first]) => {
      if (first !== WRITE) return;
      terminal.onRecord = () => {};
      terminal.delayed = [];
      resolve();
    };
  });
}

test('typing in the body delays updates, and runs at Enter', async () => {
  const terminal = await watching(' THDA');
  terminal.pointAt('THDA');
  terminal.type('XLOK');
  await eventually(() => expect(terminal.screen()).toContain('I/O Delay'));
  const row = rowOf(terminal);
  await seen(terminal, READ_MODIFIED, 6);
  expect(rowOf(terminal)).toBe(row);
  expect(await terminal.press('enter')).toMatch(/XLOK.*No /s);
});

test('the cursor in the first column of the INFO-line holds the screen until it leaves', async () => {
  const terminal = await watching(' THDA');
  terminal.moveTo(0, 0);
  await eventually(() => expect(terminal.screen()).toContain('Hold Mode'));
  const screen = terminal.screen();
  await seen(terminal, READ_MODIFIED, 4);
  expect(terminal.screen()).toBe(screen);
  terminal.moveTo(0, 1);
  await eventually(() => expect(screen).not.toContain(rowOf(terminal)));
});

test('what is typed while an update is on its way is kept', async () => {
  const terminal = await watching(' THDA');
  await updateInFlight(terminal);
  terminal.type('ZLOCKC');
  terminal.catchUp();
  await seen(terminal, WRITE, 2);
  expect(await terminal.press('enter')).toContain('LOCKING CONFLICTS');
});

test('a key that crosses an update counts once, and old output is not taken for typing', async () => {
  const terminal = await watching(' THDA');
  await terminal.enter('T.');
  terminal.pointAt('HOLDER');
  await terminal.press('pf11');
  await updateInFlight(terminal);
  terminal.type('/BACK');
  const answered = terminal.send('enter');
  await eventually(() => expect(terminal.delayed).toHaveLength(2));
  terminal.catchUp();
  await answered;
  await seen(terminal, READ_MODIFIED, 2);
  expect(terminal.screen()).toMatch(/^ _{15} .*Planname/s);
});

test('an update that lands on what has just been typed is taken back', async () => {
  const terminal = await watching(' THDA');
  // The read that travels with the update has not been answered yet.
  terminal.delayed = [];
  await eventually(() => {
    if (terminal.delayed.some(([first]) => first === WRITE)) return;
    terminal.catchUp();
    terminal.delayed = [];
    throw new Error('No update is on its way.');
  });
  const row = rowOf(terminal);
  terminal.pointAt('+ 00:');
  terminal.type(' .VTM        ');
  terminal.catchUp();
  await eventually(() => expect(terminal.screen()).toContain('I/O Delay'));
  expect(rowOf(terminal)).toBe(` .VTM        ${row.slice(13)}`);
  expect(await terminal.press('enter')).toMatch(/\.VTM.*op1/s);
});
