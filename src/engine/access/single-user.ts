import type { Clock } from '../../base/clock.ts';
import { type Caller, handle } from '../../model/action.ts';
import { enterPassword, resetLevel, sessions } from '../../model/common/access.ts';
import type { Collector } from '../../model/source.ts';
import { provide } from '../../model/table.ts';

/** Replaces access control on a private engine, so that the same commands work. */
export function singleUser({ user, level }: Caller, clock: Clock): Collector {
  const started = Math.floor(clock.now());
  const keepsLevel = (_args: unknown, caller: Caller): string[] => [
    `This engine is your own: you have level ${caller.level} without a password.`,
  ];
  return {
    tables: [
      provide(sessions, () => [
        { id: 1, user, terminal: 'socket', mode: 'VTM', level, started, updated: Math.floor(clock.now()) },
      ]),
    ],
    actions: [handle(enterPassword, keepsLevel), handle(resetLevel, keepsLevel)],
  };
}
