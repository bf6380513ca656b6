// Database I/O and paging.
import { plural } from '../../../base/plural.ts';
import { largest } from '../../../base/totals.ts';
import { stopRegions } from '../../../model/ims/actions.ts';
import { imsDatabases } from '../../../model/ims/resources.ts';
import { Reading } from '../../analysis/why/facts.ts';
import type { WaitGraph } from '../../analysis/why/graph.ts';
import { linkOf } from '../../analysis/why/own-time.ts';
import { type Resource, rootedAt, zoomToCommand } from '../../analysis/why/rules.ts';
import { time } from '../../analysis/why/text.ts';
import type { Wait } from '../../analysis/why/work.ts';
import { MACHINE } from '../../zos/why/processors.ts';
import { volumeIo } from '../../zos/why/volumes.ts';
import { REGIONS, zoomToRegion } from './regions.ts';

export const DATABASES = new Reading(imsDatabases, { fields: ['database', 'meanIo', 'ioRate'] });

/** With no rating to compare with, an I/O is slow past this time: less where each transaction makes several. */
const SLOW_UNRATED_SECONDS = { one: 0.1, several: 0.05 };
/** A mean must be past that by so many standard errors, taking the times to be exponential. */
const STANDARD_ERRORS = 3;
const STALLED_SECONDS = 2;
const LEAST_PAGE_INS = 5;

export const dataSetIo = volumeIo();

/** The mean time of a database's I/O, if no disk should take as long. */
function slowMean({ object, work, longest }: Wait, graph: WaitGraph): number | undefined {
  const row = graph.facts.rows(DATABASES).find(({ database }) => database === object);
  if (!row) return undefined;
  const { rate, seconds } = work.comparison;
  const ios = graph.figure(imsDatabases, object, 'ios')?.recent;
  const mean = ios ? (graph.figure(imsDatabases, object, 'ioTime')?.recent ?? 0) / ios : (row.meanIo ?? 0);
  const ioRate = ios ?? row.ioRate ?? 0;
  const limit = rate > 0 && ioRate >= 2 * rate ? SLOW_UNRATED_SECONDS.several : SLOW_UNRATED_SECONDS.one;
  if (mean > limit * (1 + STANDARD_ERRORS / Math.sqrt(ioRate * (ios ? seconds : 5)))) return mean;
  return longest > STALLED_SECONDS ? longest : undefined;
}

/** Database I/O: to a volume, or else judged by its own time. */
export const databaseIo: Resource = {
  kind: 'device',
  abnormal: (wait, graph) => dataSetIo.abnormal?.(wait, graph) || Number(slowMean(wait, graph) !== undefined),
  trace(wait, graph) {
    const mean = dataSetIo.abnormal?.(wait, graph) ? undefined : slowMean(wait, graph);
    if (mean === undefined) return dataSetIo.trace(wait, graph);
    const { object, subject } = wait;
    const cure = { advice: 'Find what slows its device, or move the database.' };
    const cause = {
      cause: 'io',
      subject: object,
      culprits: [subject],
      headline: `I/O to database ${object} is slow.`,
      see: 'PDEX, DISK',
      cure,
    };
    return rootedAt(cause, linkOf(wait, graph), {
      text: `An I/O to ${object} takes ${time(mean)}.`,
      zoom: zoomToCommand('ICMD /DISPLAY DATABASE ALL'),
    });
  },
};

function megabytes(bytes: number | null | undefined): string {
  return `${Math.round((bytes ?? 0) / 2 ** 20)} MB`;
}

export const paging: Resource = {
  kind: 'device',
  abnormal: (_wait, { facts }) => Number((facts.rows(MACHINE)[0]?.pageInRate ?? 0) >= LEAST_PAGE_INS),
  trace(wait, graph) {
    const [{ storage, storageDemand, pageInRate } = {}] = graph.facts.rows(MACHINE);
    const biggest = largest(graph.facts.rows(REGIONS), ({ storageWanted }) => storageWanted);
    const hog = (biggest?.storageWanted ?? 0) >= (storageDemand ?? 0) - (storage ?? 0) ? biggest : undefined;
    const command = hog && ([`ICMD /STOP REGION ${hog.name} CANCEL`, stopRegions] as const);
    const cause = {
      cause: 'paging',
      subject: hog?.name ?? 'STORAGE',
      headline: `The machine is paging${hog ? `, because ${hog.name} wants ${megabytes(hog.storageWanted)}` : ''}.`,
      culprits: [biggest?.name],
      see: 'MSYS, RGNA',
      cure: {
        advice: hog ? 'Stop the region, to free its storage.' : 'Stop work that can wait, or add storage.',
        command,
      },
      zoom: hog && zoomToRegion(hog),
    };
    const text = `Work wants ${megabytes(storageDemand)} of ${megabytes(storage)}, and ${plural(pageInRate ?? 0, 'page')} a second are read back.`;
    return rootedAt(cause, linkOf(wait, graph), { text, zoom: zoomToCommand('MSYS') });
  },
};
