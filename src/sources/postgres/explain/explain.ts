import * as v from 'valibot';
import { codeOf, Refusal } from '../../../base/errors.ts';
import { maskMessage } from '../../../model/sql/literals.ts';
import { backendIdOf } from '../backend-rows.ts';
import { causeOf, type ServerSession } from '../connection/session.ts';
import { rowsOf } from '../probe.ts';
import { flag, OURS, select, text } from '../sql.ts';
import { type Connection, required } from '../view.ts';
import { activity } from '../views/activity.ts';
import { snapshotOf } from '../views/backends.ts';
import { privilegeNeeded } from '../views/settings.ts';
import { statementById } from '../views/statements.ts';
import { ambiguousNames, planningHazards, quoted } from './planning-hazards.ts';
import { type PlannableStatement, plannable } from './statement.ts';

const GENERIC_PLAN_VERSION = 160_000;
const MAX_PLAN_LINES = 1000;
const MAX_LINE_LENGTH = 2000;
const planSchema = v.array(v.object({ 'QUERY PLAN': v.string() }));
const countSchema = v.tuple([v.object({ count: v.number() })]);

const UNTYPED = 'The types of its parameters are known only to its client.';
const NOT_FOUND = 'It may be temporary, uncommitted, or in a search_path that the session set itself.';
/** By SQLSTATE. */
const ADVICE: Readonly<Record<string, string>> = {
  '42501': "EXPLAIN needs the statement's own privileges. Connect as a member of the role that ran it.",
  '42P01': NOT_FOUND,
  '42P18': UNTYPED,
  '42725': UNTYPED,
  '42601': 'pg_stat_statements can put $1 where SQL allows only a constant. Explain it from a backend instead.',
  '55P03': 'One of its tables is locked. Try again when that lock is released.',
};

/** A statement, with the oids of the database and the role that it ran with. */
interface PlanRequest {
  readonly statement: PlannableStatement;
  readonly database: number;
  readonly role: number;
}

const SETS_PATH = `from pg_db_role_setting, unnest(setconfig) as item where starts_with(item, 'search_path=')
  and setdatabase in (0, (select oid from pg_database where datname = current_database()))`;

/** The search_path that a new session of the role gets. Ours starts with the server's, unless our role has its own. */
const loginOf = (role: number, version: number) =>
  select(
    {
      name: text('rolname'),
      identifier: text('quote_ident(rolname)'),
      monitor: text('quote_ident(current_user)'),
      maySet: flag(`pg_has_role(oid, '${version >= 160_000 ? 'set' : 'member'}')`),
      path: text(`coalesce(
        (select substr(item, length('search_path=') + 1) ${SETS_PATH} and setrole in (0, ${role})
          order by setrole desc, setdatabase desc limit 1),
        (select case when exists (select ${SETS_PATH} and setrole = (select oid from pg_roles where rolname = current_user))
          then boot_val else reset_val end from pg_settings where name = 'search_path'))`),
    },
    `from pg_roles where oid = ${role}`,
  );

async function planLines(session: ServerSession, { sql, hasParameters }: PlannableStatement): Promise<string[]> {
  const explain = async (rest: string): Promise<string[]> =>
    v.parse(planSchema, await session.query(`explain ${OURS} ${rest}`)).map((row) => row['QUERY PLAN']);
  // The server's own check of the text: PREPARE takes only a query or a data change, and this protocol only one.
  await session.queryOne(`prepare ${OURS} monitored as ${sql}`);
  if (!hasParameters) return explain('(analyze off) execute monitored');
  if (session.version >= GENERIC_PLAN_VERSION) return explain(`(analyze off, generic_plan) ${sql}`);
  const [{ count }] = v.parse(
    countSchema,
    await session.query(`set local ${OURS} plan_cache_mode = force_generic_plan;
      select ${OURS} pg_catalog.cardinality(parameter_types) as count from pg_catalog.pg_prepared_statements`),
  );
  const lines = await explain(`(analyze off) execute monitored (${Array(count).fill('null').join(', ')})`);
  if (lines.some((line) => /^\s*Subplans Removed:/.test(line)))
    throw new Refusal('No plan: its parameters select partitions, which needs GENERIC_PLAN of release 16.');
  return lines;
}

