import type { SessionHost } from '../../classic/runtime/host.ts';
import type { Device } from '../../tn3270/device.ts';
import type { Capabilities } from '../../tn3270/protocol/capabilities.ts';
import { TimeShare } from './time-share.ts';
import type { UserFolder } from './user-folder.ts';

/** A user who has logged on from an emulator. */
export class HostedUser extends TimeShare implements SessionHost {
  constructor(
    readonly device: Device,
    readonly capabilities: Capabilities,
    readonly folder: UserFolder,
    maxCycleMs: number,
  ) {
    super(maxCycleMs);
  }

  checkRoom(bytes: number, newFiles: number): void {
    this.folder.checkRoom(bytes, newFiles);
  }
}
