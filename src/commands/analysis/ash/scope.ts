// What a line of ASH or ASHC asks about: its operands, on top of what the user zoomed on.
import * as v from 'valibot';
import { DAY_MS, MINUTE_MS, parseDateAndTime } from '../../../base/calendar.ts';
import { parseDuration } from '../../../base/durations.ts';
import { Refusal, Unavailable } from '../../../base/errors.ts';
import { clockAt, instantAt } from '../../../base/time-zone.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import { formatDay, formatTime } from '../../../classic/display/times.ts';
import { quoted } from '../../../classic/language/operands.ts';
import { type Keyword, parseKeywords } from '../../../classic/language/syntax.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { ashPeriod, DIMENSIONS, type Dimension } from '../../../model/common/ash.ts';
import { COMPARISONS, type Condition, type RowsOrReason } from '../../../model/query.ts';
import { profileOf } from '../../../model/registry.ts';
import type { RowOf, Table } from '../../../model/table.ts';
import { zoomedHere } from '../../kit/operands/subject.ts';
import { parameters } from '../history/queries.ts';

const ZOOM_KIND = 'ASH';

const scopeShape = v.object({
  by: v.optional(v.picklist(DIMENSIONS)),
  /** Milliseconds since 1970 or, if not above 0, from now. */
  from: v.optional(v.number()),
  to: v.optional(v.number()),
  filters: v.array(v.object({ field: v.picklist(DIMENSIONS), is: v.picklist(COMPARISONS), value: v.string() })),
});
export type Scope = v.InferOutput<typeof scopeShape>;

export interface NamedDimension {
  readonly id: Dimension;
  readonly heading: string;
  readonly keywords: readonly string[];
}

/** The current system's dimensions, in the order of the zooms. */
export function dimensionsOf({ session }: Call): NamedDimension[] {
  const { sessionDimensions = {}, title } = profileOf(session.system.kind);
  const named = Object.entries(sessionDimensions).flatMap(([key, [heading, ...keywords]]) =>
    DIMENSIONS.flatMap((id) => (id === key ? { id, heading, keywords } : [])),
  );
  if (named.length > 0) return named;
  throw new Refusal(`The sessions of ${title} are not sampled.`);
}

export function headingOf(call: Call, id: Dimension): string {
  return dimensionsOf(call).find((dimension) => dimension.id === id)?.heading ?? id;
}

function dimensionNamed(call: Call, word: string, others: readonly string[] = []): Dimension {
  const all = dimensionsOf(call);
  const found = all.find(({ keywords }) => keywords.includes(word.toUpperCase()));
  if (found) return found.id;
  const choices = [...others, ...all.map(({ keywords }) => keywords[0])].join(', ');
  throw new Refusal(`${call.command?.name} does not take ${quoted(word)} here. It takes ${choices}.`);
}

/** Milliseconds, for a duration with or without a minus sign. */
export function agoIn(typed: string): number | undefined {
  const seconds = typed.toUpperCase() === 'NOW' ? 0 : parseDuration(typed.replace(/^-/, ''));
  return seconds === undefined ? undefined : Math.round(seconds * 1000);
}

/** A time of day without a date is the latest that is not after `latestMs`. */
export function instantIn({ session: { status } }: Call, keyword: string, typed: string, latestMs: number): number {
  const { dateMs, timeOfDayMs } = parseDateAndTime(typed) ?? {};
  const isUniversal = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/i.test(typed);
  const today = Math.floor(clockAt(status, latestMs) / DAY_MS) * DAY_MS;
  const on = (day: number): number => instantAt(status, day + (timeOfDayMs ?? 0));
  const local = on(dateMs ?? (on(today) <= latestMs ? today : today - DAY_MS));
  const time = isUniversal ? Date.parse(typed) : (dateMs ?? timeOfDayMs) === undefined ? Number.NaN : local;
  if (time > 0) return time;
  throw new Refusal(
    `${keyword} takes a time such as 14:05, 14:05:30 or 2026-01-05T14:05, or how long ago, such as 10m; not ${quoted(typed)}.`,
  );
}

