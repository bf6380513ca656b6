import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startEngine } from '../../src/app/engines/engine.ts';
import { parseDuration } from '../../src/base/durations.ts';
import { MAX_ADVANCE_SECONDS } from '../../src/model/common/advance-clock.ts';
import { scratch, scratchFolders } from './folders.ts';

export const OWNER = { user: 'tester', level: 3 };

export function secondsOf(time) {
  return typeof time === 'string' ? parseDuration(time) : time;
}

/**
 * An engine whose clock moves only by `advance`. `scenario` is a name, a file, YAML text of several lines, or an
 * object. Other options are those of the command line.
 */
export async function startSite({ scenario, at, folders = scratchFolders(), ...options } = {}) {
  const text = typeof scenario === 'object' ? JSON.stringify(scenario) : scenario?.includes('\n') && scenario;
  const file = text ? join(scratch({ 'site.yaml': text }), 'site.yaml') : scenario;
  const engine = await startEngine({ speed: 0, ...options, scenario: file, at: secondsOf(at) }, folders);
  const perform = async (step) => {
    const [outcome] = (await engine.execute([step], OWNER)).outcomes;
    if (outcome.refused ?? outcome.unavailable) throw new Error(outcome.refused ?? outcome.unavailable);
    return outcome;
  };
  const act = async (action, args = {}) => (await perform({ act: action.name ?? action, args })).messages;
  return {
    engine,
    folders,
    act,
    /** The rows of a table that have these values. */
    async rows(table, values = {}) {
      const where = Object.entries(values).map(([field, value]) => ({ field, is: '=', value }));
      return (await perform({ read: { table: table.name ?? table, where } })).rows;
    },
    async advance(time) {
      for (let left = secondsOf(time); left > 0; left -= MAX_ADVANCE_SECONDS) {
        await act('clock.advance', { seconds: Math.min(left, MAX_ADVANCE_SECONDS) });
      }
    },
    close: () => engine.close(),
  };
}

/** A site that is closed when the test ends. */
export async function openSite(options) {
  const site = await startSite(options);
  onTestFinished(() => site.close());
  return site;
}

/** When a simulated day begins. */
export const NINE = Date.UTC(2026, 0, 5, 9);
