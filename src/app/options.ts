import type { SourceOptions } from './sources/index.ts';

export interface LogonOptions extends SourceOptions {
  readonly connect?: string;
  readonly tokenFile?: string;
  readonly tlsCa?: string;
  readonly system?: string;
  readonly profile?: string;
  readonly keymap?: string;
  readonly lrows?: number;
  readonly cols?: number;
}

/** Durations are seconds, and sizes bytes. */
export interface RecorderOptions {
  readonly record?: string;
  readonly recordInterval?: number;
  readonly append?: boolean;
  readonly overwrite?: boolean;
  readonly maskLiterals?: boolean;
  readonly keepFor?: number;
  readonly keepSize?: number;
}

export const MEGABYTE = 1_000_000;
export const DAY_SECONDS = 86_400;

export const DEFAULT_INTERVAL_SECONDS = 5;
/** The limits of a shared engine's recording. */
export const DEFAULT_KEEP_SECONDS = 14 * DAY_SECONDS;
export const DEFAULT_KEEP_BYTES = 5000 * MEGABYTE;

export interface EngineOptions extends SourceOptions, RecorderOptions {
  /** Set for an engine that outlives its users, and so keeps its history on disk. */
  readonly shared?: boolean;
  /** Set for a private engine whose user has no account on this machine, and so may name no file by its path. */
  readonly isConfined?: boolean;
}
