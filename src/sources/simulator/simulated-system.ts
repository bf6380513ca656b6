import type { System, TablesAndActions } from '../../model/source.ts';
import type { WorkFeed } from '../../model/work.ts';

/** One of the systems on the simulated machine. */
export interface SimulatedSystem extends TablesAndActions {
  readonly system: System;
  readonly work?: WorkFeed;
}
