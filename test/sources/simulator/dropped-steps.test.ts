import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { droppedSteps } from '../../support/dropped-steps.ts';

const MISTAKES = [
  'rest();',
  'process();',
  'void rest();',
  'yield process();',
  'return process();',
  'flag && rest();',
  'flag ? rest() : undefined;',
  'if (rest()) yield 1;',
  'if (!answer()) yield 1;',
  'const wait = rest(); if (wait) yield 1;',
  'let wait: Rest; wait = rest();',
  'andThen(rest(), () => rest());',
  'yield* andThen(rest(), () => { rest(); }) ?? [];',
  'for (const _ of process());',
  '[1].forEach(() => rest());',
  '[1].map(() => rest());',
  'scheduler.after(1, () => process());',
  'scheduler.after(1, process);',
];
const CORRECT = [
  'yield* process();',
  'yield* rest() ?? [];',
  'if (yield* answer()) yield 1;',
  'const wait = flag ? rest() : undefined; if (wait) yield* wait;',
  'yield* andThen(rest(), () => rest()) ?? [];',
  'scheduler.spawn(() => process());',
];

const SIMULATOR = resolve('src/sources/simulator');
const PLANTED = `${SIMULATOR}/planted.ts`;
const CASES = [...MISTAKES, ...CORRECT];
const plantedText = `${CASES.map((code, index) => `function* case${index}() { ${code} }`).join('\n')}
import { andThen, type Process, type Rest, type Scheduler } from './kernel/scheduler.ts';
declare const rest: () => Rest, process: () => Process, answer: () => Process<boolean>;
declare const scheduler: Scheduler, flag: boolean;`;

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
  ts.sys,
  '.',
);
const host = ts.createCompilerHost(options);
host.readFile = (path) => (path === PLANTED ? plantedText : ts.sys.readFile(path));
const paths = ts.sys.readDirectory(SIMULATOR, ['.ts']);
const program = ts.createProgram([...paths, PLANTED], options, host);
const droppedIn = (path: string): number[] => droppedSteps(program.getSourceFile(path), program.getTypeChecker());

test('every step of the simulator is run with yield*, or returned to a caller that runs it', () => {
  expect(paths).toContain(`${SIMULATOR}/kernel/scheduler.ts`);
  expect(paths.flatMap((path) => droppedIn(path).map((line) => `${path}:${line}`))).toEqual([]);
}, 180_000);

test('each planted mistake is found, and no correct use is reported', () => {
  expect(droppedIn(PLANTED).map((line) => CASES[line - 1])).toEqual(MISTAKES);
});
