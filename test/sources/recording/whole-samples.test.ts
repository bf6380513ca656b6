import { join } from 'node:path';
import { expect, test } from 'vitest';
import { consoleMessages, volumes } from '../../../src/model/zos/machine.ts';
import { RecordingWriter } from '../../../src/sources/recording/writer.ts';
import { scratch } from '../../support/folders.ts';
import { startSite } from '../../support/site.ts';

const SYSTEMS = [{ id: 'DB2A', kind: 'db2', description: '' }];

function instantAt(timeMs, messages, rows) {
  const entries = messages.map((text, index) => ({ number: index + 1, text }));
  return {
    status: { timeMs, zoneMinutes: 0, speed: 0, marks: [] },
    rows,
    entries: () => entries,
    finish: (_, fresh) => fresh,
  };
}

test('a sample that fails halfway leaves nothing of itself, and recording goes on', async () => {
  const path = join(scratch(), 'half.ilr');
  const run = {
    source: 'simulator',
    systems: SYSTEMS,
    intervalMs: 5000,
    masked: false,
    rolling: false,
    actions: [],
    tables: [consoleMessages, volumes],
  };
  const writer = new RecordingWriter({ path, ifExists: 'refuse', advice: '' }, run);
  const fail = () => {
    throw new Error('after the log, before the sample');
  };
  writer.append(instantAt(0, ['first'], () => []));
  expect(() => writer.append(instantAt(5000, ['first', 'lost'], fail))).toThrow('after the log');
  writer.append(instantAt(5000, ['first', 'second'], () => []));
  writer.close();

  const replay = await startSite({ replay: path, at: 5 });
  expect((await replay.rows(consoleMessages)).map(({ text }) => text)).toEqual(['first', 'second']);
  await replay.close();
});
