import { Refusal } from '../../base/errors.ts';
import { profileOf } from '../../model/registry.ts';
import type { System } from '../../model/source.ts';
import { firstScreen } from '../settings/options.ts';
import type { Settings } from '../settings/settings.ts';

const REFERENCE = /&(&|[A-Za-z@#$][\w@#$]*)/g;
const MAX_EXPANDED_LENGTH = 2000;

type Scope = Readonly<{ settings: Settings; system: System; profileId: string }>;

const BUILT_IN = new Map<string, (session: Scope) => string>([
  ['ZFRSTSS', ({ settings }) => settings.get(firstScreen)],
  ['MODE', () => 'VTM'],
  ['PREFIX', ({ system }) => profileOf(system.kind).productCode],
  ['IMSID', ({ system }) => system.id],
  ['SMFID', ({ system }) => system.id],
  ['USER', ({ profileId }) => profileId],
]);

export const BUILT_IN_NAMES: readonly string[] = [...BUILT_IN.keys()];

export function builtInVariable(session: Scope, name: string): string | undefined {
  return BUILT_IN.get(name)?.(session);
}

/** The session's variables. `&NAME` on a line is replaced by its value when the line runs. */
export class Variables {
  private readonly values = new Map<string, string>();

  constructor(private readonly builtIn: (name: string) => string | undefined) {}

  get(name: string): string | undefined {
    return this.values.get(name.toUpperCase()) ?? this.builtIn(name.toUpperCase());
  }

  set(name: string, value: string): void {
    this.values.set(name.toUpperCase(), value);
  }

  delete(name: string): boolean {
    return this.values.delete(name.toUpperCase());
  }

  /** The names that have been set. */
  names(): string[] {
    return [...this.values.keys()];
  }

  /** A name without a value is left as it is, and `&&` is one ampersand. A value is not searched for more names. */
  expand(text: string): string {
    const expanded = text.replace(REFERENCE, (written, name: string) =>
      name === '&' ? name : (this.get(name) ?? written),
    );
    if (expanded.length <= MAX_EXPANDED_LENGTH) return expanded;
    throw new Refusal(`With its variables replaced, this line is longer than ${MAX_EXPANDED_LENGTH} characters.`);
  }
}
