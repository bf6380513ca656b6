import { scratch } from '../../support/folders.ts';
import { logOn } from '../../support/user.ts';

const update = { update: { object: 'PAYDB.ACCOUNTS', page: 7 } };

/** HOLDER has a page that WAITER wants, and thirty more jobs, JOB01 the oldest, are busy elsewhere. */
export const CROWD = {
  name: 'crowd',
  db2: {
    jobs: [
      { plan: 'HOLDER', at: '0s', steps: [update, { think: '30m' }, 'commit'] },
      { plan: 'WAITER', at: '1s', steps: [update, 'commit'] },
      ...Array.from({ length: 30 }, (_, index) => ({
        plan: `JOB${String(index + 1).padStart(2, '0')}`,
        at: `${2000 + index * 100}ms`,
        steps: [{ update: { object: 'PAYDB.ACCOUNTS', page: 100 + index } }, { think: '30m' }, 'commit'],
      })),
    ],
  },
};

export async function open(workspace, options = {}) {
  const user = await logOn({ scenario: CROWD, at: '10s', ...options });
  await user.enter(workspace);
  return user;
}

export function openOwn(lines, options = {}) {
  return open('MINE', { home: scratch({ 'screens/MINE': lines.join('\n') }), ...options });
}

/** The lines of the subpanel whose title begins with this, on the physical screen. The title line is the first. */
export function subpanel(user, title) {
  const lines = user.screen().split('\n');
  const start = lines.findIndex((line) => new RegExp(`^[▼►] \\d+ ${title}`).test(line));
  if (start < 0) return [];
  const length = lines.slice(start + 1).findIndex((line) => !/^[│:]/.test(line));
  return lines.slice(start, start + 1 + length);
}

/** The place of some text, on the first line below the INFO-line that also has `onLine`. */
export function placeOf(user, text, onLine = text) {
  const lines = user.screen().split('\n');
  const row = lines.findIndex((line, index) => index > 0 && line.includes(onLine) && line.includes(text));
  if (row < 0) throw new Error(`${text} is not on the screen:\n${user.screen()}`);
  return { row, column: lines[row].indexOf(text) };
}

export async function click(user, text, onLine) {
  user.station.click(placeOf(user, text, onLine));
  await user.station.settled();
}

export async function typeAndWait(user, text) {
  user.type(text);
  await user.station.settled();
}

export function selectedLine(user) {
  return user.screen().split('\n')[user.station.frame().cursor.row];
}
