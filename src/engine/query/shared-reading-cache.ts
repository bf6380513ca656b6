import type { Caller } from '../../model/action.ts';
import type { SourceStatus } from '../../model/source.ts';
import type { TableReading } from './table-reading.ts';

/** Tables are cached for this multiple of their build time, up to the limit. */
const TTL_FACTOR = 10;
const MAX_TTL_MS = 1000;

interface SharedTables {
  readonly status: SourceStatus;
  readonly tables: Map<string, TableReading>;
}

/** Shares the latest tables, so that many users cost little more than one. No user gets the same reading twice. */
export class SharedReadingCache {
  private kept: (SharedTables & { readonly untilMs: number; readonly readers: WeakSet<Caller> }) | undefined;

  keep(reading: SharedTables, reader: Caller, buildMs: number): void {
    const untilMs = performance.now() + Math.min(MAX_TTL_MS, TTL_FACTOR * buildMs);
    this.kept = { ...reading, untilMs, readers: new WeakSet([reader]) };
  }

  take(tables: readonly string[], reader: Caller): SharedTables | undefined {
    const { kept } = this;
    if (!kept || performance.now() > kept.untilMs || kept.readers.has(reader)) return undefined;
    if (!tables.every((name) => kept.tables.has(name))) return undefined;
    kept.readers.add(reader);
    return kept;
  }

  forget(): void {
    this.kept = undefined;
  }
}
