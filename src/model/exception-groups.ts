import type { SystemKind } from './source.ts';

/** The groups that exceptions start in, with their names, in the order in which they are shown. */
export const EXCEPTION_GROUPS: Readonly<Record<SystemKind, Readonly<Record<string, string>>>> = {
  db2: { TH: 'THREAD', CI: 'CICS', IM: 'IMS', SY: 'SYSTEM' },
  ims: {
    RT: 'RESPONSE TIME',
    TX: 'TRANSACTION',
    RG: 'REGION',
    LK: 'LOCK',
    DB: 'DATABASE',
    PL: 'POOL',
    DL: 'LOGGING',
    TE: 'TERMINAL',
    OS: 'OPERATING SYSTEM',
    IM: 'IMS INTERNAL',
  },
  postgres: { TH: 'BACKEND', SY: 'SERVER' },
};
