import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { linkSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { BadInput, codeOf, Refusal, suggestion } from '../../base/errors.ts';
import { writeAtomically } from '../../files/atomic-write.ts';
import { namesIn } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import { LEVELS, type SecurityLevel } from '../../model/action.ts';
import { MAX_PASSWORD_LENGTH } from '../../model/common/access.ts';
import { hashPassword, isPassword, passwordHash } from './passwords.ts';
import { PRIVATE_FILE, readPrivateFile, stampOf } from './private-file.ts';

const NAME = /^[a-z0-9][a-z0-9._@-]{0,31}$/i;
const TOKEN = /^il1\.(.{1,32})\.([0-9a-f]{64})$/;

const tokenFile = v.object({
  version: v.literal(1),
  name: v.pipe(v.string(), v.regex(NAME)),
  level: v.picklist(LEVELS),
  created: v.string(),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
});

/** `token` is the digest of the token that it was set for, so that a later token of that name does not inherit it. */
const passwordFile = v.object({ version: v.literal(1), token: v.string(), ...passwordHash.entries });
const LEAST_PASSWORD_LENGTH = 8;
/** Tried for a user who has no password, so that a refusal takes as long for any name. */
const NO_PASSWORD = { salt: '0'.repeat(32), scrypt: '0'.repeat(64) };

type TokenOwner = v.InferOutput<typeof tokenFile>;

/** A token is 256 random bits, so a fast hash hides it as well as a slow one would. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

export function hasTokenForm(secret: string): boolean {
  return TOKEN.test(secret.toLowerCase());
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
      rmSync(this.passwordPathOf(name), { force: true });
    } catch (error) {
      throw new Refusal(`${path} was not removed: ${causeOf(error)}.`);
    }
  }

  has(name: string): boolean {
    return NAME.test(name) && this.stamp(name) !== undefined;
  }

  /** Throws `BadInput` if there is no such token. */
  existing(name: string): TokenOwner {
    const holder = this.holder(name);
    if (holder) return holder;
    throw new BadInput(`There is no token named ${name}.${suggestion(name, this.names())}`);
  }

  /** Sets the password that a 3270's logon screen takes in place of the token. */
  async setPassword(name: string, password: string): Promise<void> {
    const { sha256: token } = this.existing(name);
    const { length } = password;
    if (length < LEAST_PASSWORD_LENGTH || length > MAX_PASSWORD_LENGTH || !/^[!-~]([ -~]*[!-~])?$/.test(password))
      throw new BadInput(
        `A password has ${LEAST_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} ASCII characters, with no blank at either end.`,
      );
    const stored = { version: 1, token, ...(await hashPassword(password)) };
    writeAtomically(this.passwordPathOf(name), `${JSON.stringify(stored, null, 2)}\n`, PRIVATE_FILE);
  }

  /** The holder, if `secret` is this user's token or password. Letter case does not count, as a 3270 may send capitals. */
  async verifyLogon(name: string, secret: string): Promise<TokenOwner | undefined> {
    const holder = NAME.test(name) ? this.holder(name) : undefined;
    const [, named, digits = ''] = TOKEN.exec(secret.toLowerCase()) ?? [];
    if (named !== undefined)
      return holder?.name.toLowerCase() === named ? this.verify(`il1.${holder.name}.${digits}`) : undefined;
    const path = holder && this.passwordPathOf(name);
    const stored = path && stampOf(path) ? readPrivateFile(path, passwordFile) : undefined;
    const isRight = await isPassword(secret, stored ?? NO_PASSWORD);
    // The token may have been replaced while the password was hashed.
    return isRight && stored?.token === this.holder(name)?.sha256 ? holder : undefined;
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

  private passwordPathOf(name: string): string {
    return this.pathOf(name).replace(/json$/, 'password');
  }

  private pathOf(name: string): string {
    if (NAME.test(name)) return join(this.folder, `${name.toLowerCase()}.json`);
    throw new BadInput(
      "A token's name has 1 to 32 letters, digits, dots, hyphens, underscores or @, and begins with a letter or digit.",
    );
  }
}
