import { type ParameterGroup, parameters } from '../../../model/db2/control.ts';
import { tableCommand } from '../../kit/layout/table.ts';

const PANELS: readonly (readonly [name: string, group: ParameterGroup, about: string])[] = [
  ['ZSYS', 'THREAD', 'thread and connection limits'],
  ['ZTRC', 'TRACE', 'traces that start with Db2'],
  ['ZLOG', 'LOG', 'logging and checkpoint parameters'],
  ['ZARC', 'ARCHIVE', 'log archiving parameters'],
  ['ZCTL', 'DDF', 'authorization, resource limit and DDF parameters'],
  ['ZRLM', 'IRLM', 'lock timeouts and limits'],
  ['ZSTG', 'STORAGE', 'EDM pool sizes and open data set limit'],
  ['ZDSN', 'DATASET', 'data set and database parameters'],
  ['ZSTP', 'ROUTINE', 'stored procedure and function parameters'],
  ['ZUTL', 'UTILITY', 'utility parameters'],
  ['ZPPFM', 'PERFORMANCE', 'statement cache and parallelism parameters'],
  ['ZBPL', 'POOL', 'default buffer pool, and the size of each'],
  ['RLMO', 'STARTUP', 'IRLM startup options'],
];

export const parameterCommands = PANELS.map(([name, group, about]) =>
  tableCommand('resources', {
    name,
    help: `The ${about}, each with its measured use.`,
    more: ['Only parameters that affect this source are listed.'],
    from: parameters,
    where: { group },
    columns: ['title', 'name', 'value', 'effect'],
    fixedOrder: true,
    empty: 'None of these parameters affects this source.',
  }),
);
