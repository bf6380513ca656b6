// The build preloads this into one start of the monitor. It fakes a terminal, opens the thread list, and quits.
const { PassThrough } = require('node:stream');
const { isMainThread } = require('node:worker_threads');

const SHORTEST_SCREEN = 500;

if (isMainThread) {
  const stdin = Object.assign(new PassThrough(), { isTTY: true, setRawMode: () => stdin });
  Object.defineProperty(process, 'stdin', { value: stdin });
  const keys = ['T\r', '\x03'];
  const write = process.stdout.write.bind(process.stdout);
  Object.assign(process.stdout, {
    isTTY: true,
    write(text, ...rest) {
      if (text.length >= SHORTEST_SCREEN && keys.length > 0) stdin.write(keys.shift());
      return write(text, ...rest);
    },
  });
}
