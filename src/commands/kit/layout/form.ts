import { Refusal, suggestion } from '../../../base/errors.ts';
import type { Command } from '../../../classic/language/command.ts';
import { type Keyword, parseKeywords } from '../../../classic/language/syntax.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import type { FormInput } from '../../../classic/runtime/page.ts';
import type { Setting } from '../../../classic/settings/settings.ts';
import { GROUPS, type GroupId } from '../groups.ts';
import { refuseComparison, refuseRepeats } from '../operands/keywords.ts';
import type { CommandDeclaration } from './declaration.ts';
import { applyInputs, type InputField, refuseAll, writeInputs } from './inputs.ts';

export interface FormValues {
  text(setting: Setting): string;
  set(setting: Setting, text: string): void;
}

export function settingNamed<S extends Setting>(settings: readonly S[], keyword: string): S {
  const setting = settings.find((known) => known.keyword === keyword || known.aliases?.includes(keyword));
  if (setting) return setting;
  throw new Refusal(
    `There is no keyword ${keyword}.${suggestion(
      keyword,
      settings.map((known) => known.keyword),
    )}`,
  );
}

/** The setting for a keyword, if the line gives it one value and no other comparison. */
export function settingGiven<S extends Setting>(settings: readonly S[], given: Keyword, all: readonly Keyword[]): S {
  const setting = settingNamed(settings, given.keyword);
  const own = all.filter(({ keyword }) => keyword === setting.keyword || setting.aliases?.includes(keyword));
  for (const each of own) refuseComparison(each, setting.operator);
  refuseRepeats(own.map(({ value }) => ({ keyword: setting.keyword, value })));
  return setting;
}

/** The keywords that a line was last seen with, and why any were refused. */
const keywordsTaken = new LineState<{ operands: string; refusals: string[] } | undefined>(() => undefined);

/** Applies inputs, and the line's keywords just once so that they undo no later change. Returns any errors. */
export function takeForm(
  call: Call,
  settings: readonly Setting[],
  values: FormValues = call.session.settings,
): string[] {
  const { entry, operands, inputs } = call;
  const takeAll = (given: readonly FormInput[]): string[] =>
    applyInputs(given, (keyword, text) => values.set(settingNamed(settings, keyword), text));
  if (keywordsTaken.of(entry)?.operands !== operands) {
    const { keywords, rest } = parseKeywords(operands);
    const refusals = keywords.flatMap((given) =>
      applyInputs([{ ...given, typed: given.value }], (_keyword, text) =>
        values.set(settingGiven(settings, given, keywords), text),
      ),
    );
    keywordsTaken.set(entry, {
      operands,
      refusals: [...(rest === '' ? [] : [`Expected KEYWORD=value, not "${rest}".`]), ...new Set(refusals)],
    });
  }
  return [...(keywordsTaken.of(entry)?.refusals ?? []), ...takeAll(inputs)];
}

/** Writes a form's `:` lines. `after` supplies the text to the right of a field. */
export function writeForm(
  call: Call,
  settings: readonly Setting[],
  perLine = 2,
  values: FormValues = call.session.settings,
  after: (setting: Setting) => string = () => '',
): void {
  const keywordWidth = Math.max(...settings.map(({ keyword }) => keyword.length));
  const valueWidth = Math.max(...settings.map(({ width }) => width));
  const inputs = settings.map((setting): InputField => {
    const { keyword, operator = '=', width, help } = setting;
    const label = ` ${keyword.padEnd(keywordWidth)} ${operator} `;
    const note = `${' '.repeat(valueWidth - width + 1)}${after(setting)} `;
    return { label, title: keyword, keyword, value: values.text(setting), width, help, note };
  });
  for (let first = 0; first < inputs.length; first += perLine)
    writeInputs(call, [], inputs.slice(first, first + perLine));
}

interface FormDeclaration extends CommandDeclaration {
  readonly settings: readonly Setting[];
  readonly perLine?: number;
  readonly valuesOf?: (call: Call) => FormValues;
}

/** A form whose settings can also be given as keywords on its line. The label R, if declared, resets them. */
export function formCommand(group: GroupId, declaration: FormDeclaration): Command {
  const { name, settings, perLine, valuesOf } = declaration;
  return {
    kind: 'immediate',
    usage: `${name} [KEYWORD=value ...]`,
    group: GROUPS[group],
    ...declaration,
    explains: settings.map(({ keyword, help }) => ({ title: keyword, text: help })),
    run(call) {
      const values = valuesOf?.(call) ?? call.session.settings;
      if (call.label === 'R') {
        for (const setting of settings) values.set(setting, setting.initial);
        call.rewrite(` ${call.entry.text.slice(1)}`);
      }
      const refusals = takeForm(call, settings, values);
      writeForm(call, settings, perLine, values);
      call.report(
        settings.map(({ keyword }) => keyword),
        [Object.fromEntries(settings.map((setting) => [setting.keyword, values.text(setting)]))],
      );
      refuseAll(refusals);
    },
  };
}
