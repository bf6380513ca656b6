import { messageOf, Refusal } from '../../base/errors.ts';
import type { AuditLog } from './audit-log.ts';
import { type CommandUse, Policy } from './policy.ts';
import { stampOf } from './private-file.ts';
import { readSecurityTable } from './security-table.ts';

/** The security table in force, reloaded when its file changes. */
export class PolicyFile {
  policy: Policy;
  private stamp: string | undefined;

  /** Throws `BadInput`: an engine does not start with an unreadable security table. */
  constructor(
    private readonly path: string,
    private readonly commands: readonly CommandUse[],
    private readonly audit: AuditLog,
  ) {
    this.stamp = stampOf(path);
    this.policy = new Policy(readSecurityTable(path), commands);
  }

  /** Returns the policy that was replaced, if one was. A file that is damaged or gone leaves the last good one. */
  reload(): Policy | undefined {
    const { path, policy, audit } = this;
    try {
      const stamp = stampOf(path);
      if (stamp === this.stamp) return undefined;
      this.stamp = stamp;
      if (stamp === undefined) throw new Refusal(`${path} is gone`);
      this.policy = new Policy(readSecurityTable(path), this.commands);
      audit.note({ event: 'security', text: 'The security table was updated.' });
      return policy;
    } catch (error) {
      audit.noteRateLimited({ event: 'security', text: `${messageOf(error)}. The last good table stays in force.` });
      return undefined;
    }
  }
}
