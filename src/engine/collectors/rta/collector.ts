import { Refusal, Unavailable } from '../../../base/errors.ts';
import { handle } from '../../../model/action.ts';
import {
  changeSlots,
  checkedIntervals,
  clearRta,
  rtaIntervals,
  rtaMinutes,
  rtaRecent,
  rtaSlots,
  rtaStatus,
  rtaThresholds,
  rtaTrend,
  rtaWorst,
  setIntervals,
  setThreshold,
  startRta,
  stopRta,
} from '../../../model/common/rta.ts';
import { checkedSlots, slotsFrom, slotText, type TimeSlot } from '../../../model/common/time-slots.ts';
import { type Provider, provide, type RowOf, type Table } from '../../../model/table.ts';
import type { CollectorFactory } from '../../engine.ts';
import { perEngine } from '../groups/per-engine.ts';
import { groupsOf } from '../groups/work-groups.ts';
import { ResponseTimes } from './response-times.ts';

export const responseTimesOf = perEngine((engine) => {
  const { work } = engine.source;
  return work?.onCompletion || work?.onBatch ? new ResponseTimes(work, engine.source, groupsOf(engine)) : undefined;
});

function without(slots: readonly TimeSlot[], unwanted: readonly TimeSlot[]): TimeSlot[] {
  const names = unwanted.map(slotText);
  const missing = names.find((name) => !slots.some((slot) => slotText(slot) === name));
  if (missing) throw new Refusal(`There is no slot ${missing}.`);
  return slots.filter((slot) => !names.includes(slotText(slot)));
}

export const rtaCollector: CollectorFactory = (engine) => {
  const rta = responseTimesOf(engine);
  if (!rta) return undefined;
  const groups = groupsOf(engine);
  const settled = <T extends Table>(table: T, rows: () => readonly RowOf<T>[]): Provider =>
    provide(table, () => {
      const reason = engine.source.work?.whyNoBatches?.();
      if (reason !== undefined) throw new Unavailable(reason);
      rta.settle();
      return rows();
    });
  return {
    tables: [
      provide(rtaStatus, () => [rta.status()]),
      provide(rtaThresholds, () => rta.thresholds.rows(groups.active)),
      settled(rtaIntervals, () => rta.intervalRows()),
      settled(rtaRecent, () => rta.recentRows()),
      settled(rtaSlots, () => rta.slots.rows()),
      settled(rtaTrend, () => rta.fine.rows()),
      settled(rtaMinutes, () => rta.coarse.rows()),
      settled(rtaWorst, () => rta.worst.rows(rta.scopes.all(), (name) => rta.thresholds.of(name))),
    ],
    actions: [
      handle(startRta, () => [rta.start()]),
      handle(stopRta, () => [rta.stop()]),
      handle(clearRta, () => {
        rta.clear();
        return ['All response times have been cleared'];
      }),
      handle(setIntervals, ({ minutes }) => {
        rta.setIntervals(checkedIntervals(minutes));
        return [];
      }),
      handle(changeSlots, ({ change, slots }) => {
        const given = slots.flatMap(slotsFrom);
        const old = change === 'replace' ? [] : rta.slots.slots;
        rta.setSlots(change === 'delete' ? without(old, given) : checkedSlots([...old, ...given]));
        return [];
      }),
      handle(setThreshold, ({ scope, name, seconds }) => {
        if (scope === 'SYSTEM') rta.thresholds.system = seconds;
        else if (scope === 'GROUP') rta.thresholds.setGroup(groups.named(name).number, seconds);
        else rta.thresholds.setTransaction(name, seconds);
        rta.worst.invalidate();
        return [];
      }),
    ],
    close: () => rta.close(),
  };
};
