import { join } from 'node:path';
import { recorderFor } from '../../../src/app/engines/recorder.ts';
import { SourceFailure } from '../../../src/base/errors.ts';
import { Engine } from '../../../src/engine/engine.ts';
import { trippedExceptions } from '../../../src/model/common/tripped-exceptions.ts';
import { code, counter, perSecond, sql, text } from '../../../src/model/field.ts';
import { defineTable, isRecorded } from '../../../src/model/table.ts';
import { scratch, scratchFolders } from '../../support/folders.ts';
import { NINE } from '../../support/site.ts';

export const meter = defineTable({
  name: 'meter',
  help: '',
  key: [],
  fields: { count: counter('Count', ''), rate: perSecond('count', 'Rate', ''), sql: sql('SQL', '') },
});

export const diary = defineTable({
  name: 'diary',
  help: '',
  key: ['number'],
  log: 'number',
  fields: { number: code('No.', ''), text: text('Text', '') },
});

export function newFile() {
  return join(scratch(), 'night.ilr');
}

/**
 * A server on a clock that the test moves. Its meter counts `perSecond` from its start, and its diary has the last
 * `diarySize` seconds. It can be taken `down`, and `tripped` names its exceptions.
 */
export function smallSource({
  startMs = NINE,
  perSecond = 10,
  diarySize = 20,
  entry = (number) => `second ${number}`,
} = {}) {
  const timers = new Set();
  const entries = [];
  let seconds = 0;
  const now = () => startMs + seconds * 1000;
  const source = {
    kind: 'postgres',
    down: false,
    tripped: [],
    systems: [{ id: 'PG1', kind: 'postgres', description: '' }],
    clock: {
      now,
      every(intervalMs, tick) {
        const timer = { intervalMs, tick };
        timers.add(timer);
        return () => timers.delete(timer);
      },
    },
    tables: [
      {
        table: meter,
        rows: () => [{ count: seconds * perSecond, sql: "SELECT a1 FROM t WHERE pin = 'secret' AND n > 42" }],
      },
      { table: diary, rows: () => [...entries] },
      {
        table: trippedExceptions,
        rows: () =>
          source.tripped.map((name) => ({ system: 'postgres', name, subject: 'x', text: `${name} is too high` })),
      },
    ],
    actions: [],
    status: () => ({ timeMs: now(), zoneMinutes: 60, speed: 1, marks: [] }),
    start: async () => {},
    async refresh() {
      if (source.down) throw new SourceFailure('The server is down.');
    },
    close: async () => {},
    async pass(total) {
      for (let left = total; left > 0; left--) {
        seconds++;
        if (entries.push({ number: seconds, text: entry(seconds) }) > diarySize) entries.shift();
        const due = [...timers].filter(({ intervalMs }) => now() % intervalMs === 0);
        for (const { tick } of due) tick();
        if (due.length > 0) await new Promise(setImmediate);
      }
    },
  };
  return source;
}

/** Records the source while `story` runs. */
export async function recordSmall(file, source, story, options = {}) {
  const engine = await Engine.start(source, [await recorderFor({ record: file, ...options }, scratchFolders())]);
  try {
    await story(engine);
  } finally {
    await engine.close();
  }
  return file;
}

/** The fields, as table.field, whose text matches in any row that the site has; and those that are not marked as SQL. */
export async function unmarkedFieldsWith(site, pattern) {
  const [found, unmarked] = [[], []];
  for (const { table } of [...site.engine.providers.values()].filter(isRecorded)) {
    const rows = await site.rows(table).catch(() => []);
    for (const [id, { holds }] of Object.entries(table.fields)) {
      if (!rows.some((row) => typeof row[id] === 'string' && pattern.test(row[id]))) continue;
      found.push(`${table.name}.${id}`);
      if (!holds) unmarked.push(`${table.name}.${id}`);
    }
  }
  return { found, unmarked };
}
