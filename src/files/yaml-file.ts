import * as v from 'valibot';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { BadInput, messageOf, suggestion } from '../base/errors.ts';
import { excerpt } from '../base/excerpt.ts';
import { parseLeniently, pathOf, withoutCodeFence } from './lenient-parse.ts';
import { PARSED_YAML } from './parsed-yaml.ts';
import { readText } from './text-file.ts';

export { BadInput };

const MAX_YAML_BYTES = 1024 * 1024;
const MAX_DEPTH = 32;
const MAX_ALIASES = 100;
const MAX_ALIASES_IN_FILE = 2000;
const MAX_KEYS = 2000;

export type Path = readonly (string | number)[];

/** The spelling of every key that a `mapping` has declared, so that a file may write it in any letter case. */
const spellings = new Map<string, string>();

export function spellingOf(key: string): string {
  return spellings.get(key.toLowerCase()) ?? key;
}

/** A schema for a YAML mapping with these keys and no others. A schema's message is the words after "must be". */
export function mapping<Entries extends v.ObjectEntries>(entries: Entries) {
  const keys = Object.keys(entries);
  for (const key of keys) spellings.set(key.toLowerCase(), key);
  return v.strictObject(entries, (issue) => {
    if (issue.expected === 'Object') return `a mapping with the keys ${keys.join(', ')}`;
    if (issue.expected !== 'never') return 'is missing';
    return `is not a key here.${suggestion(String(issue.input), keys) || ` The keys are ${keys.join(', ')}.`}`;
  });
}

/** Data that knows which file and line each of its parts came from. */
export interface Placed {
  readonly data: unknown;
  fault(path: Path, message: string): BadInput;
}

/** The data as the schema gives it, or an error that names the place of its first fault. */
export function checked<Output>(document: Placed, schema: v.GenericSchema<unknown, Output>): Output {
  const result = parseLeniently(schema, document.data);
  if ('output' in result) return result.output;
  const { issue } = result;
  const path = pathOf(issue);
  const subject = path.findLast((key) => typeof key === 'string') ?? 'the file';
  if (/^(is|has|needs) /.test(issue.message)) throw document.fault(path, `${subject} ${issue.message}`);
  throw document.fault(path, `${subject} must be ${issue.message}, not ${describe(issue.input)}`);
}

/** The parser's own check for repeated keys compares each with every other, so `checkSize` does that instead. */
const PARSE_OPTIONS = { uniqueKeys: false, prettyErrors: false };

const TABBED = /^ *\t[ \t]*/gm;

/** YAML forbids tabs as indentation. They are taken if every usual tab width that parses gives the same data. */
function withoutTabs(text: string, name: string): string {
  const at = text.search(TABBED);
  if (at < 0 || parseDocument(text, PARSE_OPTIONS).errors.length === 0) return text;
  const widened = [8, 4, 2].map((width) =>
    text.replace(TABBED, (indent) =>
      ' '.repeat([...indent].reduce((column, char) => column + (char === ' ' ? 1 : width - (column % width)), 0)),
    ),
  );
  const readings = widened.flatMap((candidate) => {
    const { errors, contents } = parseDocument(candidate, PARSE_OPTIONS);
    return errors.length > 0 ? [] : { candidate, data: JSON.stringify(contents) };
  });
  if (readings.some(({ data }) => data !== readings[0]?.data))
    throw new BadInput(
      `${name}:${text.slice(0, at).split('\n').length}: the meaning depends on how wide a tab is. Indent with blanks.`,
    );
  return readings[0]?.candidate ?? widened[0] ?? text;
}

interface Parsed {
  readonly document: Document;
  readonly lines: LineCounter;
}

const TOO_DEEP = new RegExp(`([[{]\\s*){${MAX_DEPTH}}|(- ){${MAX_DEPTH}}`);

