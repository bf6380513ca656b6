import { orNone, Unavailable } from '../../base/errors.ts';
import type { NoticeTopic } from '../../model/postgres/server.ts';
import type { MissingData } from '../../model/query.ts';
import type { CounterRow, FieldId, Provider, RowOf, Table } from '../../model/table.ts';
import type { CompletionBatch } from '../../model/work.ts';
import type { ServerSession } from './connection/session.ts';
import type { SideConnection } from './connection/side-connection.ts';
import type { Target } from './connection/target.ts';
import type { ObjectNames } from './names.ts';
import { Probe } from './probe.ts';
import type { SqlQuery } from './sql.ts';

/** Users and collectors that ask within this time share one reading, which bounds the load on the server. */
export const ACTIVITY_MS = 200;
/** The server publishes its cumulative statistics once a second. */
export const STATISTICS_MS = 900;

/** One connection. All that views keep belongs to it, since the next may be to another server. */
export interface Connection {
  readonly session: ServerSession;
  readonly side: SideConnection;
  readonly target: Target;
  readonly names: ObjectNames;
  report(batch: CompletionBatch): void;
  onSlowReading(reader: SlowReader, timeMs: number): void;
  /** The views that the latest refresh to run any statement asked the server for. */
  lastRead: ReadonlySet<View>;
}

/** Reads on its own schedule what would hold up a cycle. It tells its connection of each new reading. */
export interface SlowReader {
  /** Starts a reading if one is due. Only in `batch` does it wait for the first. */
  refresh(batch: boolean): Promise<void>;
}

/** A message, or nothing to say. */
export type Reason = string | false | undefined;

interface ViewDefinition<Row> {
  /** Names the data in error messages. */
  readonly name: string;
  /** Its statement, or the rows themselves if they do not come from the server. */
  query(pg: Connection): SqlQuery<Row> | Row[];
  /** How long a reading is reused. Without it, the view is read whenever one in `after` has been. */
  readonly everyMs?: number | ((pg: Connection) => number);
  /** Views that are read again whenever this one is, in the same round trip, so that they agree. */
  readonly along?: readonly View[];
  /** Views whose rows `query` and `when` use. They are brought up to date first. */
  readonly after?: readonly View[];
  /** If false, the view has no rows and costs no statement. */
  when?(pg: Connection): boolean;
  /** Called with each new reading, one view at a time. */
  onRead?(pg: Connection, rows: readonly Row[], takenMs: number): void | Promise<void>;
  /** The panels that show a failure to read it, and its `notices`. */
  readonly topic?: NoticeTopic;
  notices?(pg: Connection): readonly Reason[];
}

export interface View<Row = unknown> extends ViewDefinition<Row> {
  /** Its latest rows, or its failure. */
  on(pg: Connection): Probe<Row>;
}

export type RowFrom<V> = V extends View<infer Row> ? Row : never;

export function perConnection<State>(make: (pg: Connection) => State): (pg: Connection) => State {
  const states = new WeakMap<Connection, State>();
  return (pg) => {
    const state = states.get(pg) ?? make(pg);
    states.set(pg, state);
    return state;
  };
}

export function defineView<Row>(definition: ViewDefinition<Row>): View<Row> {
  return { ...definition, on: perConnection(() => new Probe<Row>(definition.name)) };
}

export function required<Row>(view: View<Row>, pg: Connection): readonly Row[] {
  const { rows, failure } = view.on(pg);
  if (rows) return rows;
  throw new Unavailable(failure?.message ?? 'The server has not been read yet.');
}

/** A table of the model, and how its rows are made from views. */
export interface ServedTable<T extends Table = Table> extends Pick<Provider, 'top'> {
  readonly table: T;
  readonly from: readonly View[];
  readonly slow?: (pg: Connection) => SlowReader;
  rows(pg: Connection): readonly (RowOf<T> & CounterRow)[];
  /** What the role's privileges, the server's settings or a failure keep out. Without `fields`, whole rows are missing. */
  missing?(pg: Connection): readonly (readonly [what: string, reason: Reason, fields?: readonly FieldId<T>[]])[];
  /** The views that hold its counters, and so time its rates. The default is `from`. */
  readonly countersFrom?: readonly View[];
  readonly startsAtZero?: boolean;
  /** Views that are also read every 5 seconds, so that the first screen has rates. */
  readonly background?: readonly View[];
}

export function serve<T extends Table>(table: T, served: Omit<ServedTable<T>, 'table'>): ServedTable {
  return { table, ...served };
}

export function missingFrom({ missing }: ServedTable, pg: Connection): MissingData[] {
  // A table that is unavailable says so itself.
  const parts = orNone(() => missing?.(pg)) ?? [];
  return parts.flatMap(([what, reason, fields]) => (reason ? { what, reason, ...(fields && { fields }) } : []));
}

/** The views with all that they depend on, each after its dependencies. */
export function withDependencies(views: readonly View[]): View[] {
  return [
    ...new Set(views.flatMap((view) => [...withDependencies([...(view.along ?? []), ...(view.after ?? [])]), view])),
  ];
}
