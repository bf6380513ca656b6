// The built program, left on the thread list. The figures come from /proc, so they are measured only on Linux.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pty } from '../../test/support/program.ts';
import type { Figure } from '../figure.ts';
import { cpuMsOf } from '../processor.ts';

/** In seconds from the first screen. By the second, the optimiser has been turned on and has done its work. */
const STRETCHES = [
  { when: 'in its first half minute', from: 5, to: 30 },
  { when: 'after seven minutes', from: 420, to: 540 },
];

function residentMb(pid: number | undefined): number {
  const path = `/proc/${pid}/status`;
  return existsSync(path) ? Number(/VmRSS:\s+(\d+)/.exec(readFileSync(path, 'utf8'))?.[1]) / 1024 : Number.NaN;
}

async function bareNodeMb(): Promise<number> {
  const child = spawn(process.execPath, ['-e', 'process.stdout.write("up"); process.stdin.resume()']);
  await once(child.stdout, 'data');
  const megabytes = residentMb(child.pid);
  child.kill();
  return megabytes;
}

async function* costsOver(seconds: number, pid: number, when: string): AsyncGenerator<Figure> {
  const [allBefore, ownBefore] = [cpuMsOf(pid), cpuMsOf(pid, 'first thread')];
  await sleep(seconds * 1000);
  const all = (cpuMsOf(pid) - allBefore) / 1000;
  const own = (cpuMsOf(pid, 'first thread') - ownBefore) / 1000;
  yield {
    name: `processor, ${when}`,
    value: (100 * all) / seconds,
    unit: '% of a core',
    atMost: 1,
    detail: `${all.toFixed(2)} s in ${seconds} s, of which the terminal's thread took ${own.toFixed(2)} s`,
  };
  const [ours, bare] = [residentMb(pid), await bareNodeMb()];
  yield {
    name: `memory, ${when}`,
    value: ours / bare,
    unit: 'x a bare Node',
    atMost: 2.5,
    detail: `${ours.toFixed(0)} MB resident, and a bare Node has ${bare.toFixed(0)} MB`,
  };
}

export async function* measure(): AsyncGenerator<Figure> {
  const pty = new Pty(['T'], { columns: 132, rows: 43 });
  try {
    await pty.see('THDA');
    const startMs = performance.now();
    for (const { when, from, to } of STRETCHES) {
      await sleep(startMs + from * 1000 - performance.now());
      yield* costsOver(to - from, pty.child.pid, when);
    }
  } finally {
    await pty.close();
  }
}
