// The commands behind the action letters of a region's row and of a transaction's. Each asks before it acts.
import { Refusal } from '../../base/errors.ts';
import type { Command } from '../../classic/language/command.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { startRegions, startResources, stopRegions, stopResources } from '../../model/ims/actions.ts';
import { imsRegions } from '../../model/ims/regions.ts';
import { imsTransactions } from '../../model/ims/resources.ts';
import type { RowOf } from '../../model/table.ts';
import { minor } from '../kit/groups.ts';
import { type ActionTarget, confirmAction } from '../kit/layout/confirm.ts';

interface ImsAction<Row> extends Pick<Command, 'name' | 'help' | 'acts'> {
  /** Throws `Refusal` if the action does not apply to the row. */
  ask(row: Row): Omit<ActionTarget, 'id'>;
  act(call: Call, name: string, work: string | undefined): Promise<readonly string[]>;
}

function confirmed<Row>(
  { ask, act, ...declaration }: ImsAction<Row>,
  major: string,
  reads: Command['reads'],
  read: (call: Call, name: string) => Promise<{ readonly rows: readonly Row[] }>,
): Command {
  return minor('actions', {
    ...declaration,
    majors: [major],
    ours: true,
    asksFirst: true,
    more: [`It asks first, and acts when you press Enter with nothing typed. ${major} must have a whole name.`],
    reads,
    unavailableMessage: 'This source cannot be changed.',
    run(call) {
      const id = call.major?.operands.toUpperCase() ?? '';
      if (!/^[^*?&]+$/.test(id)) throw new Refusal(`Zoom on a row first, or give ${major} a whole name.`);
      let work: string | undefined;
      return confirmAction(call, {
        act: (name) => act(call, name, work),
        async find() {
          const [row] = (await read(call, id)).rows;
          const target = row && { id, ...ask(row) };
          work = target?.work;
          return target;
        },
      });
    },
  });
}

function regionAction(action: ImsAction<RowOf<typeof imsRegions>>): Command {
  const fields = ['name', 'dependent', 'running', 'psb', 'uncommitted'] as const;
  const ask: typeof action.ask = (region) => {
    if (!region.dependent) throw new Refusal(`${region.name} is not a dependent region.`);
    return action.ask(region);
  };
  return confirmed({ ...action, ask }, 'IRGN', [imsRegions], (call, name) =>
    call.read(imsRegions, { fields, where: { name }, limit: 1 }),
  );
}

function transactionAction(action: ImsAction<RowOf<typeof imsTransactions>>): Command {
  return confirmed(action, 'ITRN', [imsTransactions], (call, code) =>
    call.read(imsTransactions, { fields: ['code'], where: { code }, limit: 1 }),
  );
}

export const rowActions: readonly Command[] = [
  regionAction({
    name: 'RABD',
    help: "Abends the region's program, as /STOP REGION ABDUMP does. The region stays up.",
    acts: [stopRegions],
    ask({ name, psb, uncommitted }) {
      if (!psb) throw new Refusal(`${name} is not running a program now.`);
      const caution = uncommitted ? `It will have ${uncommitted} changes to back out.` : undefined;
      return { work: psb, summary: `ABEND program ${psb} in region ${name}`, caution };
    },
    act: (call, name, psb) => call.act(stopRegions, { names: [name], manner: 'ABDUMP', transaction: psb }),
  }),
  regionAction({
    name: 'RSTO',
    help: 'Stops the region once its program has ended, as /STOP REGION does.',
    acts: [stopRegions],
    ask({ name, running }) {
      if (!running) throw new Refusal(`${name} is already stopped.`);
      return { summary: `STOP region ${name}`, caution: 'Its program ends first, and keeps its locks until then.' };
    },
    act: (call, name) => call.act(stopRegions, { names: [name] }),
  }),
  regionAction({
    name: 'RSTA',
    help: 'Starts a stopped region, or a copy of a running one, as /START REGION does.',
    acts: [startRegions],
    ask: ({ name, running }) => ({
      work: String(running),
      summary: `START ${running ? 'a copy of ' : ''}region ${name}`,
    }),
    act: (call, name) => call.act(startRegions, { names: [name] }),
  }),
  transactionAction({
    name: 'TSTO',
    help: 'Stops the scheduling of the transaction, as /STOP TRAN does.',
    acts: [stopResources],
    ask: ({ code }) => ({ summary: `STOP transaction ${code}`, caution: 'Its messages will still queue.' }),
    act: (call, code) => call.act(stopResources, { kind: 'TRAN', names: [code] }),
  }),
  transactionAction({
    name: 'TSTA',
    help: 'Starts the transaction, as /START TRAN does.',
    acts: [startResources],
    ask: ({ code }) => ({ summary: `START transaction ${code}` }),
    act: (call, code) => call.act(startResources, { kind: 'TRAN', names: [code] }),
  }),
];
