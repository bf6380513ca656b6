import type { DeviceOptions } from '../../tn3270/device.ts';
import { MEGABYTE } from '../options.ts';
import type { SiteParameters } from '../site/parameters.ts';

export interface EmulatorLimits extends DeviceOptions {
  /** The time from connecting to logging on. */
  readonly logonMs: number;
  /** How long the refusal of a logon takes. */
  readonly denialMs: number;
  /** The server's time that one cycle may use. */
  readonly cycleMs: number;
  /** The size of one user's folder. */
  readonly folderBytes: number;
  /** The drills that may run at once. */
  readonly drills: number;
}

export function emulatorLimitsIn(parameters: SiteParameters): EmulatorLimits {
  return {
    negotiationMs: 10_000,
    answerMs: 20_000,
    logonMs: 120_000,
    denialMs: 500,
    cycleMs: 2000,
    folderBytes: 50 * MEGABYTE,
    idleMs: Number(parameters.text('INFOLINE_TN3270_IDLE')) * 60_000,
    drills: Number(parameters.text('INFOLINE_TN3270_DRILLS')),
    codePage: parameters.text('INFOLINE_TN3270_CODE_PAGE') === '1047' ? '1047' : '037',
  };
}
