import { Refusal } from '../../../base/errors.ts';
import { twoDigits } from '../../../classic/display/times.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import { CONNECTION_TYPES } from '../../../model/db2/threads.ts';
import type { Exception } from '../../../model/exception.ts';
import { immediate } from '../../kit/groups.ts';
import { applyInputs, type InputField, inputsFrom, refuseAll, writeInputs } from '../../kit/layout/inputs.ts';
import { listOperandsOf } from '../../kit/operands/keywords.ts';
import { exceptionNamed } from './catalogue.ts';
import { optionsOf } from './options.ts';
import { CRITERIA, EVERY_EXCEPTION, type Rule, rulesOf, setRules, takesRules } from './thread-rules.ts';

const FIELDS: readonly (readonly [keyword: string, width: number, help: string])[][] = [
  [
    ['PLAN', 8, 'The plan.'],
    ['AUTHID', 8, 'The authorization id.'],
    ['CONNTYPE', 7, 'BATCH, CICS, DIST, IMS, TSO or UTILITY.'],
  ],
  [
    ['CICSTRAN', 8, 'The CICS transaction.'],
    ['CICSCONN', 8, 'The CICS region.'],
    ['CORRID', 12, 'The correlation id.'],
  ],
  [
    ['PSBNAME', 8, 'The IMS program.'],
    ['IMSID', 8, 'The IMS system.'],
    ['REQLOC', 16, 'The remote location.'],
  ],
  [
    ['PACKDBRM', 8, 'The package.'],
    ['THRDTYPE', 1, '1 a local thread, 4 one that serves a remote client, 6 a parallel task.'],
    ['PAKCOLID', 18, "The package's collection."],
  ],
  [
    ['THRESHOLD', 9, 'The threshold for these threads.'],
    ['EXCLUDE', 3, 'YES if these threads never trip the exception.'],
  ],
];
const KEYWORDS = ['FUNCTION', ...Object.keys(CRITERIA), 'THRDTYPE', 'THRESHOLD', 'EXCLUDE'];
const NEEDS_CONNECTION: Readonly<Record<string, string>> = {
  CICSTRAN: 'CICS',
  CICSCONN: 'CICS',
  PSBNAME: 'IMS',
  IMSID: 'IMS',
};

const shownRule = new LineState<number | undefined>(() => undefined);

function spell(exception: Exception | undefined, keyword: string, text: string): string {
  const value = keyword === 'CONNTYPE' ? text.toUpperCase().replace(/^DIST\w*$/, 'DDF') : text.toUpperCase();
  const width = FIELDS.flat().find(([known]) => known === keyword)?.[1];
  const choices: Readonly<Record<string, readonly string[]>> = {
    CONNTYPE: CONNECTION_TYPES,
    EXCLUDE: exception ? ['YES', 'NO'] : ['YES'],
    THRDTYPE: [...'1234568'],
  };
  if (width === undefined) throw new Refusal(`There is no keyword ${keyword}.`);
  if (value === '') return value;
  if (keyword === 'THRESHOLD' && exception) return optionsOf(exception).threshold.spell(value);
  if (keyword === 'THRESHOLD') throw new Refusal(`A rule for ${EVERY_EXCEPTION} can only exclude.`);
  if (choices[keyword]?.includes(value) === false)
    throw new Refusal(`${keyword} must be ${choices[keyword].join(' or ')}, not "${text}".`);
  if (value.length > width) throw new Refusal(`${keyword} may have ${width} characters at most.`);
  return value;
}

function withValue(rule: Rule, keyword: string, value: string): Rule {
  const connection = value && NEEDS_CONNECTION[keyword];
  return Object.fromEntries(
    Object.entries({ ...rule, ...(connection && { CONNTYPE: connection }), [keyword]: value }).filter(
      ([, kept]) => kept !== '',
    ),
  );
}

