import type { Caller } from '../../model/action.ts';
import type { SourceStatus } from '../../model/source.ts';
import type { TableReading } from './table-reading.ts';

/** Tables serve other users for so many times as long as they took to build, and never longer than the limit. */
const KEPT_TIMES = 10;
const KEPT_AT_MOST_MS = 1000;

export interface SharedTables {
  readonly status: SourceStatus;
  readonly tables: Map<string, TableReading>;
}

/**
 * The tables that were last built, for other users who want the same ones a moment later. A class that watches a large
 * system then costs little more than one user does. Nobody is given the same instant twice.
 */
export class SharedReadingCache {
  private kept: (SharedTables & { readonly untilMs: number; readonly readers: WeakSet<Caller> }) | undefined;

  keep(reading: SharedTables, reader: Caller, buildMs: number): void {
    const untilMs = performance.now() + Math.min(KEPT_AT_MOST_MS, KEPT_TIMES * buildMs);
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
