import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import * as v from 'valibot';
import { BadInput, suggestion } from '../../../base/errors.ts';
import { type Folders, yamlLibrary } from '../../../files/folders.ts';
import { checked, type Placed, YamlFile } from '../../../files/yaml-file.ts';
import { db2Spec } from '../db2/scenario/spec.ts';
import { isMapping, Layers } from './layers.ts';
import { errorsIn, type Scenario, scenarioSchema } from './schema.ts';
import { oneOrMore, words } from './values.ts';
import { type ChosenValues, choose, substituted } from './variation.ts';

export const DEFAULT_SCENARIO = 'bank';
const MAX_FILES = 16;
/** Keys that a file which extends this one does not inherit. */
const OWN_KEYS = ['name', 'description', 'incident'];

/** The file of a scenario's name or path, or why there is none. */
function find(nameOrFile: string, folders: Folders, beside = ''): { path: string } | { missing: string } {
  const library = new Map([...yamlLibrary(folders, 'scenarios/incidents'), ...yamlLibrary(folders, 'scenarios')]);
  const path =
    library.get(nameOrFile.toLowerCase()) ?? (isAbsolute(nameOrFile) ? nameOrFile : join(beside, nameOrFile));
  if (existsSync(path)) return { path };
  if (/[/.]/.test(nameOrFile)) return { missing: `There is no scenario file ${path}.` };
  const advice = suggestion(nameOrFile, library.keys()) || ` There are: ${[...library.keys()].sort().join(', ')}.`;
  return { missing: `There is no scenario named ${nameOrFile}.${advice}` };
}

/** A file and all that it extends, bases first, each once. */
function lineageOf(
  file: YamlFile,
  folders: Folders,
  below: readonly string[] = [],
  seen = new Set<string>(),
): YamlFile[] {
  if (!isMapping(file.data) || (file.data.extends ?? '') === '') return [file];
  const { extends: bases } = file.check(v.object({ extends: oneOrMore(words(200)) }));
  const chain = [...below, resolve(file.name)];
  const ancestors = bases.flatMap((base) => {
    const found = find(base, folders, dirname(file.name));
    if ('missing' in found) throw file.fault(['extends'], found.missing);
    if (chain.includes(resolve(found.path))) throw file.fault(['extends'], `${base} leads back to this file`);
    if (seen.has(resolve(found.path))) return [];
    if (seen.add(resolve(found.path)).size >= MAX_FILES)
      throw file.fault(['extends'], `a scenario may have ${MAX_FILES} files at most`);
    return lineageOf(new YamlFile(found.path), folders, chain, seen);
  });
  return [...ancestors, file];
}

export function readScenario(document: Placed): Scenario {
  const scenario = checked(document, scenarioSchema);
  // A plan is enough to ask for a Db2 subsystem.
  const programs = [...(scenario.ims?.transactions ?? []), ...(scenario.ims?.jobs ?? [])];
  if (programs.some(({ plan }) => plan)) scenario.db2 ??= v.parse(db2Spec, {});
  for (const { path, message } of errorsIn(scenario)) throw document.fault(path, message);
  return scenario;
}

/** A scenario by its name in a library, or by the path of its file, with the choices that this seed makes. */
export function loadScenario(nameOrFile: string, folders: Folders, seed = 1): Scenario {
  const found = find(nameOrFile, folders);
  if ('missing' in found) throw new BadInput(found.missing);
  const top = new YamlFile(found.path);
  const files = lineageOf(top, folders);
  const chosen: ChosenValues = new Map();
  for (const file of files.toReversed()) choose(file, seed, chosen);
  const layers = new Layers(top);
  for (const file of files) {
    const dropped = ['vary', ...(file === top ? [] : OWN_KEYS)];
    const data = isMapping(file.data)
      ? Object.fromEntries(Object.entries(file.data).filter(([key]) => !dropped.includes(key)))
      : file.check(scenarioSchema);
    layers.add({ data: substituted(data, chosen), fault: (path, message) => file.fault(path, message) });
  }
  return readScenario(layers);
}
