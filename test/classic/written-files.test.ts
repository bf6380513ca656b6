import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseDateAndTime } from '../../src/base/calendar.ts';
import { ProfileFile } from '../../src/commands/session/profiles/profile-file.ts';
import { loadScenario } from '../../src/sources/simulator/scenario/load.ts';
import type { Scenario } from '../../src/sources/simulator/scenario/schema.ts';
import { scratch, scratchFolders } from '../support/folders.ts';

function scenarioOf(text: string, rest = 'db2: {}'): Scenario {
  const path = join(scratch(), 'site.yaml');
  writeFileSync(path, `${text}\n${rest}\n`);
  return loadScenario(path, scratchFolders());
}

test('quotes do not change what a value is, and a key with no value is not given', () => {
  const scenario = scenarioOf('version: "1"\nname: 2026\ndescription:\nextends:\ncpus: \'4\'\nwarmUp: "0"\nvolumes:');
  expect(scenario).toMatchObject({ version: 1, name: '2026', cpus: 4, warmUp: 0, volumes: [] });
  expect(scenario.description).toBeUndefined();
  expect(scenarioOf('extends: bank\ncpus:', '').cpus).toBe(scenarioOf('extends: bank', '').cpus);
});

test.each([
  ['cpus: "0"', 'site.yaml:1: cpus must be a whole number from 1 to 1000, not 0'],
  ['cpus: "1,000"', 'not "1,000"'],
  ['volumes:\n  - name:', /site.yaml:2: name must be .*, not empty/],
  ['cpuz:', 'cpuz is not a key here'],
  ['cpus: 1\ncpus: 2', 'site.yaml:2: cpus is given twice'],
  ['warmUp: 32d', 'warmUp is longer than the limit of 31 days'],
  ['start: 03/04/2026 09:00', 'start is ambiguous'],
  ['start: 03-04-2026', 'start is ambiguous'],
  ['start: 26/03/04 09:00', 'start is ambiguous'],
  ['start: 30 Feb 2026 09:00', 'start must be a date and time'],
  ['start: 2026-03-04 09:00 CET', 'start must be a date and time'],
])('%j is refused', (text, message) => {
  expect(() => scenarioOf(text)).toThrow(message);
});

test.each([
  ['4 Mar 2026 09:00', '2026-03-04T09:00Z'],
  ['2026/03/04 09:00', '2026-03-04T09:00Z'],
  ['Wed, 04 Mar 2026 09:00:00 GMT', '2026-03-04T09:00Z'],
  ['March 4, 2026 9:00 PM', '2026-03-04T21:00Z'],
  ['04-MAR-2026 12:30 am', '2026-03-04T00:30Z'],
  ['04.03.2026 09:00', '2026-03-04T09:00Z'],
  ['25/03/2026 09:00', '2026-03-25T09:00Z'],
  ['03/25/2026 09:00', '2026-03-25T09:00Z'],
  ['2026-03-04T09:00:00.250+01:00', '2026-03-04T08:00:00.250Z'],
  ['2026-03-04', '2026-03-04T00:00Z'],
])('a start of %s is %s', (written, instant) => {
  expect(scenarioOf(`start: ${written}`).start).toBe(Date.parse(instant));
});

test.each(['4 Mar 2026 09:00', '2026/03/04 09:00', '03/04/2026 09:00'])('%s can be typed', (typed) => {
  expect(parseDateAndTime(typed)).toEqual({ dateMs: Date.UTC(2026, 2, 4), timeOfDayMs: 9 * 3_600_000 });
});

test('a file may be in a Markdown code fence, and its lines keep their numbers', () => {
  expect(() => scenarioOf('```yaml\ncpus: 0', '```')).toThrow('site.yaml:2: cpus must be');
});

test('a file of 95,000 keys is refused by its limit', () => {
  const keys = Array.from({ length: 95_000 }, (_, number) => `k${number}: 1`);
  expect(() => scenarioOf(keys.join('\n'))).toThrow('site.yaml:2001: a mapping may have 2000 keys at most');
});

test('a profile may have trailing commas, comments, quoted numbers and empty values', () => {
  const folders = scratchFolders();
  mkdirSync(join(folders.user, 'profiles'), { recursive: true });
  const text = '{"version": "1", "parts": {"settings": {"a": "x, } // y", "b": 5, "c": null, // note\n},},}';
  writeFileSync(join(folders.user, 'profiles/AB.json'), text);
  expect(Object.fromEntries(new ProfileFile(folders, 'AB').read() ?? [])).toEqual({ a: 'x, } // y', b: '5' });
});
