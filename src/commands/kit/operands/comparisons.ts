import type { Comparison } from '../../../model/query.ts';

/** What each operator that a filter may be typed with stands for. */
export const OPERATORS: Readonly<Record<string, Comparison>> = {
  '=': '=',
  '^=': '!=',
  '<>': '!=',
  '!=': '!=',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};
