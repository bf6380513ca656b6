import { BadInput } from '../../base/errors.ts';
import type { Folders } from '../../files/folders.ts';
import type { EngineAddress } from '../../link/connector.ts';
import { connectWithRetry, EngineSwitcher } from '../../link/engine-switcher.ts';
import type { Connection, Description, LogonDefaults } from '../../model/service.ts';
import type { LogonOptions } from '../options.ts';
import { parametersPath, readParameters, type SiteParameters } from '../site/parameters.ts';
import { hasRegisteredSource } from '../sources/index.ts';
import { owner } from './owner.ts';
import { connectToPrivateEngine } from './private-engine.ts';

/** The name of the engine that a session begins with, where the parameters give it none. */
export const HOME_ENGINE = 'HOME';

/** The engines that the parameters name. Each gets only its own token. */
function destinationsIn(parameters: SiteParameters, { tlsCa }: LogonOptions): Map<string, EngineAddress> {
  const caFile = tlsCa ?? parameters.text('INFOLINE_TLS_CA');
  return new Map(parameters.engines().map(({ name, address, tokenFile }) => [name, { address, tokenFile, caFile }]));
}

/** Precedence: the user's parameters, a shared engine's, this site's. An unknown system is skipped. */
function logonOn({ logon = {}, systems }: Description, parameters: SiteParameters, folders: Folders): LogonDefaults {
  const layers = [parameters.logon(parametersPath(folders.user)), logon, parameters.logon()];
  const first = <Key extends keyof LogonDefaults>(key: Key): LogonDefaults[Key] =>
    layers.find((layer) => layer[key] !== undefined)?.[key];
  return {
    system: systems.find(({ id }) => id.toUpperCase() === first('system'))?.id,
    profile: first('profile'),
    logicalRows: first('logicalRows'),
  };
}

async function connectShared(destination: EngineAddress): Promise<Connection> {
  const { tokenFile } = destination;
  const connection = await connectWithRetry(destination);
  if (tokenFile !== undefined && (await import('../../link/connector.ts')).isOpenToOthers(tokenFile))
    console.error(`infoline: warning: other accounts may read ${tokenFile}. Run: chmod 600 ${tokenFile}`);
  return connection;
}

async function connectInThisThread(options: LogonOptions, folders: Folders): Promise<Connection> {
  const engine = await (await import('./engine.ts')).startEngine(options, folders);
  return {
    description: engine.describe(),
    execute: (steps) => engine.execute(steps, owner()),
    close: () => engine.close(),
  };
}

/** The engine that the options ask for: a shared one, or one of our own. */
export async function openConnection(options: LogonOptions, folders: Folders): Promise<Connection> {
  const { connect } = options;
  if (connect === undefined && options.tokenFile !== undefined)
    throw new BadInput("--token-file applies only to --connect. Give that the engine's address.");
  const parameters = readParameters(folders);
  const others = destinationsIn(parameters, options);
  const [name, named] =
    [...others].find(([each, { address }]) => each === connect?.toUpperCase() || address === connect) ?? [];
  const addresses = [connect ?? '', ...[...others.values()].map(({ address }) => address)];
  if (options.tlsCa !== undefined && !addresses.some((address) => /^wss:/i.test(address)))
    console.error('infoline: warning: --tls-ca has no effect, as no engine has a wss: address.');
  const token = process.env.INFOLINE_TOKEN || undefined;
  const connection = await (connect === undefined
    ? (hasRegisteredSource() ? connectInThisThread : connectToPrivateEngine)(options, folders)
    : connectShared({
        address: named?.address ?? connect,
        token,
        tokenFile: options.tokenFile ?? (token === undefined ? named?.tokenFile : undefined),
        caFile: options.tlsCa ?? parameters.text('INFOLINE_TLS_CA'),
      }));
  if (name !== undefined) others.delete(name);
  const home = { name: name ?? (others.has(HOME_ENGINE) ? `$${HOME_ENGINE}` : HOME_ENGINE), connection };
  return new EngineSwitcher(home, others, (description) => logonOn(description, parameters, folders));
}
