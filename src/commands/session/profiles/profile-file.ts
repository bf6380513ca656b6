import { existsSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Conf from 'conf';
import * as v from 'valibot';
import { BadInput, codeOf, messageOf, Refusal } from '../../../base/errors.ts';
import { type Folders, namesIn } from '../../../files/folders.ts';
import { asStrictJson, parseLeniently, withoutCodeFence } from '../../../files/lenient-parse.ts';
import { causeOf, readText } from '../../../files/text-file.ts';

export const INSTALLATION = '/I';
const PROFILE_VERSION = 1;
const MAX_PROFILE_BYTES = 1024 * 1024;
const LOCK_POLL_MS = 20;
/** A lock older than this was left by a crashed process. */
const STALE_LOCK_MS = 5000;

/** The values of settings, by id. */
export type Profile = ReadonlyMap<string, string>;

const storedProfile = v.object(
  {
    version: v.literal(PROFILE_VERSION, `must be ${PROFILE_VERSION}, the only version that this release reads`),
    // A later release may add parts, which this one keeps as they are.
    parts: v.looseObject(
      {
        settings: v.optional(v.record(v.string(), v.string('must be text'), 'must be a mapping'), {}),
      },
      'must be a mapping',
    ),
  },
  'is missing',
);

function parse(path: string): v.InferOutput<typeof storedProfile> {
  const text = withoutCodeFence(readText(path, MAX_PROFILE_BYTES));
  let data: unknown;
  try {
    data = JSON.parse(asStrictJson(text));
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? '' : `:${text.slice(0, Number(position)).split('\n').length}`;
    throw new BadInput(`${path}${line}: this profile is corrupt: it is not valid JSON`);
  }
  const parsed = parseLeniently(storedProfile, data);
  if ('output' in parsed) return parsed.output;
  const { issue } = parsed;
  throw new BadInput(`${path}: this profile is corrupt: ${v.getDotPath(issue) ?? 'version'} ${issue.message}`);
}

/** The ids of the user's profiles, after the installation's if there is one. */
export function profileIds(folders: Folders): string[] {
  const own = namesIn(join(folders.user, 'profiles')).flatMap((file) => /^(\w\w)\.json$/i.exec(file)?.[1] ?? []);
  return [INSTALLATION, ...own.map((id) => id.toUpperCase())].filter((id) => new ProfileFile(folders, id).exists);
}

/** One profile on disk: `profiles/CC.json` in the user's folder, or `profiles/installation.json` in the site's. */
export class ProfileFile {
  readonly path: string;

  constructor(
    folders: Folders,
    readonly id: string,
  ) {
    const folder = join(id === INSTALLATION ? folders.site : folders.user, 'profiles');
    const name = `${id === INSTALLATION ? 'installation' : id}.json`;
    const found = namesIn(folder).find((file) => file.endsWith('.json') && file.toUpperCase() === name.toUpperCase());
    this.path = join(folder, found ?? name);
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  get modifiedMs(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  }

  /** Nothing if there is no such file. Throws `BadInput` if it is corrupt. */
  read(): Profile | undefined {
    return this.exists ? new Map(Object.entries(parse(this.path).parts.settings)) : undefined;
  }

  /** Rewrites the profile with `revise`, under a lock. A corrupt file is renamed, and its new path is returned. */
  async update(revise: (stored: Profile | undefined) => Profile): Promise<string | undefined> {
    const lock = join(dirname(this.path), `.${basename(this.path)}.lock`);
    try {
      await this.acquire(lock);
      try {
        const { stored, aside } = this.readOrSetAside();
        const parts = { ...(stored && parse(this.path).parts), settings: Object.fromEntries(revise(stored)) };
        (await this.open()).store = { version: PROFILE_VERSION, parts };
        return aside;
      } finally {
        rmdirSync(lock);
      }
    } catch (error) {
      throw new Refusal(`${this.path} was not written: ${causeOf(error)}.`);
    }
  }

  delete(): void {
    try {
      rmSync(this.path);
    } catch (error) {
      throw new Refusal(`${this.path} was not deleted: ${causeOf(error)}.`);
    }
  }

  private async open(): Promise<Conf> {
    const { default: Store } = await import('conf');
    // conf reads any size, and only as UTF-8. So the file is checked first, and decoded as people may have saved it.
    const content = this.exists ? parse(this.path) : {};
    return new Store({
      cwd: dirname(this.path),
      configName: basename(this.path, '.json'),
      configFileMode: this.id === INSTALLATION ? 0o644 : 0o600,
      accessPropertiesByDotNotation: false,
      deserialize: () => content,
    });
  }

  private readOrSetAside(): { stored?: Profile | undefined; aside?: string } {
    try {
      return { stored: this.read() };
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      let aside = `${this.path}.corrupt`;
      for (let copy = 2; existsSync(aside); copy++) aside = `${this.path}.corrupt${copy}`;
      renameSync(this.path, aside);
      return { aside };
    }
  }

  private async acquire(lock: string): Promise<void> {
    mkdirSync(dirname(lock), { recursive: true });
    for (;;) {
      try {
        mkdirSync(lock);
        return;
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
      const takenMs = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      if (Math.abs(Date.now() - takenMs) > STALE_LOCK_MS) rmSync(lock, { recursive: true, force: true });
      else await sleep(LOCK_POLL_MS);
    }
  }
}
