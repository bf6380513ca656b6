import type { SessionFeed } from '../../model/common/ash.ts';
import type { System, TablesAndActions } from '../../model/source.ts';
import type { WorkFeed } from '../../model/work.ts';

/** One of the systems on the simulated machine. */
export interface SimulatedSystem extends TablesAndActions {
  readonly system: System;
  readonly sessions: SessionFeed;
  readonly work?: WorkFeed;
}
