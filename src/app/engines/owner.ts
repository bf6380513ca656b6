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

/** The user who started the engine, at the highest level. */
export function owner(): Caller {
  return { user: userName(), level: 3 };
}
