// The regions behind a transaction or a job, and how to end their work.
import { plural } from '../../../base/plural.ts';
import { largest } from '../../../base/totals.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import { stopRegions, stopResources } from '../../../model/ims/actions.ts';
import { imsRegions } from '../../../model/ims/regions.ts';
import { imsTransactions } from '../../../model/ims/resources.ts';
import type { RowOf } from '../../../model/table.ts';
import { type Facts, Reading } from '../../analysis/why/facts.ts';
import type { Cure, WhyRules } from '../../analysis/why/rules.ts';
import { time } from '../../analysis/why/text.ts';
import type { Work } from '../../analysis/why/work.ts';

export type Region = RowOf<typeof imsRegions>;

export const REGIONS = new Reading(imsRegions, { where: { dependent: true, running: true } }, 'required');
export const TRANSACTIONS = new Reading(imsTransactions);

/** A program is in a loop when it has used CPU without a call for this long, and this many times its usual run. */
const LOOP = { seconds: 10, timesUsual: 8, cpuPercent: 5 };
/** A younger unit of work will end before an operator can stop it. */
const SETTLED_SECONDS = 1;

export function zoomToRegion({ name }: Region): Subject {
  return { kind: 'REGION', id: name ?? '', name: name ?? '' };
}

export function zoomToTransaction(code: string): Subject {
  return { kind: 'TRANSACTION', id: code, name: code };
}

export function regionsOf({ name }: Work, facts: Facts): Region[] {
  return facts
    .rows(REGIONS)
    .filter(
      (region) =>
        region.busy && (region.transaction ? region.transaction === name : [region.name, region.psb].includes(name)),
    );
}

export function loopingRegions(work: Work, facts: Facts): Region[] {
  const { processingTime, completed } = facts.rows(TRANSACTIONS).find(({ code }) => code === work.name) ?? {};
  const longest = Math.max(LOOP.seconds, (LOOP.timesUsual * (processingTime ?? 0)) / (completed || 1));
  return regionsOf(work, facts).filter(
    ({ activity, sinceCall, cpuRate }) =>
      activity?.startsWith('CPU') && (cpuRate ?? 0) > LOOP.cpuPercent && (sinceCall ?? 0) > longest,
  );
}

function abend(regions: readonly Region[], advice: string): Cure {
  return { advice, command: [`ICMD /STOP REGION ${regions.map(({ name }) => name).join(' ')} ABDUMP`, stopRegions] };
}

export const identifyTransaction: WhyRules['identify'] = (work, facts, id) => {
  const looping = loopingRegions(work, facts);
  const [first] = looping;
  if (first) {
    const evidence = [
      `In ${plural(looping.length, 'region')} it has used a processor without a call to IMS or Db2, in ${first.name} for ${time(first.sinceCall ?? 0)}.`,
    ];
    return {
      culprits: [first.psb, first.name],
      evidence,
      cure: abend(looping, 'End the program.'),
      zoom: zoomToRegion(first),
    };
  }
  const own = regionsOf(work, facts);
  const jobs = own.filter(({ type }) => type === 'BMP');
  const region =
    own.find(({ name, sinceSync }) => name === id && (sinceSync ?? 0) >= SETTLED_SECONDS) ??
    largest(jobs, ({ sinceSync }) => sinceSync);
  if (region) {
    const { name, psb, sinceSync, uncommitted, activity, status } = region;
    const doing = activity === 'OTHER' ? 'waiting outside IMS' : status;
    return {
      culprits: [name, psb],
      evidence: [
        `Region ${name} had its last sync point ${time(sinceSync ?? 0)} ago, has ${plural(uncommitted ?? 0, 'change')} uncommitted, and is ${doing}.`,
      ],
      cure: abend(
        jobs.length > 0 ? jobs : [region],
        'If it can wait, end the program. Its unit of work is backed out.',
      ),
      zoom: zoomToRegion(region),
    };
  }
  const row = facts.rows(TRANSACTIONS).find(({ code }) => code === work.name);
  const isNew = row && !work.hasBaseline && work.comparison.usualSeconds > 0;
  const command = isNew ? ([`ICMD /STOP TRAN ${work.name}`, stopResources] as const) : undefined;
  const advice = isNew
    ? `If ${work.name} can wait, stop it. Its messages then queue.`
    : `Tune ${work.name}, or find what has changed in it.`;
  return { culprits: [row?.psb], cure: { advice, command }, zoom: row && zoomToTransaction(work.name) };
};
