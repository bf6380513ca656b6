import { onTestFinished } from 'vitest';
import { share } from '../app/shared-site.ts';
import { Client } from './client.ts';
import { S3270 } from './s3270.ts';

/** A shared engine that emulators can reach on loopback, until the test ends. It takes the options of `share`. */
export async function serve(options = {}) {
  const site = await share({ tn3270: ['127.0.0.1:0'], ...options, limits: { cycleMs: 60_000, ...options.limits } });
  const [address] = site.emulatorAddresses;
  let made = 0;
  const connect = async () => {
    const client = await Client.connect(address);
    onTestFinished(() => client.close());
    return client;
  };
  return {
    ...site,
    address,
    connect,
    async terminal(name = `op${++made}`, level = 0, key = 'enter') {
      const client = await connect();
      await client.logOn(name, site.token(level, name), key);
      return client;
    },
    async s3270({ args = ['-model', '3279-2'], prefix = '', level = 0, key = undefined } = {}) {
      const [emulator, name] = [new S3270(args), `op${++made}`];
      await emulator.logOn(prefix + address, name, site.token(level, name), key);
      return emulator;
    },
  };
}
