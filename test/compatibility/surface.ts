// Reads the public surface of a build. It imports nothing from src/, so that it also runs in the released commit.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { Registry } from 'prom-client';
import { onTestFinished, vi } from 'vitest';
import { environment, scratch } from '../support/folders.ts';

/** Names by subject, each list as one string with blanks between. Those of one subject are merged. */
function surfaceOf(entries) {
  const names = new Map();
  for (const [subject, list] of entries) names.set(subject, new Set([...(names.get(subject) ?? []), ...list]));
  return Object.fromEntries([...names].map(([subject, set]) => [subject, [...set].join(' ')]));
}

/** The subjects and names of the released surface that the current one lacks. */
export function missingFrom(current, released) {
  return Object.entries(released).flatMap(([subject, list]) => {
    if (current[subject] === undefined) return [subject];
    const names = new Set(['', ...current[subject].split(' ')]);
    return list.split(' ').flatMap((name) => (names.has(name) ? [] : `${subject}: ${name}`));
  });
}

/** Each subcommand's options, with `=` after one that needs a value, and their choices. */
export function optionsOf(command, path = command.name()) {
  const flags = command.options.flatMap(({ long, short, required, argChoices = [] }) => [
    ...[long, short].filter(Boolean).map((flag) => (required ? `${flag}=` : flag)),
    ...argChoices.map((choice) => `${long}=${choice}`),
  ]);
  const below = command.commands.map((each) => optionsOf(each, `${path} ${each.name()}`));
  return Object.assign(surfaceOf([[path, flags]]), ...below);
}

/** The names and aliases of each kind of command, and the minors of each major. */
export function commandNamesOf(commands) {
  return surfaceOf(
    commands.flatMap(({ name, aliases = [], kind, majors }) =>
      (majors ?? ['']).map((major) => [`${kind} ${major}`.trim(), [name, ...aliases]]),
    ),
  );
}

export function actionArgumentsOf(commands) {
  const argumentsOf = (args) => toJsonSchema(args, { errorMode: 'ignore', typeMode: 'input' }).properties ?? {};
  const actions = commands.flatMap(({ acts = [] }) => acts);
  return surfaceOf(actions.map(({ name, args }) => [name, Object.keys(argumentsOf(args))]));
}

/** An engine's actions, and each table's key, fields and metric names. */
export function protocolOf(engine, addTable) {
  const tables = [...engine.providers.values()].flatMap(({ table }) => {
    const fields = Object.entries(table.fields);
    const registry = new Registry();
    addTable(registry, table, [Object.fromEntries(fields.map(([id, { type }]) => [id, type === 'text' ? 'a' : 1]))]);
    const types = fields.map(([id, { type, cumulative }]) => `${id}:${type}${cumulative ? '+' : ''}`);
    return [
      [`table ${table.name}`, [`key=${table.key}`, ...types]],
      [`metrics ${table.name}`, registry.getMetricsAsArray().map(({ name }) => name)],
    ];
  });
  const { actions, tables: listed } = engine.describe();
  return surfaceOf([['actions', actions], ['tables', listed], ...tables]);
}

/** `infoline run`, with its JSON cycles parsed on demand. */
export function run(launcher, args, input = '') {
  const options = { env: { ...process.env, ...environment() }, input, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [launcher, 'run', ...args], options);
  return { status, stdout, stderr, cycles: () => stdout.split('\n').filter(Boolean).map(JSON.parse) };
}

/** The JSON of each command on a screen of these lines, by command name. */
export function reportsOf(launcher, args, lines) {
  const { status, stderr, cycles } = run(launcher, ['-', '--format', 'json', ...args], ` ${lines.join('\n ')}\n`);
  if (status !== 0) throw new Error(`Status ${status}: ${stderr}`);
  return Object.fromEntries(cycles()[0].commands.map((report) => [report.command, report]));
}

/** Runs screens by name and by fast path, and then a screen of these commands. */
export function outputOf(launcher, source, { screens, commands }) {
  const names = screens.split(' ');
  const args = ['-', ...source, '--interval', '0', '--lrows', '9999', '--format'];
  const input = ` ${commands.replaceAll(' ', '\n ')}\n`;
  const json = run(launcher, [...names, ...args, 'json'], input);
  const cycles = json.cycles();
  if (cycles.length !== names.length + 1) throw new Error(`Only ${cycles.length} screens ran: ${json.stderr}`);
  const keysOf = (report) => [...Object.keys(report), ...report.rows.flatMap(Object.keys).map((key) => `rows.${key}`)];
  const opened = new Set(cycles.slice(0, -1).map(({ screen }) => screen));
  const [header] = run(launcher, [...opened, ...args, 'csv'], input).stdout.split('\n', 1);
  return {
    errors: json.stderr.split('\n').filter(Boolean),
    surface: surfaceOf([
      ['opens', names.map((name, index) => `${name}>${cycles[index].screen}`)],
      ['cycle', Object.keys(cycles[0])],
      ['csv', header.split(',')],
      ...cycles.flatMap(({ commands }) => commands.map((report) => [`json ${report.command}`, keysOf(report)])),
    ]),
  };
}

/** `infoline serve` on its owner's socket, until `stop` or the end of the test. */
export async function serve(launcher, args, home = scratch()) {
  const socketPath = join(home, 'engine.sock');
  const env = { ...process.env, ...environment({ home }) };
  const child = spawn(process.execPath, [launcher, 'serve', '--speed', '0', ...args], { env });
  const exited = once(child, 'exit');
  const stop = () => {
    child.kill();
    return exited;
  };
  onTestFinished(stop);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  await vi.waitFor(() => log.includes('Listening') || Promise.reject(new Error(`Not listening: ${log}`)), 40_000);
  const page = async (path) => {
    const [response] = await once(get({ socketPath, path, agent: false }), 'response');
    return (await response.toArray()).join('');
  };
  return { connect: ['--connect', socketPath], page, stop };
}

/** The metrics that a scrape returns, each with its type and labels. */
export function metricsIn(text) {
  const types = [...text.matchAll(/^# TYPE (infoline_\w+) (\w+)/gm)].map(([, name, type]) => [name, [type]]);
  const labels = [...text.matchAll(/^(infoline_\w+)\{(.*)\}/gm)].map(([, name, list]) => [
    name,
    list.match(/\w+(?==")/g),
  ]);
  return surfaceOf([...types, ...labels]);
}
