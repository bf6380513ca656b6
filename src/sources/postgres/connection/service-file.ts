import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BadInput } from '../../../base/errors.ts';
import { readText } from '../../../files/text-file.ts';

const MAX_BYTES = 1 << 20;
/** libpq has its folder compiled in. These are those of Debian, PGDG's RPMs, Red Hat, Alpine, Homebrew and the source. */
const SYSTEM_FOLDERS = [
  '/etc/postgresql-common',
  '/etc/sysconfig/pgsql',
  '/etc',
  '/etc/postgresql',
  '/opt/homebrew/etc/postgresql',
  '/usr/local/etc/postgresql',
  '/usr/local/pgsql/etc',
];

interface ServiceSetting {
  readonly keyword: string;
  readonly value: string;
  /** The file and line. */
  readonly place: string;
}

function settingsIn(file: string, service: string): ServiceSetting[] | undefined {
  const lines = readText(file, MAX_BYTES)
    .split('\n')
    .map((line) => line.trim());
  const start = lines.findIndex((line) => line.startsWith(`[${service}]`));
  if (start < 0) return undefined;
  const settings: ServiceSetting[] = [];
  for (let index = start + 1; index < lines.length && !lines[index]?.startsWith('['); index++) {
    const line = lines[index] ?? '';
    if (line === '' || line.startsWith('#')) continue;
    const place = `${file}:${index + 1}`;
    const [, keyword, value = ''] = /^(\w+)=(.*)$/.exec(line) ?? [];
    if (!keyword) throw new BadInput(`${place}: expected keyword=value, with no blank before the =.`);
    if (keyword === 'service') throw new BadInput(`${place}: a service cannot name another service.`);
    settings.push({ keyword, value, place });
  }
  return settings;
}

/** A service's settings, in order, from the user's file or else from the system-wide one. The two are never merged. */
export function serviceSettings(
  service: string,
  { home, userFile, systemFolder }: { home: string; userFile: string | undefined; systemFolder: string | undefined },
): ServiceSetting[] {
  const systemFiles = (systemFolder ? [systemFolder] : SYSTEM_FOLDERS).map((folder) => join(folder, 'pg_service.conf'));
  const systemFile = systemFiles.find((file) => existsSync(file)) ?? systemFiles.at(0);
  const files = [userFile || join(home, '.pg_service.conf'), ...(systemFile ? [systemFile] : [])];
  // A file that PGSERVICEFILE names must exist, or a service of the same name in the next file would be used.
  for (const file of files.filter((path) => path === userFile || existsSync(path))) {
    const settings = settingsIn(file, service);
    if (settings) return settings;
  }
  throw new BadInput(`There is no service "${service}" in ${files.join(' or ')}.`);
}
