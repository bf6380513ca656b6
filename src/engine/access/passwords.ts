import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import * as v from 'valibot';
import type { SecurityLevel } from '../../model/action.ts';
import { MAX_PASSWORD_LENGTH } from '../../model/common/access.ts';

export const PASSWORD_LEVELS = [1, 2, 3] as const;

const KEY_BYTES = 32;
/** 32 MiB and about a tenth of a second for each try. The stored format's version fixes them. */
const COST = { N: 2 ** 15, r: 8, p: 1, maxmem: 64 * 1024 * 1024 };

export const passwordHash = v.object({
  salt: v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/)),
  scrypt: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
});

type PasswordHash = v.InferOutput<typeof passwordHash>;

/** A 3270 sends capitals, and so letter case does not count. */
function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize().toUpperCase(), Buffer.from(salt, 'hex'), KEY_BYTES, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<PasswordHash> {
  const salt = randomBytes(16).toString('hex');
  return { salt, scrypt: (await derive(password, salt)).toString('hex') };
}

export async function isPassword(password: string, hash: PasswordHash): Promise<boolean> {
  return timingSafeEqual(await derive(password, hash.salt), Buffer.from(hash.scrypt, 'hex'));
}

/** The lowest level that has this password. */
export async function levelOfPassword(
  password: string,
  hashes: Partial<Record<`${SecurityLevel}`, PasswordHash>>,
): Promise<SecurityLevel | undefined> {
  if (password.length > MAX_PASSWORD_LENGTH) return undefined;
  for (const level of PASSWORD_LEVELS) {
    const hash = hashes[level];
    if (hash && (await isPassword(password, hash))) return level;
  }
  return undefined;
}

const FREE_TRIES = 3;
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 300_000;
const FAILURE_EXPIRY_MS = 3_600_000;

/** Counts wrong passwords per user, across sessions, so that reconnecting gains no attempts. */
export class FailedPasswordLimiter {
  private readonly wrong = new Map<string, { count: number; lastMs: number }>();

  /** Past `maxUsers`, the earliest user is forgotten. */
  constructor(private readonly maxUsers = Number.POSITIVE_INFINITY) {}

  /** The user's remaining wait. At 0 the attempt counts as failed until `succeeded` is called. */
  begin(user: string, nowMs: number): number {
    const known = this.wrong.get(user);
    const { count, lastMs } = known && nowMs - known.lastMs < FAILURE_EXPIRY_MS ? known : { count: 0, lastMs: 0 };
    const waitMs =
      count < FREE_TRIES ? 0 : lastMs + Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (count - FREE_TRIES)) - nowMs;
    if (waitMs > 0) return waitMs;
    this.wrong.set(user, { count: count + 1, lastMs: nowMs });
    const [earliest = user] = this.wrong.keys();
    if (this.wrong.size > this.maxUsers) this.forget(earliest);
    return 0;
  }

  forget(user: string): void {
    this.wrong.delete(user);
  }

  /** Takes back one try only: knowing the password of level 1 must not help to find that of level 3. */
  succeeded(user: string): void {
    const known = this.wrong.get(user);
    if (known) known.count--;
  }
}
