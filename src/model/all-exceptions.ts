import { db2SystemExceptions } from './db2/exceptions/system.ts';
import { db2ThreadExceptions } from './db2/exceptions/threads.ts';
import type { Exception } from './exception.ts';
import { imsRegionExceptions } from './ims/exceptions/regions.ts';
import { imsResourceExceptions } from './ims/exceptions/resources.ts';
import { imsWorkExceptions } from './ims/exceptions/work.ts';
import { postgresExceptions } from './postgres/exceptions.ts';

export const EXCEPTIONS: readonly Exception[] = [
  ...db2SystemExceptions,
  ...db2ThreadExceptions,
  ...imsWorkExceptions,
  ...imsRegionExceptions,
  ...imsResourceExceptions,
  ...postgresExceptions,
];
