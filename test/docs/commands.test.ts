import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { loadScenario } from '../../src/sources/simulator/scenario/load.ts';
import { environment, scratch, scratchFolders } from '../support/folders.ts';
import { LAUNCHER, Pty } from '../support/program.ts';

const ROOT = join(import.meta.dirname, '../..');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((file) => `docs/${file}`),
]
  .filter((page) => page.endsWith('.md'))
  .map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]);

/** A page's blocks in one language, but for those below a comment that says why they are not run. */
function blocksOf(text, language) {
  const blocks = [...text.matchAll(new RegExp(`(<!-- not run: .+ -->\\s*)?^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))];
  return blocks.filter(([, excuse]) => !excuse).map(([, , block]) => block);
}

function freePort() {
  const server = createServer();
  return new Promise((resolve) =>
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    }),
  );
}

/** Runs one line as a reader would: an engine is left serving, and a monitor is stopped once it shows its screen. */
async function type(line, env, folder) {
  const pty = new Pty([`cd "$0" && ${line}`, folder], { env, command: ['bash', '-o', 'pipefail', '-c'] });
  onTestFinished(() => pty.close());
  if (/^infoline serve/.test(line)) return pty.see('infoline --connect');
  while (!pty.ended && pty.terminal.buffer.active.type === 'normal') await sleep(20);
  if (!pty.ended) {
    await pty.see(/^ _{5}/);
    pty.type('/STOP\r');
  }
  expect(await pty.exited, `${line}\n${pty.screen()}`).toBe(line.includes('--fail-on-exception') ? 3 : 0);
}

test.each(pages.filter(([, text]) => blocksOf(text, 'sh').length > 0))(
  'the commands of %s run',
  { timeout: 180_000 },
  async (_page, text) => {
    const folder = scratch();
    symlinkSync(LAUNCHER, join(folder, 'infoline'));
    // The tutorial has the reader save MINE first.
    const env = {
      ...environment({ home: scratch({ 'screens/MINE': ' THDA\n' }) }),
      PGHOST: folder,
      PATH: `${folder}:${process.env.PATH}`,
    };
    const script = blocksOf(text, 'sh')
      .join('')
      .replaceAll('7350', await freePort());
    for (const line of script.split('\n').filter(Boolean)) await type(line, env, folder);
  },
);

test('the scenarios that the docs show load', () => {
  const blocks = blocksOf(pages.find(([page]) => page === 'docs/guide/scenarios.md')[1], 'yaml');
  expect(blocks).not.toEqual([]);
  for (const block of blocks)
    expect(loadScenario(join(scratch({ 'site.yaml': block }), 'site.yaml'), scratchFolders()).ims).toBeDefined();
});

test('every link leads to a file, and the README to every page', () => {
  const targets = ([page, text]) =>
    [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => join(dirname(page), target));
  expect(pages.flatMap(targets).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  const linked = pages.flatMap(targets);
  expect(
    pages
      .slice(1)
      .map(([page]) => page)
      .filter((page) => !linked.includes(page)),
  ).toEqual([]);
});
