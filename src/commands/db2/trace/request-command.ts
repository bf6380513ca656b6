import { Refusal } from '../../../base/errors.ts';
import type { Command } from '../../../classic/language/command.ts';
import { parseKeywords } from '../../../classic/language/syntax.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { type Setting, Settings, withoutEffect } from '../../../classic/settings/settings.ts';
import type { Action, Arguments } from '../../../model/action.ts';
import { threads } from '../../../model/db2/threads.ts';
import { immediate } from '../../kit/groups.ts';
import { confirmAction } from '../../kit/layout/confirm.ts';
import { settingGiven, takeForm, writeForm } from '../../kit/layout/form.ts';
import { issueOnEnter } from '../../kit/layout/on-enter.ts';
import { TraceState } from './chosen.ts';

interface TraceRequestForm<A extends Arguments> {
  readonly name: string;
  readonly help: string;
  readonly action: Action<A>;
  /** The lines of the form: those of one wide field, then the rest, three to a line. */
  readonly wide: readonly Setting[];
  readonly narrow: readonly Setting[];
  /** Classic keywords that are accepted but have no effect. */
  readonly ignored: readonly Setting[];
  readonly required: Setting;
  confirmation(values: Settings): string;
  argumentsOf(values: Settings, call: Call): A;
  /** Returns nothing when it has nothing to read, so that the action goes out before the reads of the lines below. */
  prefill?(call: Call, values: Settings): Promise<void> | undefined;
}

function valuesOnLine({ operands }: Call, settings: readonly Setting[]): Settings {
  const { keywords, rest } = parseKeywords(operands);
  if (rest !== '') throw new Refusal(`Expected KEYWORD=value, not "${rest}". Put a list of names in quotes.`);
  const values = new Settings();
  for (const given of keywords) values.set(settingGiven(settings, given, keywords), given.value);
  return values;
}

/** A form that Enter confirms; or, with keywords on its line, a command that runs once with just those. */
export function requestCommand<A extends Arguments>(request: TraceRequestForm<A>): Command {
  const { name, help, action, wide, narrow, required } = request;
  const settings = [...wide, ...narrow, ...request.ignored.map(withoutEffect)];
  return immediate('trace', {
    name,
    help,
    usage: `${name} [KEYWORD=value ...]`,
    more: [
      'Alone it shows a form: fill it in, press Enter, and again to confirm. With keywords it runs once and becomes a comment; put a list of names in quotes.',
    ],
    explains: settings.map((setting) => ({ title: setting.keyword, text: setting.help })),
    reads: request.prefill ? [threads] : [],
    acts: [action],
    async run(call) {
      const isForm = call.operands === '';
      const forms = call.session.state(TraceState).forms;
      const values = isForm ? (forms.get(name) ?? new Settings()) : valuesOnLine(call, settings);
      if (isForm) forms.set(name, values);
      const filling = isForm ? request.prefill?.(call, values) : undefined;
      if (filling) await filling;
      const refusals = isForm ? takeForm(call, settings, values) : [];
      const isReady = values.text(required) !== '';
      try {
        if (refusals.length > 0) throw new Refusal(refusals.join(' '));
        if (!isForm && !isReady) throw new Refusal(`${required.keyword} is required.`);
        const args = request.argumentsOf(values, call);
        if (!isForm) return await issueOnEnter(call, action, args);
        if (isReady)
          await confirmAction(call, {
            find: async () => ({ id: name, summary: request.confirmation(values) }),
            act: () => call.act(action, args),
          });
        else {
          call.line(`  Fill in ${required.keyword}, and whatever else you need, and press ENTER.`, 'label');
          call.line('  PF1 on a field says what it takes.', 'label');
        }
      } finally {
        if (isForm) writeForm(call, wide, 1, values);
        if (isForm) writeForm(call, narrow, 3, values);
      }
    },
  });
}
