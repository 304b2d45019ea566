/** Values by text. Their users keep them alive; the table does not. */
export class WeakTable<Value extends object> {
  private readonly values = new Map<string, WeakRef<Value>>();
  private readonly collected = new FinalizationRegistry<string>((key) => {
    if (!this.values.get(key)?.deref()) this.values.delete(key);
  });

  get(key: string, make: () => Value): Value {
    const known = this.values.get(key)?.deref();
    if (known) return known;
    const value = make();
    this.values.set(key, new WeakRef(value));
    this.collected.register(value, key);
    return value;
  }
}
