import { handle } from '../../../model/action.ts';
import * as model from '../../../model/common/dexan.ts';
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
      provide(model.dexanStatus, () => [sampler.status()]),
      provide(model.dexanOptions, () => [sampler.options]),
      provide(model.dexanStates, () => sampler.counters.stateRows()),
      { ...provide(model.dexanCounts, () => sampler.counters.rows()), missing },
    ],
    actions: [
      ...groups.actions,
      handle(model.startDexan, ({ begin }) => sampler.attach(begin ?? false)),
      handle(model.stopDexan, () => [sampler.detach()]),
      handle(model.beginSampling, () => [sampler.begin()]),
      handle(model.endSampling, () => [sampler.end()]),
      handle(model.suspendSampling, () => [sampler.suspend()]),
      handle(model.resumeSampling, () => [sampler.resume()]),
      handle(model.clearDexan, () => {
        sampler.clear();
        return [];
      }),
      handle(model.setDexan, (changes) => {
        sampler.set(changes);
        return [];
      }),
    ],
    close: () => sampler.close(),
  };
};
