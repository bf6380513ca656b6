// EXPLAIN does not execute a statement, but the planner calls immutable and stable functions and inlines SQL ones, and
// the parser checks domains. A read-only transaction does not stop such code from signalling a backend or using
// dblink. So the catalogs are searched first, by name and in every schema, for any that the statement could reach.
import { number, type SqlQuery, select, text } from '../sql.ts';
import type { PlannableStatement } from './statement.ts';

const FIRST_USER_OID = 16_384;
/** IN, BETWEEN, LIKE, CASE and joins use these without spelling them. */
const IMPLIED_OPERATORS = '<> <= >= !~~*';
/** Built in and stable, and they read whole tables and views. */
const RUNS_QUERIES = `select oid from pg_proc where oid < ${FIRST_USER_OID} and proname ~ '^(table|schema|database)_to_xml'`;

const catalog = (name: string): string => `'${name}'::regclass::oid`;
const catalogs = (...names: string[]): string => names.map(catalog).join(', ');

/** In hexadecimal, so that no monitored text is part of the SQL. */
export const quoted = (value: string): string =>
  `convert_from(decode('${Buffer.from(value).toString('hex')}', 'hex'), 'UTF8')`;

/** The cast to name cuts a long name as the parser does. */
const isAmong = (column: string, names: readonly string[]): string =>
  `lower(${column}::text collate "default") in (select lower(word::name::text collate "default")
    from json_array_elements_text(${quoted(JSON.stringify(names))}::json) as word)`;

/** What an object uses; and a table's rules, policies, indexes, constraints, defaults and partitions, and a type's casts. */
const NEXT_OBJECTS = `
  select refclassid, refobjid from pg_depend where classid = r.class and objid = r.id
    and refclassid in (${catalogs('pg_class', 'pg_type', 'pg_proc', 'pg_operator')})
    and not exists (select from pg_constraint where r.class = ${catalog('pg_constraint')} and oid = r.id and contype = 'f')
  union all
  select classid, objid from pg_depend where refclassid = r.class and refobjid = r.id and (
    deptype in ('a', 'i') and classid in (
      ${catalogs('pg_class', 'pg_type', 'pg_rewrite', 'pg_policy', 'pg_constraint', 'pg_attrdef', 'pg_statistic_ext')})
    or classid = ${catalog('pg_cast')} and r.class = ${catalog('pg_type')})
  union all
  select r.class, inhrelid from pg_inherits where r.class = ${catalog('pg_class')} and inhparent = r.id
  union all
  select r.class, unnest(array[oprcom, oprnegate]) from pg_operator where r.class = ${catalog('pg_operator')} and oid = r.id`;

/** Compiled code and extensions are the administrator's. The planner does not call a volatile function. */
const MAY_BE_CALLED = `p.oid >= ${FIRST_USER_OID} and lanname not in ('c', 'internal')
  and not exists (select from pg_depend where classid = r.class and objid = p.oid and deptype = 'e')
  and (provolatile <> 'v' or lanname = 'sql')`;

/** pg_depend omits built-in functions, so they are found in the stored expression. A domain's check calls volatile ones too. */
const EXPRESSIONS = `
  select concat(ev_action, ev_qual), false from pg_rewrite where r.class = ${catalog('pg_rewrite')} and oid = r.id
  union all select concat(polqual, polwithcheck), false from pg_policy where r.class = ${catalog('pg_policy')} and oid = r.id
  union all select conbin::text, contypid <> 0 from pg_constraint where r.class = ${catalog('pg_constraint')} and oid = r.id`;

/** The first object that makes planning unsafe, if there is one. */
export function planningHazards({ names, calls, symbols }: PlannableStatement): SqlQuery<{ hazard: string }> {
  return select(
    { hazard: text('hazard') },
    `from (with recursive reached(class, id) as (
        select ${catalog('pg_proc')}, oid from pg_proc where ${isAmong('proname', calls)}
        union select ${catalog('pg_class')}, oid from pg_class where ${isAmong('relname', names)}
        union select ${catalog('pg_type')}, oid from pg_type where ${isAmong('typname', names)}
        union select ${catalog('pg_operator')}, oid from pg_operator
          where oid >= ${FIRST_USER_OID} and strpos(${quoted(`${symbols} ${IMPLIED_OPERATORS}`)}, oprname::text) > 0
        union select used.* from reached as r, lateral (${NEXT_OBJECTS}) as used where r.id >= ${FIRST_USER_OID})
      select 'run the function ' || p.oid::regprocedure::text as hazard
        from reached as r join pg_proc as p on r.class = ${catalog('pg_proc')} and p.oid = r.id
        join pg_language as l on l.oid = prolang where ${MAY_BE_CALLED} or p.oid in (${RUNS_QUERIES})
      union all
      select 'contact the server of the foreign table ' || ftrelid::regclass::text
        from reached as r join pg_foreign_table on r.class = ${catalog('pg_class')} and ftrelid = r.id
      union all
      select 'run the function ' || p.oid::regprocedure::text
        from reached as r, lateral (${EXPRESSIONS}) as stored(tree, of_domain),
        regexp_matches(tree, 'funcid ([0-9]+)', 'g') as called(ids) join pg_proc as p on p.oid = ids[1]::oid
        where of_domain and provolatile = 'v' or p.oid in (${RUNS_QUERIES})
    ) as hazards limit 1`,
  );
}

/** Table names of the statement that are in several schemas, temporary ones included. */
export function ambiguousNames({ names }: PlannableStatement): SqlQuery<{ name: string; schemas: number }> {
  return select(
    { name: text('quote_ident(relname)'), schemas: number('count(*)') },
    `from pg_class where relkind in ('r', 'p', 'v', 'm', 'f') and ${isAmong('relname', names)}
    group by relname having count(*) > 1 order by relname limit 5`,
  );
}