/** The transaction is never committed: it ends with the connection. The session has our statement and lock timeouts. */
async function planOn(session: ServerSession, database: string, { statement, role }: PlanRequest): Promise<string[]> {
  await session.query(`begin ${OURS} read only; set local ${OURS} standard_conforming_strings = on`);
  const [login] = await rowsOf(session, loginOf(role, session.version));
  if (!login) throw new Refusal('No plan: the role that ran it has been dropped.');
  const ambiguous = await rowsOf(session, ambiguousNames(statement));
  const [unsafe] = await rowsOf(session, planningHazards(statement));
  if (unsafe) throw new Refusal(`No plan: planning it could ${unsafe.hazard}, and monitored code is never run.`);
  const path = login.path.replace(/"\$user"|(?<=^|[\s,])\$user\b/g, () => login.identifier);
  const asRole = login.maySet ? `set_config('role', ${quoted(login.name)}, true), ` : '';
  await session.query(`select ${OURS} ${asRole}set_config('search_path', ${quoted(path)}, true)`);
  const lines = await planLines(session, statement);
  const planner = login.maySet ? login.identifier : `${login.monitor} (it ran as ${login.identifier})`;
  return [
    `${statement.hasParameters ? 'Generic plan' : 'Plan'}, estimated in database ${database} as role ${planner} with search_path ${path}. The session's own settings are not known, so its plan may differ.`,
    ...ambiguous.map(({ name, schemas }) => `${name} is in ${schemas} schemas. The session may have used another.`),
    '',
    ...lines
      .slice(0, MAX_PLAN_LINES)
      .map((line) => (line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}...` : line)),
    ...(lines.length > MAX_PLAN_LINES ? [`... These are the first ${MAX_PLAN_LINES} of ${lines.length} lines.`] : []),
  ];
}

/** The statement, the notes on its plan, an empty line, and the plan. */
async function explain(pg: Connection, request: PlanRequest): Promise<string[]> {
  const name = pg.names.database(request.database) ?? '';
  try {
    const lines = await pg.side.use({ oid: request.database, name }, (session) => planOn(session, name, request));
    return [request.statement.sql, ...lines];
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const code = codeOf(error) ?? '';
    const advice = code === '42601' && !request.statement.hasParameters ? undefined : ADVICE[code];
    // A refusal goes to the audit log, so it must not quote the statement's values.
    throw new Refusal(`No plan from database ${name}: ${maskMessage(causeOf(error))}. ${advice ?? ''}`.trim());
  }
}

export function planOfBackend(pg: Connection, id: string): Promise<string[]> {
  const shown = snapshotOf(pg).backends.find((backend) => backend.id === id);
  if (!shown) throw new Refusal('No plan: that backend has ended.');
  const row = required(activity, pg).find((backend) => backendIdOf(backend) === id);
  if (row?.started === null) throw new Refusal(`No plan. ${privilegeNeeded(pg, 'the statements of others') ?? ''}`);
  if (!row?.database || !row.role) throw new Refusal('No plan: it is not the session of a client.');
  const statement = plannable(shown.sqlLines ?? shown.query, shown.sqlCut ?? false);
  return explain(pg, { statement, database: row.database, role: row.role });
}

export function planOfStatement(pg: Connection, id: string): Promise<string[]> {
  const found = statementById(pg, id);
  if (!found) throw new Refusal('No plan: pg_stat_statements does not show the text of that statement.');
  const { database, role, sql, sqlLines, sqlCut } = found;
  return explain(pg, { statement: plannable(sqlLines ?? sql, sqlCut), database, role });
}
