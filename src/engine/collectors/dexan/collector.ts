import { handle } from '../../../model/action.ts';
import {
  beginSampling,
  clearDexan,
  dexanCounts,
  dexanOptions,
  dexanStates,
  dexanStatus,
  endSampling,
  resumeSampling,
  setDexan,
  startDexan,
  stopDexan,
  suspendSampling,
} from '../../../model/common/dexan.ts';
import type { MissingData } from '../../../model/query.ts';
import { provide } from '../../../model/table.ts';
import type { CollectorFactory } from '../../engine.ts';
import { perEngine } from '../groups/per-engine.ts';
import { groupsOf } from '../groups/work-groups.ts';
import { Sampler } from './sampler.ts';

export const samplerOf = perEngine((engine) => {
  const { work, clock } = engine.source;
  return work && new Sampler(work, clock, groupsOf(engine));
});

/** Bottleneck analysis. It also offers the groups, since every source that has work can be sampled. */
export const dexanCollector: CollectorFactory = (engine) => {
  const sampler = samplerOf(engine);
  if (!sampler) return undefined;
  const groups = groupsOf(engine).offer();
  const missing = (): MissingData[] =>
    sampler.sampleFailure === undefined ? [] : [{ what: 'the latest samples', reason: sampler.sampleFailure }];
  return {
    tables: [
      ...groups.tables,
      provide(dexanStatus, () => [sampler.status()]),
      provide(dexanOptions, () => [sampler.options]),
      provide(dexanStates, () => sampler.counters.stateRows()),
      { ...provide(dexanCounts, () => sampler.counters.rows()), missing },
    ],
    actions: [
      ...groups.actions,
      handle(startDexan, ({ begin }) => sampler.attach(begin ?? false)),
      handle(stopDexan, () => [sampler.detach()]),
      handle(beginSampling, () => [sampler.begin()]),
      handle(endSampling, () => [sampler.end()]),
      handle(suspendSampling, () => [sampler.suspend()]),
      handle(resumeSampling, () => [sampler.resume()]),
      handle(clearDexan, () => {
        sampler.clear();
        return [];
      }),
      handle(setDexan, (changes) => {
        sampler.set(changes);
        return [];
      }),
    ],
    close: () => sampler.close(),
  };
};
