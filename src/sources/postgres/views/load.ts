import { loadSampling, recentLoad } from '../../../model/postgres/load.ts';
import { loadSamples } from '../load-samples.ts';
import { required, serve } from '../view.ts';
import { activity, whyClientsAreHidden } from './activity.ts';
import { operatingSystem } from './host.ts';

export const loadTables = [
  serve(recentLoad, {
    from: [activity],
    rows: (pg) => required(activity, pg) && loadSamples(pg).rows(),
    missing: (pg) => [['session states and waits', whyClientsAreHidden(pg)]],
  }),
  serve(loadSampling, {
    from: [activity, operatingSystem],
    rows: (pg) => required(activity, pg) && [loadSamples(pg).sampling(operatingSystem.on(pg).rows !== undefined)],
  }),
];