/** Refuses a repeated key, and more keys or aliases than can be resolved quickly. */
function checkSize({ document, lines }: Parsed, name: string): void {
  const fault = (node: unknown, message: string): BadInput =>
    new BadInput(`${name}:${lines.linePos((isNode(node) && node.range?.[0]) || 0).line}: ${message}`);
  let aliases = 0;
  visit(document, {
    Alias(_, alias) {
      if (++aliases > MAX_ALIASES_IN_FILE) throw fault(alias, `a file may have ${MAX_ALIASES_IN_FILE} aliases at most`);
    },
    Map(_, { items }) {
      if (items.length > MAX_KEYS)
        throw fault(items[MAX_KEYS]?.key, `a mapping may have ${MAX_KEYS} keys at most, not ${items.length}`);
      const keys = new Set<string>();
      for (const { key } of items) {
        const text = String(isScalar(key) ? key.value : key);
        if (keys.has(text)) throw fault(key, `${excerpt(text, 60)} is given twice`);
        keys.add(text);
      }
    },
  });
}

function parse(text: string, name: string): Parsed {
  const tooDeep = text.split('\n').findIndex((line) => TOO_DEEP.test(line));
  if (tooDeep >= 0) throw new BadInput(`${name}:${tooDeep + 1}: nested more than ${MAX_DEPTH} deep`);
  const lines = new LineCounter();
  const document = parseDocument(withoutTabs(withoutCodeFence(text), name), { ...PARSE_OPTIONS, lineCounter: lines });
  const [error] = document.errors;
  if (error) throw new BadInput(`${name}:${lines.linePos(error.pos[0]).line}: ${error.message}`);
  checkSize({ document, lines }, name);
  return { document, lines };
}

/** A parsed YAML file that remembers the line of everything in it. */
export class YamlFile implements Placed {
  readonly data: unknown;
  private parsed: Parsed | undefined;

  constructor(
    readonly name: string,
    private readonly text: string = readText(name, MAX_YAML_BYTES),
  ) {
    const known = PARSED_YAML.get(text);
    this.data = this.respell(known === undefined ? this.parsedData() : JSON.parse(known), []);
  }

  /** The error for a fault at a place in the file. */
  fault(path: Path, message: string): BadInput {
    return new BadInput(`${this.name}:${this.lineOf(path)}: ${message}`);
  }

  check<Output>(schema: v.GenericSchema<unknown, Output>): Output {
    return checked(this, schema);
  }

  private parsedData(): unknown {
    this.parsed = parse(this.text, this.name);
    try {
      return this.parsed.document.toJS({ maxAliasCount: MAX_ALIASES });
    } catch (cause) {
      throw new BadInput(`${this.name}:1: ${messageOf(cause)}`);
    }
  }

  private respell(value: unknown, path: Path): unknown {
    if (path.length > MAX_DEPTH) throw this.fault(path, `nested more than ${MAX_DEPTH} deep`);
    if (Array.isArray(value)) return value.map((item, index) => this.respell(item, [...path, index]));
    if (typeof value !== 'object' || value === null) return value;
    const entries = new Map<string, unknown>();
    for (const [key, item] of Object.entries(value)) {
      if (entries.has(spellingOf(key))) throw this.fault([...path, key], `${key} is given twice`);
      entries.set(spellingOf(key), this.respell(item, [...path, key]));
    }
    return Object.fromEntries(entries);
  }

  private lineOf(path: Path): number {
    this.parsed ??= parse(this.text, this.name);
    const { document, lines } = this.parsed;
    let node: unknown = document.contents;
    let offset = 0;
    for (const key of path) {
      const same = (other: unknown): boolean =>
        isScalar(other) && String(other.value).toLowerCase() === String(key).toLowerCase();
      const pair = isMap(node) ? node.items.find((item) => same(item.key)) : undefined;
      const next: unknown = isSeq(node) && typeof key === 'number' ? node.items[key] : pair?.value;
      const place = pair?.key ?? next;
      if (!isNode(place)) break;
      offset = place.range?.[0] ?? offset;
      node = next;
    }
    return Math.max(1, lines.linePos(offset).line);
  }
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return typeof value === 'string' ? JSON.stringify(excerpt(value, 60)) : String(value);
}
