// Makes V8's code caches for the bundles in dist/. Without them the program is only slower to start.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Caches the functions that a typical start runs. A larger cache would load more slowly. */
export function cacheStart() {
  const nowhere = resolve('dist/no-files');
  // With --at the monitor leaves V8's flags as they are, and a cache fits only the flags that it was made with.
  spawnSync(process.execPath, ['--require', './scripts/typical-start.cjs', 'bin/infoline.js', '--at', '10s'], {
    env: { INFOLINE_WRITE_CODE_CACHE: '1', INFOLINE_HOME: nowhere, INFOLINE_SITE: nowhere },
    stdio: 'ignore',
    timeout: 60_000,
  });
  rmSync(nowhere, { recursive: true, force: true });
}

/** Caches every function of a small bundle. */
export function cacheWhole(name) {
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync(`dist/${name}.bundle.js`, 'latin1'));
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${name}.cache`, script.createCachedData());
}
