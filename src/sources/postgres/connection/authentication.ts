import type { EventEmitter } from 'node:events';
import { BadInput, SourceFailure } from '../../../base/errors.ts';

const METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'] as const;
export type Method = (typeof METHODS)[number];

/** The authentication that the user requires of the server. */
export interface AuthRequirements {
  readonly methods: readonly Method[];
  readonly channelBinding: 'prefer' | 'disable' | 'require';
}

/** The methods that `require_auth` allows: those that it lists, or all but those that it lists after `!`. */
export function methodsAllowedBy(requireAuth: string | undefined): readonly Method[] {
  if (!requireAuth) return METHODS;
  const mark = requireAuth.startsWith('!') ? '!' : '';
  const listed = requireAuth.split(',').map((word) => METHODS.find((method) => mark + method === word));
  if (listed.includes(undefined) || new Set(listed).size < listed.length)
    throw new BadInput(
      `--postgres: require_auth must list some of ${METHODS.join(', ')}, each once, with a ! before all or none.`,
    );
  return METHODS.filter((method) => listed.includes(method) === (mark === ''));
}

/** Follows a login on the wire, which the driver would finish by whatever method the server asks for. */
export class Login {
  private method: Method = 'none';
  private isBound = false;
  private isProved = false;

  constructor(
    wire: EventEmitter,
    isEncrypted: boolean,
    private readonly demands: AuthRequirements,
  ) {
    wire.on('authenticationCleartextPassword', () => this.asks('password'));
    wire.on('authenticationMD5Password', () => this.asks('md5'));
    wire.on('authenticationSASL', ({ mechanisms }) =>
      this.asks('scram-sha-256', isEncrypted && mechanisms.includes('SCRAM-SHA-256-PLUS')),
    );
    wire.on('authenticationSASLFinal', () => {
      this.isProved = true;
    });
  }

  /** Call it before the password is given. Throws `SourceFailure`. */
  check(): void {
    const { method, demands } = this;
    if (demands.channelBinding === 'require' && !this.isBound)
      throw new SourceFailure('channel_binding=require, and it does not offer that');
    if (!demands.methods.includes(method))
      throw new SourceFailure(
        `it asks for ${method === 'none' ? 'no' : method} authentication, which require_auth rules out`,
      );
  }

  /** Call it after the login succeeds. A server that cut SCRAM short is not authenticated. */
  checkFinished(): void {
    if (this.method === 'scram-sha-256' && !this.isProved) this.asks('none');
    this.check();
  }

  private asks(method: Method, isBound = false): void {
    this.method = method;
    this.isBound = isBound;
  }
}
