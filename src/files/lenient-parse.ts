import * as v from 'valibot';

// In files that users write, quotes do not change a value's type, and a key with no value is absent. This applies only
// where the schema rejects the value as written.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** A schema that checks in stages may report new issues each round. */
const MAX_ROUNDS = 8;
const NOT_GIVEN = Symbol('not given');

type Issue = v.BaseIssue<unknown>;

export function pathOf({ path }: Issue): (string | number)[] {
  return (path ?? []).flatMap(({ key }) => (typeof key === 'string' || typeof key === 'number' ? key : []));
}

/** What else a value of the wrong type could mean, if anything. */
function otherReading({ kind, type, input, expected }: Issue): unknown {
  if (kind !== 'schema' || expected === 'never') return undefined;
  const text = typeof input === 'string' ? input.trim() : undefined;
  if (input === null || text === '') return NOT_GIVEN;
  if (typeof input === 'number' || typeof input === 'boolean') return type === 'string' ? String(input) : undefined;
  if (text === undefined) return undefined;
  if (type === 'boolean') return /^(true|yes|on)$/i.test(text) || (/^(false|no|off)$/i.test(text) ? false : undefined);
  return NUMBER.test(text) && ['number', 'literal', 'picklist'].includes(type) ? Number(text) : undefined;
}

function isContainer(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Returns whether it changed the data. */
function coerce(data: unknown, issue: Issue): boolean {
  const path = pathOf(issue);
  const key = path.pop();
  const parent = path.reduce((node, step) => (isContainer(node) ? node[step] : undefined), data);
  const reading = otherReading(issue);
  if (key === undefined || reading === undefined || !isContainer(parent) || parent[key] !== issue.input) return false;
  if (reading === NOT_GIVEN) return !Array.isArray(parent) && delete parent[key];
  parent[key] = reading;
  return true;
}

/** The parsed data, or the issue to report. */
export function parseLeniently<Output>(
  schema: v.GenericSchema<unknown, Output>,
  written: unknown,
): { output: Output } | { issue: Issue } {
  const emptyKeys: Issue[] = [];
  for (let data = written, round = 1; ; round++) {
    const result = v.safeParse(schema, data);
    if (result.success) return { output: result.output };
    if (round === 1) data = structuredClone(written);
    const mended = round < MAX_ROUNDS ? result.issues.filter((issue) => coerce(data, issue)) : [];
    for (const issue of mended) if (otherReading(issue) === NOT_GIVEN) emptyKeys.push(issue);
    if (mended.length > 0) continue;
    // A misspelt key also makes the right one missing, and the misspelling is the cause.
    const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
    // A key that is needed and was left empty is reported as that, not as missing.
    const places = (each: Issue): string[] => [pathOf(each), pathOf(each).slice(0, -1)].map((path) => path.join('\n'));
    const [place] = places(issue);
    return { issue: emptyKeys.find((empty) => places(empty).some((each) => each === place)) ?? issue };
  }
}

const JSON_STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?`;
const JSON_EXTRAS = [String.raw`(?://|#)[^\n]*|/\*.*?(?:\*/|$)`, String.raw`,(?=\s*[}\]])`];

/** JSON text without what YAML allows too: comments, and a comma before a closing bracket. Positions stay the same. */
export function asStrictJson(written: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/[^\n]/g, ' '));
  return JSON_EXTRAS.reduce((text, extra) => text.replace(new RegExp(`${JSON_STRING}|${extra}`, 'gs'), blank), written);
}

/** The text without a Markdown code fence round it, as it comes when copied from documentation. Lines keep their numbers. */
export function withoutCodeFence(text: string): string {
  const isFenced = /^\s*```\w*\n/.test(text) && text.trimEnd().endsWith('\n```');
  return isFenced
    ? text
        .trimEnd()
        .slice(0, -3)
        .replace(/```\w*/, '')
    : text;
}
