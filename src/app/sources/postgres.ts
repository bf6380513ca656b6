import { Option } from 'commander';
import { BadInput } from '../../base/errors.ts';
import type { SourceChoice } from './choice.ts';

export interface PostgresOptions {
  /** Empty where the option has no value, so only the PG* variables apply. */
  readonly postgres?: string;
  readonly allowActions?: boolean;
  /** False under --no-password. */
  readonly password?: boolean;
  /** Set by `run` and `record`, whose cycles wait for slow readings. */
  readonly batch?: boolean;
}

/** Takes a connection string that may hold a password out of what `ps` shows to other users. */
function hidden(text: string): string {
  if (/password|:[^/].*@/i.test(text)) process.title = 'infoline --postgres';
  return text;
}

export const postgres: SourceChoice<PostgresOptions> = {
  options: () => [
    new Option('--postgres [url]', 'monitor a PostgreSQL server; what the URL leaves out comes from PG*, as in psql')
      .preset('')
      .argParser(hidden)
      .conflicts(['scenario', 'seed', 'speed', 'at', 'replay']),
    new Option('--allow-actions', 'let users cancel and terminate its backends (default: read-only)'),
    new Option('-w, --no-password', 'never prompt for its password (default: prompt on a terminal if it needs one)'),
  ],
  async open({ postgres, allowActions = false, password: mayPrompt = true, batch }) {
    if (postgres === undefined) {
      if (allowActions) throw new BadInput('--allow-actions applies only to --postgres.');
      if (!mayPrompt) throw new BadInput('--no-password applies only to --postgres.');
      return undefined;
    }
    await (await import('../../sources/postgres/connection/driver.ts')).loadDriver();
    const { openPostgres } = await import('../../sources/postgres/postgres.ts');
    try {
      return await openPostgres(postgres, allowActions, process.env, batch);
    } catch (error) {
      const { PasswordRequired } = await import('../../sources/postgres/connection/password-file.ts');
      if (!mayPrompt || !(error instanceof PasswordRequired)) throw error;
      const { askPassword } = await import('../process/password-prompt.ts');
      const typed = await askPassword(`Password for user ${error.user}: `);
      if (!typed) throw error;
      // The source keeps this copy for reconnecting. The environment of the process never has the password.
      return openPostgres(postgres, allowActions, { ...process.env, PGPASSWORD: typed }, batch);
    }
  },
};
