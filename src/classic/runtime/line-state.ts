import type { Call } from './call.ts';
import type { ScreenEntry } from './page.ts';

/** A value that a command keeps for each line: on its entry from cycle to cycle, or on its call for one cycle. */
export class LineState<Value> {
  private readonly values = new WeakMap<object, { value: Value }>();

  constructor(private readonly initial: () => Value) {}

  of(line: ScreenEntry | Call): Value {
    const kept = this.values.get(line);
    return kept ? kept.value : this.set(line, this.initial());
  }

  set(line: ScreenEntry | Call, value: Value): Value {
    this.values.set(line, { value });
    return value;
  }
}
