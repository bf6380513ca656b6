#!/usr/bin/env node
const { Worker } = require('node:worker_threads');

const given = (pattern) => process.argv.some((word) => pattern.test(word));

// Node cannot start a thread in a working folder that has been deleted. No file can be made in /dev/fd either, so a
// relative path still fails, and never lands in a folder that the user did not mean.
try {
  process.cwd();
} catch {
  process.chdir('/dev/fd');
}

// A thread takes as long to start as the program takes to load, so the private engine's is started first, unless the
// arguments show that there will be none. A wrong guess costs only time: see src/app/engines/private-engine.ts.
if (!given(/^(serve|token|config|help|--connect(=.*)?|--help|-h|--version|-V)$/)) {
  // The engine's garbage is short-lived. V8 would let it take up 32 MB, which pays only when the clock runs fast.
  const resourceLimits = given(/^(run|--(at|speed)(=.*)?)$/) ? {} : { maxYoungGenerationSizeMb: 6 };
  globalThis.spareEngineThread = new Worker(require.resolve('../dist/engine.cjs'), { resourceLimits });
  globalThis.spareEngineThread.unref();
}
require('../dist/cli.cjs');
