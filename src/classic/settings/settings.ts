import { Refusal } from '../../base/errors.ts';
import { listed } from '../../base/word-lists.ts';

/** Something that the user can set. It is kept as text, which is how a form shows it and a profile stores it. */
export interface Setting<Value = unknown> {
  /** The name of its form, a dot and its keyword: `.SET.INTERVAL`. */
  readonly id: string;
  readonly keyword: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly initial: string;
  /** The width of its field in a form. */
  readonly width: number;
  /** What stands between the keyword and the value in a form. */
  readonly operator?: string;
  /** Set on one that profiles do not keep. */
  readonly unsaved?: boolean;
  /** Throws `Refusal` with what the value may be. */
  parse(text: string): Value;
  /** The canonical text of a value that `parse` accepts. */
  spell(text: string): string;
}

export interface SettingDeclaration {
  readonly form: string;
  readonly keyword: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly initial: string;
}

function declared({ form, ...rest }: SettingDeclaration): Omit<SettingDeclaration, 'form'> & { id: string } {
  return { id: `${form}.${rest.keyword}`, ...rest };
}

/** A choice may be shortened to two letters or more, if no other begins with them. */
export function choiceSetting<const Choice extends string>(
  declaration: SettingDeclaration,
  choices: readonly Choice[],
): Setting<Choice> {
  const parse = (text: string): Choice => {
    const word = text.toUpperCase();
    const [begun, another] = word.length < 2 ? [] : choices.filter((candidate) => candidate.startsWith(word));
    const choice = choices.find((candidate) => candidate === word) ?? (another === undefined ? begun : undefined);
    if (choice !== undefined) return choice;
    throw new Refusal(`${declaration.keyword} must be ${listed(choices.filter(Boolean), 'or')}, not "${text}".`);
  };
  return { ...declared(declaration), width: Math.max(...choices.map(({ length }) => length)), parse, spell: parse };
}

export function switchSetting(declaration: SettingDeclaration): Setting<boolean> {
  const setting = choiceSetting(declaration, ['ON', 'OFF']);
  return { ...setting, parse: (text) => setting.parse(text) === 'ON' };
}

export function numberSetting(
  declaration: SettingDeclaration,
  min: number,
  max: number,
  decimals = 0,
): Setting<number> {
  const parse = (text: string): number => {
    const value = (decimals > 0 ? /^(\d+\.?\d*|\.\d+)$/ : /^\d+$/).test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new Refusal(`${declaration.keyword} must be a number from ${min} to ${max}, not "${text}".`);
  };
  return {
    ...declared(declaration),
    width: max.toFixed(decimals).length,
    parse,
    spell: (text) => parse(text).toFixed(decimals),
  };
}

export function textSetting(declaration: SettingDeclaration, width: number): Setting<string> {
  const parse = (text: string): string => {
    if (text.length <= width) return text;
    throw new Refusal(`${declaration.keyword} may have ${width} characters at most.`);
  };
  return { ...declared(declaration), width, parse, spell: parse };
}

/** A Classic setting with no effect here. It is accepted so that old screen spaces run. */
export function withoutEffect<Value>(setting: Setting<Value>): Setting<Value> {
  return { ...setting, help: `${setting.help} It does nothing here.` };
}

export class Settings {
  /** What has been set, here or in a profile, by setting id. This is what a profile saves. */
  readonly changed = new Map<string, string>();
  private readonly forSession = new Map<string, string>();
  /** Values from a profile. Each is checked when its setting first asks for it. */
  private readonly unchecked = new Set<string>();

  constructor(private readonly onInvalid: (text: string) => void = () => {}) {}

  text(setting: Setting): string {
    if (this.unchecked.delete(setting.id)) this.check(setting);
    return this.forSession.get(setting.id) ?? this.changed.get(setting.id) ?? setting.initial;
  }

  get<Value>(setting: Setting<Value>): Value {
    return setting.parse(this.text(setting));
  }

  /** A value that is refused leaves the old one. */
  set(setting: Setting, text: string): void {
    const value = setting.spell(text.trim());
    this.unchecked.delete(setting.id);
    this.forSession.delete(setting.id);
    (setting.unsaved ? this.forSession : this.changed).set(setting.id, value);
  }

  /** Sets a value that no profile will keep. */
  setForSession(setting: Setting, text: string): void {
    this.forSession.set(setting.id, setting.spell(text.trim()));
  }

  /** Replaces every value with a profile's, or else the default. */
  restore(values: ReadonlyMap<string, string>): void {
    for (const collection of [this.changed, this.forSession, this.unchecked]) collection.clear();
    for (const [id, value] of values) {
      this.changed.set(id, value);
      this.unchecked.add(id);
    }
  }

  private check(setting: Setting): void {
    try {
      this.changed.set(setting.id, setting.spell(this.changed.get(setting.id)?.trim() ?? setting.initial));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.changed.delete(setting.id);
      this.onInvalid(`The profile's ${setting.id} is ignored: ${error.message}`);
    }
  }
}

export const updateInterval = numberSetting(
  { form: '.SET', keyword: 'INTERVAL', help: 'Seconds between automatic updates.', initial: '5.00' },
  0.5,
  99,
  2,
);

export const ioDelay = numberSetting(
  { form: '.SET', keyword: 'IODELAY', help: 'Automatic updates to skip after the cursor moves.', initial: '1' },
  0,
  100,
);

export const autoUpdate = switchSetting({
  form: '.AUP',
  keyword: 'AUP',
  help: 'Whether the screen updates by itself.',
  initial: 'ON',
});
