import { BadInput, Refusal } from '../../../base/errors.ts';
import { type Folders, yamlLibrary } from '../../../files/folders.ts';
import { handle } from '../../../model/action.ts';
import { DEFAULT_INTERVALS } from '../../../model/common/rta.ts';
import { GROUP_NUMBERS, loadGlobals } from '../../../model/common/work-groups.ts';
import type { CollectorFactory } from '../../engine.ts';
import { samplerOf } from '../dexan/collector.ts';
import { responseTimesOf } from '../rta/collector.ts';
import { Thresholds } from '../rta/thresholds.ts';
import { DEFAULT_SLOTS } from '../rta/time-slots.ts';
import { defaultGroups } from './definitions.ts';
import type { Globals } from './globals-file.ts';
import { DEFAULT_SUFFIX, groupsOf } from './work-groups.ts';

/** The path of a KIPGLBcc file. Only the default suffix may go without one. */
function fileOf(folders: Folders, suffix: string): string | undefined {
  const library = yamlLibrary(folders, 'globals');
  const path = library.get(`kipglb${suffix.toLowerCase()}`);
  if (path || suffix === DEFAULT_SUFFIX) return path;
  const found = [...library.keys()].flatMap((name) => /^kipglb(\w\w)$/.exec(name)?.[1]?.toUpperCase() ?? []);
  const known = [...new Set([DEFAULT_SUFFIX, ...found])].join(', ');
  throw new BadInput(`There is no globals/KIPGLB${suffix}.yaml in the engine's folders. The suffixes are ${known}.`);
}

/** The YAML parser is loaded only if there is a file to read. */
async function readerFor(folders: Folders, suffix: string): Promise<(defaults: Globals) => Globals> {
  const path = fileOf(folders, suffix);
  if (path === undefined) return (defaults) => defaults;
  const read = (await import('./globals-file.ts')).readGlobals;
  return (defaults) => read(path, defaults);
}

/** Loads the global defaults when the engine starts, and again for GLBL. It goes after the two collectors. */
export async function globalsFor(folders: Folders, firstSuffix = DEFAULT_SUFFIX): Promise<CollectorFactory> {
  const first = await readerFor(folders, firstSuffix);
  return (engine) => {
    const sampler = samplerOf(engine);
    if (!sampler) return undefined;
    const groups = groupsOf(engine);
    const rta = responseTimesOf(engine);
    const load = (suffix: string, read: (defaults: Globals) => Globals): void => {
      const defaults: Globals = {
        environment: groups.environment,
        maxGroups: GROUP_NUMBERS.most,
        groups: defaultGroups(groups.environment),
        dexan: sampler.defaults,
        intervals: DEFAULT_INTERVALS,
        slots: DEFAULT_SLOTS,
        thresholds: new Thresholds(),
      };
      const globals = read(defaults);
      groups.load(globals.groups, globals.maxGroups, suffix, globals === defaults);
      sampler.configure(globals.dexan);
      rta?.configure(globals);
    };
    load(firstSuffix, first);
    const reload = handle(loadGlobals, async ({ suffix }) => {
      try {
        load(suffix, await readerFor(folders, suffix));
        return [];
      } catch (error) {
        throw error instanceof BadInput ? new Refusal(error.message) : error;
      }
    });
    return { tables: [], actions: [reload] };
  };
}
