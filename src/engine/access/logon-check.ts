import type { Caller } from '../../model/action.ts';
import { ConnectionRefusal } from '../../model/service.ts';
import { FailedPasswordLimiter } from './passwords.ts';
import { hasTokenForm, type Tokens } from './tokens.ts';

export const NOT_ACCEPTED = 'The user or the password is not accepted.';
/** The names without a token whose wrong guesses are remembered. */
const MAX_UNKNOWN_NAMES = 10_000;

/** Checks a user's name with a token or a password. A name that has no token is treated as one that has. */
export class LogonCheck {
  private readonly guesses = new FailedPasswordLimiter();
  private readonly guessesAtUnknown = new FailedPasswordLimiter(MAX_UNKNOWN_NAMES);
  /** Passwords are hashed one at a time, which bounds the memory and the threads that strangers can use. */
  private hashing: Promise<unknown> = Promise.resolve();

  constructor(private readonly tokens: Tokens) {}

  /** Rejects with `ConnectionRefusal`, or with `BadInput` for a damaged file. `isGone` skips the work for a client that has left. */
  identify(name: string, secret: string, isGone: () => boolean): Promise<Caller> {
    const check = async (): Promise<Caller> => {
      if (isGone()) throw new ConnectionRefusal('timeout', 'The client left before its logon was checked.');
      const key = name.toLowerCase();
      const guesses = this.tokens.has(name) ? this.guesses : this.guessesAtUnknown;
      const waitMs = guesses.begin(key, Date.now());
      if (waitMs > 0)
        throw new ConnectionRefusal('rate', `Too many wrong passwords. Try again in ${Math.ceil(waitMs / 1000)} s.`);
      const holder = await this.tokens.verifyLogon(name, secret);
      if (!holder) throw new ConnectionRefusal('token', NOT_ACCEPTED);
      guesses.forget(key);
      return { user: holder.name, level: holder.level };
    };
    if (hasTokenForm(secret)) return check();
    const result = this.hashing.then(check);
    this.hashing = result.catch(() => {});
    return result;
  }
}
