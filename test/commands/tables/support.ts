import { textOf } from '../../../src/classic/display/styled.ts';

export const LONG_SQL = `UPDATE ACCOUNTS SET ${Array.from({ length: 14 }, (_, n) => `COLUMN_${n} = ${n}`).join(', ')} WHERE LAST = 1`;

const update = (page, object = 'PAYDB.ACCOUNTS') => ({ update: { object, page, text: LONG_SQL } });

/** HOLDER has pages 1 to `waiters`. Wnn starts at second nn, and waits for page nn. */
export function heldPages(waiters, object) {
  const pages = Array.from({ length: waiters }, (_, index) => index + 1);
  const jobs = [
    { plan: 'HOLDER', at: '0s', steps: [...pages.map((page) => update(page, object)), { think: '10m' }, 'commit'] },
    ...pages.map((page) => ({
      plan: `W${String(page).padStart(2, '0')}`,
      at: `${page}s`,
      steps: [update(page, object), 'commit'],
    })),
  ];
  return { scenario: { version: 1, name: 'held-pages', db2: { jobs, irlm: { timeout: '60s' } } }, at: waiters + 0.5 };
}

export function rowLines({ lines }) {
  return lines.filter(({ table, heading }) => table && !heading).map((line) => textOf(line).trimEnd());
}

/** The plans on the screen, from the top down. */
export function plans(user) {
  return rowLines(user.cycle).map((line) => /HOLDER|W\d\d/.exec(line)?.[0]);
}

export function said(user) {
  return user.cycle.messages.map(({ text }) => text).join(' ');
}
