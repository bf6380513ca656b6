import { setTimeout as sleep } from 'node:timers/promises';
import { groupedBy } from '../../base/totals.ts';
import type { ServerSession } from './connection/session.ts';
import type { SideConnection } from './connection/side-connection.ts';
import type { LockTag } from './lock-tags.ts';
import { Probe } from './probe.ts';
import { decoded } from './server-text.ts';
import { bytes, flag, oid, orNull, type SqlQuery, select, text } from './sql.ts';

const databaseNames = () =>
  select(
    {
      oid: oid('oid'),
      name: bytes('datname'),
      encoding: text('pg_encoding_to_char(encoding)'),
      current: flag('datname = current_database()'),
    },
    'from pg_database',
  );

const oidsIn = (oids: readonly number[]): string => `'{${oids.join(',')}}'::oid[]`;

const roleNames = (oids: readonly number[]) =>
  select({ oid: oid('oid'), name: bytes('rolname') }, `from pg_roles where oid = any(${oidsIn(oids)})`);

const relationNames = (oids: readonly number[]) =>
  select(
    { oid: oid('c.oid'), name: bytes(`format('%I.%I', nspname, relname)`) },
    `from pg_class as c join pg_namespace as n on n.oid = relnamespace where c.oid = any(${oidsIn(oids)})`,
  );

const objectNames = (classes: readonly number[], objects: readonly number[]) =>
  select(
    { class: oid('class'), object: oid('object'), name: orNull(bytes('pg_describe_object(class, object, 0)')) },
    `from unnest(${oidsIn(classes)}, ${oidsIn(objects)}) as locked(class, object)`,
  );

/** A name is looked up again after this long, in case it has changed; one that was not found, sooner. */
const KEEP_MS = 30_000;
const KEEP_MISSING_MS = 5000;
const MAX_NAMES = 50_000;
/** Names in another database take a connection to it: at most one in this time, and a reading waits this long for it. */
const VISIT_INTERVAL_MS = 1000;
const VISIT_WAIT_MS = 300;

/** Names by key. A lookup that fails leaves the names that are known. */
class NameCache<Key, Row> {
  readonly probe: Probe<Row>;
  private readonly names = new Map<Key, { name: string | undefined; untilMs: number }>();

  constructor(
    what: string,
    private readonly statement: (keys: readonly Key[]) => SqlQuery<Row>,
    private readonly entryOf: (row: Row) => [Key, string | undefined],
  ) {
    this.probe = new Probe(what);
  }

  get(key: Key): string | undefined {
    return this.names.get(key)?.name;
  }

  has(key: Key): boolean {
    return this.names.has(key);
  }

  isDue(keys: readonly Key[]): boolean {
    const now = performance.now();
    return keys.some((key) => (this.names.get(key)?.untilMs ?? 0) <= now);
  }

  async learn(session: ServerSession, keys: Iterable<Key>): Promise<void> {
    const now = performance.now();
    if (this.names.size > MAX_NAMES) this.names.clear();
    const due = [...new Set(keys)].filter((key) => (this.names.get(key)?.untilMs ?? 0) <= now);
    if (due.length === 0) this.probe.failure = undefined;
    else if (this.probe.isDue(0) && (await this.probe.read(session, () => this.statement(due)))) {
      for (const key of due) this.names.set(key, { name: undefined, untilMs: now + KEEP_MISSING_MS });
      for (const [key, name] of (this.probe.rows ?? []).map(this.entryOf))
        this.names.set(key, { name, untilMs: now + KEEP_MS });
    }
  }
}

/** The names in one database's catalogs. */
function catalogNames(decode: (base64: string) => string) {
  return {
    nextVisitMs: 0,
    relations: new NameCache('the names of relations', relationNames, (row) => [row.oid, decode(row.name)]),
    objects: new NameCache(
      'the names of objects',
      (keys: readonly string[]) => {
        const part = (index: number): number[] => keys.map((key) => Number(key.split(':')[index]));
        return objectNames(part(0), part(1));
      },
      (row) => [`${row.class}:${row.object}`, row.name === null ? undefined : decode(row.name)],
    ),
  };
}

type CatalogNames = ReturnType<typeof catalogNames>;

interface Place {
  readonly database: number | null;
  readonly relation: number | null;
  /** The class and the oid of an object that is not a relation. */
  readonly objectKey?: string | undefined;
}

export interface Resource {
  /** The table or other object that it belongs to. */
  readonly object: string;
  readonly resource: string;
}

function advisoryKey({ class: high, object: low, subObject }: LockTag): string {
  return subObject === 2 ? `${high | 0},${low | 0}` : String(BigInt.asIntN(64, (BigInt(high) << 32n) | BigInt(low)));
}

/** Resolves oids to names. It has its own statements, so a locked catalog affects only new names. */
export class ObjectNames {
  private currentDatabase: number | undefined;
  private readonly encodings = new Map<number, string>();

  private readonly databases = new NameCache(
    'the names of databases',
    (_: readonly number[]) => databaseNames(),
    (row) => {
      if (row.current) this.currentDatabase = row.oid;
      this.encodings.set(row.oid, row.encoding);
      return [row.oid, sharedName(row.name, row.encoding)];
    },
  );
  private readonly roles = new NameCache('the names of roles', roleNames, (row) => [row.oid, decoded(row.name)]);
  /** By database. The current one's has the shared objects too. */
  private readonly catalogs = new Map<number, CatalogNames>();

