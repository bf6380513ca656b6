/** A typed place where a command keeps something: on a session, on a line of the screen, or on one call. */
export class Slot<Value> {
  private readonly values = new WeakMap<object, { value: Value }>();

  constructor(private readonly initial: () => Value) {}

  of(holder: object): Value {
    const kept = this.values.get(holder);
    return kept ? kept.value : this.set(holder, this.initial());
  }

  set(holder: object, value: Value): Value {
    this.values.set(holder, { value });
    return value;
  }
}
