import { db2Rules } from '../../db2/why/index.ts';
import { imsRules } from '../../ims/why/index.ts';
import { postgresRules } from '../../postgres/why/index.ts';
import type { WhyRules } from './rules.ts';

export const WHY_RULES: WhyRules[] = [db2Rules, imsRules, postgresRules];
