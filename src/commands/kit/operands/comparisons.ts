import type { Comparison } from '../../../model/query.ts';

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