async function periodOf(call: Call, given: ReadonlyMap<string, string>): Promise<Pick<Scope, 'from' | 'to'>> {
  const { snapshotMs } = call;
  // Session history has every instant, so a workspace that shows a snapshot only moves the end of the period.
  call.snapshotMs = undefined;
  const [from, to] = [given.get('FROM'), given.get('TO')];
  // The date of a time of day depends on the source's clock, which each answer brings up to date.
  if ([from, to].some((typed) => typed !== undefined && agoIn(typed) === undefined))
    await read(call, ashPeriod, { filters: [] });
  const timeOf = (keyword: string, typed: string, latestMs: number): number => {
    const ago = agoIn(typed);
    return ago === undefined ? instantIn(call, keyword, typed, latestMs) : (snapshotMs ?? 0) - ago;
  };
  const latestMs = call.session.status.timeMs + MINUTE_MS;
  const start = from === undefined ? undefined : timeOf('FROM', from, latestMs);
  const latestEnd = start !== undefined && start > 0 ? Math.min(start + DAY_MS, latestMs + DAY_MS / 2) : latestMs;
  return { from: start, to: to === undefined ? snapshotMs : timeOf('TO', to, latestEnd) };
}

function filterOf(call: Call, { keyword, operator, value }: Keyword, own: readonly string[]): Scope['filters'][number] {
  const field = dimensionNamed(call, keyword, own);
  if (!['=', '<>', '!='].includes(operator)) throw new Refusal(`${keyword} takes = or <>, not ${operator}.`);
  return { field, is: operator === '=' ? 'like' : 'unlike', value };
}

/** `more` are the command's own keywords, beside BY, FROM and TO. It does not wait unless a time of day is given. */
export async function scopeOf(
  call: Call,
  more: readonly string[],
): Promise<{ scope: Scope; zoomedBy: Dimension | undefined; given: ReadonlyMap<string, string> }> {
  const own = ['BY', 'FROM', 'TO', ...more];
  const { keywords, rest } = parseKeywords(call.operands);
  if (rest !== '') throw new Refusal(`Expected KEYWORD=value, such as BY=WAIT, not ${quoted(rest)}.`);
  const given = new Map<string, string>();
  const filters: Scope['filters'] = [];
  for (const each of keywords) {
    const { keyword, operator, value } = each;
    if (value === '') throw new Refusal(`${keyword}${operator} needs a value.`);
    if (!own.includes(keyword)) filters.push(filterOf(call, each, own));
    else if (operator !== '=') throw new Refusal(`${keyword} takes =, not ${operator}.`);
    else if (given.has(keyword)) throw new Refusal(`${keyword}= is given twice.`);
    else given.set(keyword, value);
  }
  const typedBy = given.get('BY');
  const by = typedBy === undefined ? undefined : dimensionNamed(call, typedBy);
  const id = zoomedHere(call, ZOOM_KIND);
  const zoomed = id === undefined ? undefined : v.parse(scopeShape, JSON.parse(id));
  const { from, to } = await periodOf(call, given);
  const period = given.has('FROM') || given.has('TO') || !zoomed ? { from, to } : { from: zoomed.from, to: zoomed.to };
  return { scope: { by, ...period, filters: [...(zoomed?.filters ?? []), ...filters] }, zoomedBy: zoomed?.by, given };
}

/** What a zoom to this scope opens. `lastingId` keeps the cursor in place while the period moves on. */
export function subjectFor(scope: Scope, name: string, lastingId: string): Subject {
  return { kind: ZOOM_KIND, id: JSON.stringify(scope), name, lastingId };
}

type Sizes = Readonly<Record<string, number>>;

export async function tryRead<T extends Table>(
  call: Call,
  table: T,
  { filters, ...scope }: Scope,
  sizes: Sizes = {},
): Promise<RowsOrReason<RowOf<T>>> {
  const where: Condition[] = [...parameters({ system: call.session.system.kind, ...scope, ...sizes }), ...filters];
  const found = await call.query(table, { table: table.name, where });
  if ('rows' in found) call.couldNotCheck(...(found.notChecked ?? []));
  return found;
}

export async function read<T extends Table>(
  call: Call,
  table: T,
  scope: Scope,
  sizes?: Sizes,
): Promise<readonly RowOf<T>[]> {
  const found = await tryRead(call, table, scope, sizes);
  if ('reason' in found) throw new Unavailable(found.reason);
  return found.rows;
}

/** `14:05:00 to 14:10:00`, with the dates unless both are today. */
export function periodText({ session: { status } }: Call, from: number, to: number): string {
  const isToday = (time: number): boolean => formatDay(time, status) === formatDay(status.timeMs, status);
  const stamp = (time: number): string =>
    `${isToday(from) && isToday(to) ? '' : `${formatDay(time, status)} `}${formatTime(time, status)}`;
  return `${stamp(from)} to ${stamp(to)}`;
}

/** Such as `1h5m`, or `45s`. */
export function lengthText(seconds: number): string {
  const parts = [seconds / 86_400, (seconds % 86_400) / 3600, (seconds % 3600) / 60, seconds % 60].map(Math.floor);
  return parts.flatMap((count, index) => (count > 0 ? `${count}${'dhms'[index]}` : [])).join('') || '0s';
}
