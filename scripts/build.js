// Bundles src/ into dist/. The packages under "dependencies" stay outside; the others are bundled, for a quick start.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { parse } from 'yaml';
import { cacheStart, cacheWhole } from './code-caches.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : `Licence: ${license}\n`}`;
}

// Ink can be loaded only as a module, so each `*.ink.tsx` view is built apart and reached with import().
const inkViews = new Set();
const inkViewsApart = {
  name: 'ink-views',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\.ink\.tsx$/ }, ({ path, resolveDir }) => {
      inkViews.add(join(resolveDir, path));
      return { path: `./${basename(path, '.tsx')}.mjs`, external: true };
    }),
};

// Large packages that most starts do not need. Each is a bundle of its own, under the name on the right.
const APART = { yaml: 'yaml', conf: 'conf', pg: 'pg', 'blessed-contrib/lib/widget/canvas.js': 'canvas' };
const packagesApart = {
  name: 'packages-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\w/ }, ({ path }) => APART[path] && { path: `./${APART[path]}.cjs`, external: true }),
};

// Every start of the monitor needs blessed's screen, so that part is bundled. The whole of blessed stays outside.
const blessedScreen = {
  name: 'blessed-screen',
  setup({ onResolve }) {
    onResolve({ filter: /^blessed\/lib\// }, ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) }));
    onResolve({ filter: /^\.\.\/$/ }, ({ importer }) =>
      importer.includes('/blessed/') ? { path: 'blessed', external: true } : undefined,
    );
  },
};

// The shipped YAML files are parsed now, in place of at every start.
const parsedYaml = {
  name: 'parsed-yaml',
  setup: ({ onLoad }) =>
    onLoad({ filter: /parsed-yaml\.ts$/ }, () => {
      const entries = ['keymaps', 'scenarios']
        .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
        .filter((path) => path.endsWith('.yaml'))
        .map((path) => readFileSync(path, 'utf8'))
        .map((text) => [text, JSON.stringify(parse(text))]);
      return { contents: `export const PARSED_YAML = new Map(${JSON.stringify(entries)});` };
    }),
};

/** Makes NAME.bundle.js, and NAME.cjs which runs it, for each entry point. Returns the files that went into them. */
async function bundle(entryPoints, options) {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    entryNames: '[name].bundle',
    bundle: true,
    platform: 'node',
    target: 'node20',
    // CommonJS starts faster than a module on Node 20.
    format: 'cjs',
    external: [...Object.keys(dependencies), 'pg-native', 'pg-cloudflare', 'bufferutil', 'utf-8-validate'],
    define: { 'import.meta.url': 'bundleUrl' },
    // Each bundle is one function, which start-bundle.cjs calls.
    banner: {
      js: "(function (require, module, exports, __filename, __dirname, importModule) {'use strict';const bundleUrl = require('node:url').pathToFileURL(__filename).href;",
    },
    footer: { js: '})' },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  for (const name of Object.keys(entryPoints)) {
    const path = `dist/${name}.bundle.js`;
    const code = readFileSync(path, 'utf8')
      .replace(/\bimport\((?=\s*")/g, 'importModule(')
      // The bundle is read as Latin-1. esbuild escapes other characters, except in regular expressions and comments.
      .replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
    writeFileSync(path, code);
    copyFileSync('scripts/start-bundle.cjs', `dist/${name}.cjs`);
  }
  return Object.keys(metafile.inputs);
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const inputs = await Promise.all([
  bundle(
    { cli: 'src/cli/main.ts', engine: 'src/app/engines/engine-worker.ts' },
    { plugins: [inkViewsApart, packagesApart, blessedScreen, parsedYaml] },
  ),

  bundle(Object.fromEntries(Object.entries(APART).map(([path, name]) => [name, path]))),
]);

await build({
  entryPoints: [...inkViews],
  entryNames: '[name]',
  outdir: 'dist',
  outExtension: { '.js': '.mjs' },
  bundle: true,
  platform: 'node',
  format: 'esm',
  external: Object.keys(dependencies),
  logLevel: 'warning',
});

cacheStart();
for (const name of ['yaml', 'pg']) cacheWhole(name);

const bundled = inputs.flat().flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
// Written last: its date is the date of a whole build.
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', [...new Set(bundled)].sort().map(licenceOf).join('\n----\n\n'));
