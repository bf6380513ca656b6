import type { SourceChoice } from './choice.ts';
import { type PostgresOptions, postgres } from './postgres.ts';
import { type RecordingOptions, recording } from './recording.ts';
import { type SimulatorArguments, simulator } from './simulator.ts';

/** Where an engine gets its data. It crosses to the engine's thread, so it holds plain values only. */
export type SourceOptions = SimulatorArguments & RecordingOptions & PostgresOptions;

/** The first that the options ask for is used. The simulator is the default. */
export const SOURCES: SourceChoice<SourceOptions>[] = [recording, postgres, simulator];
const SHIPPED_SOURCES = SOURCES.length;

/** The engine's own thread knows only the shipped sources. */
export function hasRegisteredSource(): boolean {
  return SOURCES.length > SHIPPED_SOURCES;
}
