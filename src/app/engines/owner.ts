import { userInfo } from 'node:os';
import type { Caller } from '../../model/action.ts';

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return `uid${process.getuid?.() ?? ''}`;
  }
}

/** Whoever started the engine, who may do anything with it. */
export function owner(): Caller {
  return { user: userName(), level: 3 };
}
