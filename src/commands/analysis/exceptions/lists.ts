import { Refusal } from '../../../base/errors.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { type Setting, textSetting } from '../../../classic/settings/settings.ts';

const MAX_ITEMS = 99;
const SEPARATOR = '|';

/** A list of short texts that is kept as one setting, so that profiles hold it. */
export class SavedList {
  private readonly setting: Setting<string>;

  constructor(form: string, keyword: string, initial: readonly string[] = []) {
    this.setting = textSetting({ form, keyword, help: '', initial: initial.join(SEPARATOR) }, 64 * 1024);
  }

  of({ settings }: SessionContext): string[] {
    const text = settings.get(this.setting);
    return text === '' ? [] : text.split(SEPARATOR);
  }

  set({ settings }: SessionContext, items: readonly string[]): void {
    if (items.length > MAX_ITEMS) throw new Refusal(`There is room for ${MAX_ITEMS} at most.`);
    if (items.some((item) => item.includes(SEPARATOR))) throw new Refusal(`A value may not hold ${SEPARATOR}.`);
    settings.set(this.setting, items.join(SEPARATOR));
  }
}
