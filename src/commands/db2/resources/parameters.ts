import type { Command } from '../../../classic/language/command.ts';
import { type ParameterGroup, parameters } from '../../../model/db2/control.ts';
import { GROUPS } from '../../kit/groups.ts';
import { tableCommand } from '../../kit/layout/table.ts';

const PANELS: readonly (readonly [name: string, group: ParameterGroup, about: string])[] = [
  ['ZSYS', 'THREAD', 'limits on threads and connections'],
  ['ZTRC', 'TRACE', 'traces that start with Db2'],
  ['ZLOG', 'LOG', 'parameters of logging and checkpoints'],
  ['ZARC', 'ARCHIVE', 'parameters of log archiving'],
  ['ZCTL', 'DDF', 'parameters of authorization, the resource limit facility and DDF'],
  ['ZRLM', 'IRLM', 'timeouts and limits of locking'],
  ['ZSTG', 'STORAGE', 'sizes of the EDM pool, and the limit on open data sets'],
  ['ZDSN', 'DATASET', 'parameters of data sets and databases'],
  ['ZSTP', 'ROUTINE', 'parameters of stored procedures and functions'],
  ['ZUTL', 'UTILITY', 'parameters of utilities'],
  ['ZPPFM', 'PERFORMANCE', 'parameters of statement caching and parallelism'],
  ['ZBPL', 'POOL', 'default buffer pool, and the size of each'],
  ['RLMO', 'STARTUP', 'options that the IRLM was started with'],
];

export const parameterCommands: readonly Command[] = PANELS.map(([name, group, about]) =>
  tableCommand({
    name,
    group: GROUPS.resources,
    help: `The ${about}, each with what has been measured against it.`,
    more: ['Only the parameters that this source obeys are listed.'],
    from: parameters,
    where: { group },
    columns: ['title', 'name', 'value', 'effect'],
    fixedOrder: true,
    empty: 'This source obeys none of these parameters.',
  }),
);
