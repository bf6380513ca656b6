import { type Figure, medianOf, millisecondsOf } from '../figure.ts';
import { openConsole } from './console.ts';

const CYCLES = 15;

/** Threads of which a tenth wait for one lock, and the rest wait in their programs, beside some online work. */
function siteWith(threads: number): object {
  const update = { update: { object: 'SHOP.ORDERS', page: 1 } };
  const select = { select: { object: 'SHOP.STOCK' } };
  const jobs = [
    { plan: 'HOLDER', steps: [update, { think: '8h' }] },
    { plan: 'WAITER', at: '90s', count: threads / 10, steps: [update] },
    { plan: 'READER', count: threads - threads / 10 - 1, steps: [select, { think: '8h' }] },
    { plan: 'ONLINE', connection: 'cics', perSecond: 20, steps: [select, { cpu: '2ms' }] },
  ];
  return { warmUp: '2m', cpus: 4, db2: { jobs } };
}

export async function costOfCycle(threads: number): Promise<Figure> {
  const site = await openConsole(siteWith(threads), 1);
  const cycleMs = (...lines: string[]): Promise<number> =>
    medianOf(CYCLES, async () => {
      await site.advance(5);
      return millisecondsOf(() => site.enter(...lines));
    });
  const both = async (): Promise<[number, number]> => [await cycleMs('THDA', 'LTRE', 'DSYS'), await cycleMs('WHY')];
  // The first round is for the compiler.
  await both();
  const [panels, why] = await both();
  await site.close();
  return {
    name: `A WHY cycle against THDA, LTRE and DSYS, ${threads} threads`,
    value: why / panels,
    unit: 'times',
    atMost: 3,
    detail: `${why.toFixed(1)} ms against ${panels.toFixed(1)} ms`,
  };
}
