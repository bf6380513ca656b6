import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { linkSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { BadInput, codeOf, Refusal, suggestion } from '../../base/errors.ts';
import { writeAtomically } from '../../files/atomic-write.ts';
import { namesIn } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import { LEVELS, type SecurityLevel } from '../../model/action.ts';
import { PRIVATE_FILE, readPrivateFile, stampOf } from './private-file.ts';

const NAME = /^[a-z0-9][a-z0-9._@-]{0,31}$/i;
const TOKEN = /^il1\.(.{1,32})\.[0-9a-f]{64}$/;

const tokenFile = v.object({
  version: v.literal(1),
  name: v.pipe(v.string(), v.regex(NAME)),
  level: v.picklist(LEVELS),
  created: v.string(),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
});

type TokenOwner = v.InferOutput<typeof tokenFile>;

/** A token is 256 random bits, so a fast hash hides it as well as a slow one would. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

/** One file per token, so that changes need no lock and apply at once. */
export class Tokens {
  readonly folder: string;

  constructor(siteFolder: string) {
    this.folder = join(siteFolder, 'tokens');
  }

  /** Returns the token, which is kept nowhere. */
  add(name: string, level: SecurityLevel): string {
    const path = this.pathOf(name);
    const token = `il1.${name}.${randomBytes(32).toString('hex')}`;
    const holder: TokenOwner = {
      version: 1,
      name,
      level,
      created: new Date().toISOString(),
      sha256: digestOf(token).toString('hex'),
    };
    const draft = join(this.folder, `.new-${process.pid}`);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeAtomically(draft, `${JSON.stringify(holder, null, 2)}\n`, PRIVATE_FILE);
      try {
        linkSync(draft, path);
      } finally {
        rmSync(draft);
      }
    } catch (error) {
      if (codeOf(error) === 'EEXIST' && stampOf(path))
        throw new BadInput(
          `There is a token named ${name} already. To replace it, first run: infoline token remove ${name}`,
        );
      throw error instanceof Refusal ? error : new Refusal(`${path} was not written: ${causeOf(error)}.`);
    }
    return token;
  }

  remove(name: string): void {
    const path = this.pathOf(name);
    if (!stampOf(path)) throw new BadInput(`There is no token named ${name}.${suggestion(name, this.names())}`);
    try {
      rmSync(path);
    } catch (error) {
      throw new Refusal(`${path} was not removed: ${causeOf(error)}.`);
    }
  }

  isEmpty(): boolean {
    return namesIn(this.folder).length === 0;
  }

  names(): string[] {
    // An unreadable folder must not look empty.
    stampOf(join(this.folder, 'any.json'));
    return namesIn(this.folder)
      .flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? [])
      .filter((name) => NAME.test(name));
  }

  /** Throws `BadInput` if its file is damaged or open to others. */
  holder(name: string): TokenOwner | undefined {
    const path = this.pathOf(name);
    return stampOf(path) ? readPrivateFile(path, tokenFile) : undefined;
  }

  /** Changes when the token is removed or replaced. */
  stamp(name: string): string | undefined {
    return stampOf(this.pathOf(name));
  }

  verify(token: string): TokenOwner | undefined {
    const name = TOKEN.exec(token)?.[1];
    const holder = name !== undefined && NAME.test(name) ? this.holder(name) : undefined;
    return holder && timingSafeEqual(digestOf(token), Buffer.from(holder.sha256, 'hex')) ? holder : undefined;
  }

  private pathOf(name: string): string {
    if (NAME.test(name)) return join(this.folder, `${name.toLowerCase()}.json`);
    throw new BadInput(
      "A token's name has 1 to 32 letters, digits, dots, hyphens, underscores or @, and begins with a letter or digit.",
    );
  }
}
