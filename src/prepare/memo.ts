export function sameItems<Item>(
  a: ArrayLike<Item>,
  b: ArrayLike<Item>,
  same: (a: Item, b: Item) => boolean = (x, y) => x === y,
): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
}

/** Remembers only the latest call, so it holds one scene's worth of memory. Arguments are compared by identity. */
export function memoLast<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last || !sameItems(last.args, args)) last = { args, result: compute(...args) };
    return last.result;
  };
}

/** Remembers a result for as long as its first argument lives. The other arguments must not change it. */
export function memoWeak<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, Result>();
  return (key, ...rest) => {
    const result = results.get(key) ?? compute(key, ...rest);
    results.set(key, result);
    return result;
  };
}

/** Gives back the previous value in place of an equal one, so that it keeps its identity. */
export function keepEqual<Value>(equal: (a: Value, b: Value) => boolean): (value: Value) => Value {
  let last: Value | undefined;
  return (value) => {
    if (last === undefined || !equal(last, value)) last = value;
    return last;
  };
}

/** For small plain data. */
export const sameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