/** Carries out DIS, ADD or DEL, and returns the number of the rule that later keywords apply to. */
function perform(call: Call, rules: Rule[], text: string, blank: Rule): number | undefined {
  const [, verb, written = '*'] = /^(DIS|ADD|DEL)\s*(?:\(\s*(\d\d?|\*)\s*\))?$/.exec(text.toUpperCase()) ?? [];
  if (!verb) throw new Refusal(`FUNCTION must be DIS(*), DIS(nn), ADD(nn) or DEL(nn), not "${text}".`);
  const number = written === '*' ? (verb === 'ADD' ? rules.length + 1 : undefined) : Number(written);
  if (number === undefined ? verb === 'DEL' : number < 1 || number > rules.length + (verb === 'ADD' ? 1 : 0)) {
    throw new Refusal(
      `There ${rules.length === 1 ? 'is 1 rule' : `are ${rules.length} rules`}, so ${text.toUpperCase()} cannot be done.`,
    );
  }
  if (number !== undefined && verb !== 'DIS')
    rules.splice(number - 1, verb === 'DEL' ? 1 : 0, ...(verb === 'ADD' ? [blank] : []));
  shownRule.set(call.entry, verb === 'DIS' ? number : undefined);
  return verb === 'DEL' ? undefined : number;
}

function writeRule(call: Call, rule: Rule, number: number): void {
  for (const [index, line] of FIELDS.entries()) {
    const inputs = line.map(
      ([keyword, width, help]): InputField => ({
        label: `${keyword}=`,
        keyword: `${number}.${keyword}`,
        value: rule[keyword] ?? '',
        width,
        help,
      }),
    );
    writeInputs(call, [9, 21, 19], [index === 0 ? `RULE=${twoDigits(number)}` : '', ...inputs]);
  }
}

export const threadRuleForm = immediate('exceptions', {
  name: 'XTHD',
  usage: 'XTHD name [FUNCTION=ADD(nn) | DEL(nn) | DIS(nn)] [KEYWORD=value ...]',
  help: 'Gives some threads their own threshold for an exception, or exempts them.',
  more: [
    'The first matching rule applies, so put narrow rules before wide ones. Names may hold * and ?. XTHD ALL exempts threads from every thread exception.',
    'On one line: XTHD ETIM FUNCTION=ADD(01) CONNTYPE=BATCH THRESHOLD=1200.',
  ],
  run(call) {
    const { session } = call;
    const { values, words } = listOperandsOf(call, KEYWORDS);
    const [name = ''] = words;
    if (words.length !== 1) throw new Refusal('XTHD needs the name of one thread exception, such as ETIM.');
    const exception = name === EVERY_EXCEPTION ? undefined : exceptionNamed(session, name);
    if (exception && !takesRules(exception)) throw new Refusal(`${name} is not a thread exception.`);
    const rules = rulesOf(session, name);
    const given = inputsFrom(values).sort(
      (a, b) => Number(b.keyword === 'FUNCTION') - Number(a.keyword === 'FUNCTION'),
    );
    let current: number | undefined;
    const apply = (key: string, text: string): void => {
      const [number, keyword = key] = key.includes('.') ? key.split('.') : [String(current)];
      const rule = rules[Number(number) - 1];
      if (key === 'FUNCTION') current = perform(call, rules, text, { EXCLUDE: exception ? 'NO' : 'YES' });
      else if (rule) rules[Number(number) - 1] = withValue(rule, keyword, spell(exception, keyword, text));
      else throw new Refusal(`${keyword} needs FUNCTION=ADD(nn) or DIS(nn) to say which rule.`);
    };
    // A rule that is given on one line is taken whole or not at all: without its criteria it would match every thread.
    refuseAll(applyInputs(given, apply));
    // The fields belong to the rules as they were shown, so they go before a function renumbers them.
    const refusals = applyInputs(
      call.inputs.toSorted((a, b) => Number(a.keyword === 'FUNCTION') - Number(b.keyword === 'FUNCTION')),
      apply,
    );
    if (given.length + call.inputs.length > 0) setRules(session, name, rules);
    if (given.length > 0) call.rewrite(` XTHD ${name}`);
    const shown = shownRule.of(call.entry);
    const help = 'DIS(*) shows every rule and DIS(nn) one; ADD(nn) puts a new rule in place nn; DEL(nn) deletes one.';
    writeInputs(
      call,
      [],
      [
        {
          label: 'FUNCTION=',
          keyword: 'FUNCTION',
          value: `DIS(${shown ?? '*'})`,
          width: 8,
          help,
          note: ' (DIS/ADD/DEL)',
        },
      ],
    );
    for (const [index, rule] of rules.entries())
      if (shown === undefined || shown === index + 1) writeRule(call, rule, index + 1);
    if (rules.length === 0) call.comment('There are no rules. Type ADD(01) over the function to make one.');
    refuseAll(refusals);
  },
});