  constructor(private readonly side: SideConnection) {}

  get failures(): string[] {
    const { relations, objects } = this.catalogOf(0);
    return [this.databases, this.roles, relations, objects].flatMap(({ probe }) => probe.failure?.message ?? []);
  }

  async learnOwners(
    session: ServerSession,
    rows: readonly { database: number | null; role?: number | null }[],
  ): Promise<void> {
    await Promise.all([
      this.databases.learn(
        session,
        rows.flatMap(({ database }) => database || []),
      ),
      this.roles.learn(
        session,
        rows.flatMap(({ role }) => role || []),
      ),
    ]);
  }

  async learnLocks(session: ServerSession, tags: readonly LockTag[]): Promise<void> {
    await this.learnPlaces(
      session,
      tags.map((tag) => ({ ...tag, objectKey: tag.type === 'object' ? `${tag.class}:${tag.object}` : undefined })),
    );
  }

  /** Learns the names of relations and other objects, in whichever databases they are. */
  async learnPlaces(session: ServerSession, places: readonly Place[]): Promise<void> {
    const byCatalog = groupedBy(places, ({ database }) => (this.isCurrent(database) ? 0 : (database ?? 0)));
    await Promise.all(
      [...byCatalog].map(([database, own]) => {
        const catalog = this.catalogOf(database);
        const relations = own.flatMap(({ relation }) => relation || []);
        const objects = own.flatMap(({ objectKey }) => objectKey ?? []);
        const learn = (on: ServerSession): Promise<unknown> =>
          Promise.all([catalog.relations.learn(on, relations), catalog.objects.learn(on, objects)]);
        if (database === 0) return learn(session);
        if (!catalog.relations.isDue(relations) && !catalog.objects.isDue(objects)) return undefined;
        const isNew =
          relations.some((key) => !catalog.relations.has(key)) || objects.some((key) => !catalog.objects.has(key));
        return this.visit(database, learn, isNew);
      }),
    );
  }

  relation(database: number, oid: number): string {
    return this.catalogOf(database).relations.get(oid) ?? `relation ${oid}`;
  }

  database(oid: number | null): string | null {
    return oid ? (this.databases.get(oid) ?? `#${oid}`) : null;
  }

  role(oid: number | null): string | null {
    return oid ? (this.roles.get(oid) ?? `#${oid}`) : null;
  }

  /** Text from a database, by default the one that we are connected to. */
  text(base64: string, database: number | null = null): string {
    return decoded(base64, this.encodings.get(database ?? this.currentDatabase ?? 0));
  }

  resourceOf(tag: LockTag): Resource {
    const whole = (name: string): Resource => ({ object: name, resource: name });
    const where = this.placeOf(tag.database);
    if (tag.relation) {
      const name = this.catalogOf(tag.database).relations.get(tag.relation);
      const object = `${name ?? `relation ${tag.relation}`}${where}`;
      if (tag.tuple) return { object, resource: `${object} (${tag.page},${tag.tuple})` };
      return { object, resource: tag.page ? `${object} page ${tag.page}` : object };
    }
    if (tag.type === 'advisory') return whole(`advisory ${advisoryKey(tag)}${where}`);
    if (tag.type === 'frozenid') return whole(`datfrozenxid of ${this.database(tag.database)}`);
    if (tag.type === 'applytransaction') return whole(`remote transaction ${tag.xid}`);
    if (tag.xid) return whole(`transaction ${tag.xid}`);
    if (tag.virtualXid) return whole(`virtual transaction ${tag.virtualXid}`);
    const described = tag.type === 'object' && this.catalogOf(tag.database).objects.get(`${tag.class}:${tag.object}`);
    return whole(`${described || `${tag.type} ${tag.class}/${tag.object}`}${where}`);
  }

  /** The first connection sees the catalogs of its own database and the shared ones. */
  private isCurrent(database: number | null): boolean {
    return !database || database === this.currentDatabase;
  }

  private placeOf(database: number): string {
    return this.isCurrent(database) ? '' : ` in ${this.database(database)}`;
  }

  private catalogOf(database: number): CatalogNames {
    const key = this.isCurrent(database) ? 0 : database;
    const catalog = this.catalogs.get(key) ?? catalogNames((base64) => this.text(base64, key || null));
    this.catalogs.set(key, catalog);
    return catalog;
  }

  /** Looks in another database. A reading waits briefly for names that are new, and not at all to renew old ones. */
  private async visit(oid: number, learn: (session: ServerSession) => Promise<unknown>, wait: boolean): Promise<void> {
    const [catalog, name] = [this.catalogOf(oid), this.databases.get(oid)];
    if (name === undefined || catalog.nextVisitMs > performance.now()) return;
    catalog.nextVisitMs = Number.POSITIVE_INFINITY;
    const done = this.side
      .use({ oid, name }, learn)
      .then(
        () => VISIT_INTERVAL_MS,
        () => KEEP_MISSING_MS,
      )
      .then((pauseMs) => {
        catalog.nextVisitMs = performance.now() + pauseMs;
      });
    if (wait) await Promise.race([done, sleep(VISIT_WAIT_MS, undefined, { ref: false })]);
  }
}

/** A database's name is in the encoding of whoever created it: most often UTF-8, and else most likely its own. */
export function sharedName(base64: string, encoding: string | null): string {
  const name = decoded(base64, 'UTF8');
  return name.includes('\ufffd') ? decoded(base64, encoding ?? undefined) : name;
}
