import type { Command } from '../../classic/language/command.ts';
import type { ReadOptions } from '../../classic/runtime/read-options.ts';
import { imsRegions } from '../../model/ims/regions.ts';
import { imsTransactions } from '../../model/ims/resources.ts';
import type { FieldId, Table } from '../../model/table.ts';
import { major } from '../kit/groups.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail, writeKnownPairs } from '../kit/layout/detail.ts';
import { patternOf } from './lists.ts';

interface Detail<T extends Table> extends Pick<Command, 'name' | 'help' | 'usage'> {
  readonly from: T;
  readonly empty: string;
  /** Text that is too long for the grid. Each inner list is a line above it, left out when it has nothing to say. */
  readonly lead: readonly (readonly FieldId<T>[])[];
  readonly grid: Grid<T>;
  choose(pattern: string): ReadOptions<T>;
}

function detailOfOne<T extends Table>({ from, empty, lead, grid, choose, ...declaration }: Detail<T>): Command {
  const fields = fieldsIn([...lead, ...grid]);
  return major('ims', {
    ...declaration,
    ours: true,
    reads: [from],
    explains: explainGrid(from, [...lead, ...grid]),
    async run(call) {
      const { rows } = await call.read(from, { fields, limit: 1, ...choose(patternOf(call) || '*') });
      const [row] = rows;
      call.report(fields, rows);
      if (row === undefined) return call.comment(empty);
      for (const line of lead) {
        writeKnownPairs(
          call,
          from,
          row,
          line.filter((id) => row[id] !== ''),
        );
      }
      writeDetail(call, from, row, grid);
    },
  });
}

export const details = [
  detailOfOne({
    name: 'IRGN',
    help: 'Shows one region in full: the one named or numbered, or else the longest busy.',
    usage: 'IRGN [name|number]',
    from: imsRegions,
    choose: (pattern) => ({
      where: /^\d+$/.test(pattern) ? { id: Number(pattern) } : [{ field: 'name', is: 'like', value: pattern }],
      sort: ['-elapsed', '-dependent'],
    }),
    empty: 'There is no such region now. A BMP region ends with its job.',
    lead: [
      ['name', 'id', 'type', 'classes', 'status'],
      ['state', 'stateTime', 'volume'],
      ['resource', 'blocker'],
      ['db2Thread', 'db2Plan', 'db2Status'],
    ],
    grid: [
      'Current work',
      ['transaction', 'psb', 'lterm'],
      ['elapsed', 'messageCpu', 'sinceCall'],
      ['messageDatabaseCalls', 'messageSqlCalls', 'messageIos'],
      ['locksHeld', 'uncommitted', 'sinceSync'],
      'The region',
      ['messages', 'schedules', 'occupancy'],
      ['cpuTime', 'cpuRate', 'ioRate'],
      ['workingSet', 'privatePageRate', 'commonPageRate'],
    ],
  }),
  detailOfOne({
    name: 'ITRN',
    help: 'Shows one transaction in full: the one named, or else the one with the longest queue.',
    usage: 'ITRN [code]',
    from: imsTransactions,
    choose: (pattern) => ({ where: [{ field: 'code', is: 'like', value: pattern }], sort: ['-queued'] }),
    empty: 'There is no such transaction.',
    lead: [
      ['code', 'status', 'runsIn', 'class', 'psb', 'plan'],
      ['queueState', 'obstacle', 'obstacleName'],
      ['blocker'],
    ],
    grid: [
      'Scheduling',
      ['priority', 'limitPriority', 'limitCount'],
      ['procLim', 'parLim', 'maxRgn'],
      'Its work',
      ['queued', 'oldest', 'regions'],
      ['enqueueRate', 'dequeueRate', 'completed'],
      ['meanInputQueue', 'meanProcessing', 'meanResponse'],
      ['abends', 'retries', 'rejected'],
      ['failed', 'failureRate'],
    ],
  }),
];
