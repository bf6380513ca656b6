import { afterAll, afterEach, beforeAll } from 'vitest';
import { eventually, PostgresServer } from '../../support/postgres.ts';
import { logOn } from '../../support/user.ts';

export const SCHEMA = `
  create table accounts (id int primary key, balance int);
  insert into accounts select n, 100 from generate_series(1, 20) n;
  create role monitor login in role pg_monitor;
  create role nobody login;
  create role clerk login;
  grant all on accounts to clerk, nobody;`;

/** One server for the tests of a file, with the sessions of each test ended after it. */
export function useServer(settings = {}) {
  const context = {
    /** A user whose monitor is connected to the server. */
    logOn: ({ as, database, ...options } = {}) => logOn({ postgres: context.server.url(as, database), ...options }),
  };
  beforeAll(async () => {
    context.server = await PostgresServer.create(settings);
    await context.server.sql(SCHEMA);
  });
  afterEach(() => context.server.disconnectAll());
  afterAll(() => context.server?.destroy());
  return context;
}

/** Updates the user's screen until `check` stops failing. The server is real, and takes its own time. */
export function until(user, check) {
  return eventually(async () => {
    await user.wait();
    check();
  }, 20_000);
}

/** An idle transaction that holds a row, and two updates that queue behind it. */
export async function pileUp(server, options) {
  const update = 'update accounts set balance = balance + 1 where id = 7';
  const holder = await server.holding('psql', `begin; ${update}`, options);
  return {
    holder,
    first: await server.waiting('first', update, options),
    second: await server.waiting('second', update, options),
  };
}

export const flat = (user) => user.text().replace(/\n\+/g, '');
