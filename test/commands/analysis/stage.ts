import { dexanCollector } from '../../../src/engine/collectors/dexan/collector.ts';
import { globalsFor } from '../../../src/engine/collectors/groups/globals.ts';
import { rtaCollector } from '../../../src/engine/collectors/rta/collector.ts';
import { Engine } from '../../../src/engine/engine.ts';
import { scratchFolders } from '../../support/folders.ts';
import { NINE, OWNER, secondsOf } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';

export const PAY = { transaction: 'PAY1', class: 1, psb: 'PAYPSB', lterm: 'TELL1', node: 'NORTH', regionType: 'MPP' };
export const INQ = { transaction: 'INQ1', class: 2, psb: 'INQPSB', lterm: 'ATM1', node: 'SOUTH', regionType: 'MPP' };

/** A source whose work is whatever a test puts in `present`, and whose transactions end when the test says so. */
export async function stage({ kind = 'ims', batches = false, zoneMinutes = 0, site: siteFolder, ...feed } = {}) {
  let now = NINE;
  const timers = new Set();
  const listeners = new Set();
  const listen = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  const every = (intervalMs, tick) => {
    const timer = { due: now - (now % intervalMs) + intervalMs, intervalMs, tick };
    timers.add(timer);
    return () => timers.delete(timer);
  };
  const site = {
    /** Lists of work, state, count and subject. */
    present: [],
    folders: scratchFolders({ site: siteFolder }),
    /** Ends transactions with these times in milliseconds. */
    end(work, { i = 0, p = 0, o = 0, switched = false, count = 1 }) {
      const times = { inputQueueMicros: i * 1000, processingMicros: p * 1000, outputQueueMicros: o * 1000 };
      for (const listener of listeners) {
        if (batches) listener({ work, count, processingMicros: p * 1000 });
        else for (let made = 0; made < count; made++) listener({ work, switched, ...times });
      }
    },
    async advance(time) {
      const target = now + Math.round(secondsOf(time) * 1000);
      for (;;) {
        const [next] = [...timers].sort((a, b) => a.due - b.due);
        if (!next || next.due > target) break;
        now = next.due;
        next.due += next.intervalMs;
        next.tick();
      }
      now = target;
    },
    rows: (table) => site.engine.snapshot().rows(table),
  };
  const sample = (visit) => {
    for (const sighting of site.present) visit(...sighting);
  };
  const source = {
    kind: 'simulator',
    capabilities: ['virtualClock'],
    systems: [{ id: 'SYS1', kind, description: 'A stage' }],
    clock: { now: () => now, every },
    work: { sample, [batches ? 'onBatch' : 'onCompletion']: listen, ...feed },
    tables: [],
    actions: [],
    status: () => ({ timeMs: now, zoneMinutes, speed: 0, marks: [] }),
    async start() {},
    async refresh() {},
    async close() {},
  };
  site.engine = await Engine.start(source, [dexanCollector, rtaCollector, await globalsFor(site.folders)]);
  return site;
}

/** A user on a stage of their own. */
export async function onStage({ columns, rows, caller = OWNER, ...options } = {}) {
  const site = await stage(options);
  return { site, user: await logOn({ site, columns, rows, caller }) };
}

/** The figures of MDEX or PDEX in one term, by state. */
export function byState(user, command, term = 'longTerm') {
  return Object.fromEntries(user.rows(command).map((row) => [row.state, row[term]]));
}

/** Types over the screen from the start of some text, and presses Enter. */
export async function typeOver(user, what, text) {
  user.pointAt(what);
  user.type(text);
  await user.press('enter');
  return user.text();
}
