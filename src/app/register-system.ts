import type { ControlFeature } from '../classic/runtime/control.ts';
import { features } from '../commands/index.ts';
import { PROFILES } from '../model/registry.ts';
import type { SystemProfile } from '../model/system-profile.ts';
import type { SourceChoice } from './sources/choice.ts';
import { SOURCES, type SourceOptions } from './sources/index.ts';

interface SystemRegistration<Options> {
  readonly profile: SystemProfile;
  /** Its own commands. Without any it has the generic panels. */
  readonly feature?: ControlFeature;
  readonly source?: SourceChoice<SourceOptions & Partial<Options>>;
}

/**
 * Adds a system that is not shipped, and returns the function that removes it. A shipped one is a line in each of the
 * three lists, so that the engine's thread does not load commands.
 */
export function registerSystem<Options = object>({
  profile,
  feature,
  source,
}: SystemRegistration<Options>): () => void {
  const add = <Item>(list: Item[], item: Item | undefined): (() => void)[] =>
    item && list.unshift(item) ? [() => void list.splice(list.indexOf(item), 1)] : [];
  const removals = [
    ...add(PROFILES, profile),
    ...add(features, feature),
    ...add<SourceChoice<SourceOptions & Partial<Options>>>(SOURCES, source),
  ];
  return () => {
    for (const remove of removals) remove();
  };
}
