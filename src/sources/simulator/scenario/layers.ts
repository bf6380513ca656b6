import type { BadInput, Path, Placed } from '../../../files/yaml-file.ts';

type Mapping = Readonly<Record<string, unknown>>;

/** The keys that name an item of a list, so that a later file can change it. */
const IDENTITY_KEYS = ['name', 'code', 'plan'];
/** Lists whose order is their meaning. They are replaced whole. */
const SEQUENCES = ['steps', 'faults'];

interface LayerOrigin {
  readonly file: Placed;
  readonly path: Path;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function identityOf(item: unknown): string | undefined {
  const key = IDENTITY_KEYS.find((candidate) => isMapping(item) && item[candidate] !== undefined);
  return key !== undefined && isMapping(item) ? String(item[key]).trim().toUpperCase() : undefined;
}

/**
 * Several files as one, each laid over those before it. Mappings merge key by key. In a list of named items, one with
 * a known name changes that item (or takes it out, with `remove: true`) and any other is added. The rest replaces.
 */
export class Layers implements Placed {
  data: unknown;
  private readonly origins = new WeakMap<object, Map<string | number, LayerOrigin>>();

  constructor(private readonly top: Placed) {}

  add(file: Placed): void {
    this.data = this.merge(this.data, file.data, { file, path: [] });
  }

  fault(path: Path, message: string): BadInput {
    let origin: LayerOrigin = { file: this.top, path: [] };
    let node = this.data;
    for (const key of path) {
      const known = typeof node === 'object' && node !== null ? this.origins.get(node)?.get(key) : undefined;
      origin = known ?? { ...origin, path: [...origin.path, key] };
      node = isMapping(node) ? node[key] : Array.isArray(node) ? node[Number(key)] : undefined;
    }
    return origin.file.fault(origin.path, message);
  }

  private merge(base: unknown, over: unknown, origin: LayerOrigin): unknown {
    const named = Array.isArray(over) && over.length > 0 && over.every((item) => identityOf(item) !== undefined);
    if (named && !SEQUENCES.includes(String(origin.path.at(-1))))
      return this.mergeItems(Array.isArray(base) ? base : [], over, origin);
    if (!isMapping(over)) return over;
    const merged = new Map(Object.entries(isMapping(base) ? base : {}));
    const origins = new Map(isMapping(base) ? this.origins.get(base) : []);
    for (const [key, value] of Object.entries(over)) {
      // A key with no value is not given, so the earlier file's value stands.
      if (value === null && merged.has(key)) continue;
      const place = { file: origin.file, path: [...origin.path, key] };
      origins.set(key, place);
      merged.set(key, this.merge(merged.get(key), value, place));
    }
    const result = Object.fromEntries(merged);
    this.origins.set(result, origins);
    return result;
  }

  private mergeItems(base: readonly unknown[], over: readonly unknown[], { file, path }: LayerOrigin): unknown[] {
    const items = base.map((value, index) => ({ value, origin: this.origins.get(base)?.get(index), removed: false }));
    const inherited = new Map(items.toReversed().map((item) => [identityOf(item.value), item]));
    for (const [index, value] of over.entries()) {
      const origin = { file, path: [...path, index] };
      const item = inherited.get(identityOf(value));
      if (isMapping(value) && value.remove === true) {
        if (!item) throw file.fault(origin.path, `there is no ${identityOf(value)} to remove`);
        item.removed = true;
      } else if (item) Object.assign(item, { value: this.merge(item.value, value, origin), origin });
      else items.push({ value: this.merge(undefined, value, origin), origin, removed: false });
    }
    const kept = items.filter(({ removed }) => !removed);
    const result = kept.map(({ value }) => value);
    this.origins.set(result, new Map(kept.flatMap(({ origin }, index) => (origin ? [[index, origin]] : []))));
    return result;
  }
}
