// The build copies this to dist/NAME.cjs for each bundle. It runs the bundle of its own name from V8's code cache,
// which saves compiling it at every start. See docs/internals/tuning.md.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const bundle = __filename.replace(/\.cjs$/, '.bundle.js');
const cache = __filename.replace(/\.cjs$/, '.cache');

const script = new Script(readFileSync(bundle, 'latin1'), {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// The cache holds the functions that have run, so the build makes it at the end of a typical start.
if (process.env.INFOLINE_WRITE_CODE_CACHE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));

// Code from a cache cannot use import() itself. Another bundle needs none of the machinery behind it.
const importModule = async (id) => (id.endsWith('.cjs') ? require(id) : import(id));

script.runInThisContext()(require, module, exports, __filename, __dirname, importModule);
