import { Refusal } from '../../base/errors.ts';
import type { Command } from '../../classic/language/command.ts';
import { quoted } from '../../classic/language/operands.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { duration, ratio } from '../../model/field.ts';
import { defineTable, type RowOf } from '../../model/table.ts';
import { volumes } from '../../model/zos/machine.ts';
import { GROUPS, immediate, major } from '../kit/groups.ts';
import { explainColumns, type TableLayout, writeTable } from '../kit/layout/table.ts';
import { namesIn, refuseOperands } from '../kit/operands/words.ts';

const group = GROUPS.disks;
const { address, volume, ioRate, busy, meanQueue, meanService } = volumes.fields;

const devices = defineTable({
  name: 'devices',
  help: 'Volume activity over the last 5 to 10 seconds.',
  key: ['volume'],
  fields: {
    address,
    volume,
    ioRate,
    busy,
    depth: ratio('Avg.Q', 'The mean number of I/Os waiting for a path.'),
    response: duration('Resp', 'Mean I/O response time: queue plus service.', 7),
    meanQueue,
    meanService,
  },
});
type Device = RowOf<typeof devices>;

const layout: TableLayout<typeof devices> = {
  from: devices,
  columns: ['address', 'volume', 'ioRate', 'busy', 'depth', 'response', 'meanQueue', 'meanService'],
  headings: { volume: 'Volser', ioRate: 'I/O per second', busy: 'Util%', meanQueue: 'IOSQ' },
  empty: 'No volume matches.',
};

async function devicesLike(call: Call, pattern: string): Promise<Device[]> {
  const { rows } = await call.read(volumes, {
    fields: ['address', 'volume', 'ioRate', 'busy', 'meanQueue', 'meanService'],
    where: [{ field: 'volume', is: 'like', value: pattern }],
    sort: ['volume'],
  });
  return rows.map((row) => {
    const { ioRate: rate, meanQueue: queued, meanService: served } = row;
    return {
      ...row,
      // Little's law: the mean length of a queue is its rate of arrivals times its mean wait.
      depth: typeof rate === 'number' ? rate * (queued ?? 0) : null,
      response: typeof queued === 'number' && typeof served === 'number' ? queued + served : null,
    };
  });
}

/** Each threshold's field, and how much of it one unit of the operand is. */
const THRESHOLDS = [
  { name: 'AVQ', field: 'depth', unit: 0.1, what: 'mean queue depth, in tenths,' },
  { name: 'RSP', field: 'response', unit: 0.001, what: 'mean response time, in milliseconds,' },
  { name: 'IOS', field: 'meanQueue', unit: 0.001, what: 'mean queue time, in milliseconds,' },
  { name: 'DUT', field: 'busy', unit: 1, what: 'utilization, in percent,' },
] as const;

function checkThreshold({ operands, command }: Call): void {
  if (!/^\d{1,3}$/.test(operands)) throw new Refusal(`${command?.name} takes a number from 0 to 999.`);
}

const thresholdCommands = THRESHOLDS.map(
  ({ name, what }): Command =>
    immediate('disks', {
      name,
      help: `Sets the ${what} above which an XDSK below it lists a volume.`,
      usage: `${name}nnn`,
      run: checkThreshold,
    }),
);

/** Components of service time, which no source separates. */
const UNSPLIT = { CON: 'connect', DSC: 'disconnect', PND: 'pending' };

const ignoredThresholds = Object.entries(UNSPLIT).map(
  ([name, part]): Command =>
    immediate('disks', {
      name,
      help: `The threshold for ${part} time. Ignored here, where that is part of Service: use RSP.`,
      usage: `${name}nnn`,
      run(call) {
        checkThreshold(call);
        call.note = `Ignored: ${part} time is part of Service here. Use RSP.`;
      },
    }),
);

function patternOf({ operands }: Call): string {
  const [pattern = '*', other] = namesIn(operands.replace(/ {2}.*/s, ''));
  if (other !== undefined) throw new Refusal(`PDSK takes one pattern. Remove ${quoted(other)}.`);
  return pattern;
}

const minor = { kind: 'minor', majors: ['DDEV'], group, reads: [volumes], explains: explainColumns(layout) } as const;

export const deviceCommands: readonly Command[] = [
  major('disks', {
    name: 'DDEV',
    help: 'Heads the disk volume statistics that pdsk and xdsk select.',
    more: ['Figures are over the last 5 to 10 seconds. Service combines pending, connect and disconnect time.'],
    reads: [volumes],
    takesOldText: true,
    async run(call) {
      if (/^Interval Start/i.test(call.operands)) call.rewrite(' DDEV');
      else refuseOperands(call);
      const { total } = await call.read(volumes, { fields: ['volume'], limit: 1 });
      call.beside(`   Volumes: ${total}`);
    },
  }),
  {
    ...minor,
    name: 'PDSK',
    help: 'The volumes that match a pattern; * is a wildcard.',
    usage: 'pdsk [pattern]',
    run: async (call) => void writeTable(call, layout, await devicesLike(call, patternOf(call))),
  },
  {
    ...minor,
    name: 'XDSK',
    help: 'The volumes that exceed any threshold set above it with AVQ, RSP, IOS or DUT.',
    async run(call) {
      const tests = THRESHOLDS.flatMap(({ name, field, unit }) => {
        const line = call.earlier.findLast(({ command, problem }) => command?.name === name && problem === undefined);
        return line ? (device: Device): boolean => (device[field] ?? 0) > Number(line.operands) * unit : [];
      });
      if (tests.length === 0) throw new Refusal('Put a threshold on a line above it: AVQ, RSP, IOS or DUT.');
      const over = (await devicesLike(call, '*')).filter((device) => tests.some((exceeds) => exceeds(device)));
      writeTable(call, { ...layout, empty: 'No volume exceeds the thresholds.' }, over);
    },
  },
  ...thresholdCommands,
  ...ignoredThresholds,
];
