import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { type Candidate, kindsOf } from '../../src/sources/simulator/generator/candidate.ts';
import {
  type Generated,
  generateHealthy,
  generateIncident,
  healthyCandidate,
  incidentCandidate,
} from '../../src/sources/simulator/generator/generate.ts';
import { HELD_OUT } from './held-out.ts';

/** The seeds below it are for tuning. */
export const FIRST_BENCHMARK_SEED = 1_000_000;
const CACHE = '.cache/why-cases';

export function isHeldOut(seed: number): boolean {
  return kindsOf(seed).some(({ name }) => HELD_OUT.includes(name));
}

/** The first seeds from this one on that have no held-out kind, and that have the kind if one is named. */
export function tuningSeeds(from: number, count: number, kind?: string): number[] {
  const seeds: number[] = [];
  for (let seed = from; seeds.length < count; seed++)
    if (!isHeldOut(seed) && (kind === undefined || kindsOf(seed)[0]?.name === kind)) seeds.push(seed);
  return seeds;
}

function digestOf({ document }: Candidate): string {
  return createHash('sha256').update(JSON.stringify(document)).digest('hex');
}

/** A case, with its twin's verdict from the cache while its scenario is unchanged. A change to the simulator is not seen. */
export async function cachedCase(seed: number, healthy: boolean): Promise<Generated> {
  const path = `${CACHE}/${healthy ? 'healthy' : 'incident'}-${seed}.json`;
  if (existsSync(path)) {
    const { attempt, digest, twin, victim } = JSON.parse(readFileSync(path, 'utf8'));
    const candidate = (healthy ? healthyCandidate : incidentCandidate)(seed, attempt);
    if (digestOf(candidate) === digest) return { ...candidate, twin, victim };
  }
  const generated = await (healthy ? generateHealthy(seed) : generateIncident(seed));
  const { attempt, twin, victim } = generated;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${path}.${process.pid}`, JSON.stringify({ attempt, digest: digestOf(generated), twin, victim }));
  renameSync(`${path}.${process.pid}`, path);
  return generated;
}
