// Plain data as a scene file holds it: an undefined key is absent, and a typed array is a list.

const LINE_WIDTH = 120;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !isList(value);

export const entriesOf = (record: object): [string, unknown][] =>
  Object.entries(record).filter(([, value]) => value !== undefined);

/** The order of keys does not count. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isList(a) && isList(b))
    return a.length === b.length && Array.prototype.every.call(a, (item, i) => isSame(item, b[i]));
  if (!isRecord(a) || !isRecord(b)) return false;
  const entries = entriesOf(a);
  return entries.length === entriesOf(b).length && entries.every(([key, value]) => isSame(value, b[key]));
}

/** `fresh`, built from the parts of `old` that equal its own, so that the renderer keeps what it prepared. */
export function sharing<Value>(fresh: Value, old: unknown): Value {
  if (isSame(fresh, old)) return old as Value;
  if (Array.isArray(fresh) && Array.isArray(old))
    return counterparts(old, fresh).map((index, i) => sharing(fresh[i], old[index])) as Value;
  if (!isRecord(fresh) || !isRecord(old)) return fresh;
  return Object.fromEntries(entriesOf(fresh).map(([key, value]) => [key, sharing(value, old[key])])) as Value;
}

/** For each item of `after`, its index in `before`, or -1 if it is new. It allows for one run to come or go. */
export function counterparts(before: readonly unknown[], after: readonly unknown[]): number[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && isSame(before[head], after[head])) head++;
  while (head + tail < shorter && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  return after.map((_, i) => {
    if (i >= after.length - tail) return i + before.length - after.length;
    return i < before.length - tail ? i : -1;
  });
}

function oneLine(value: unknown): string {
  if (isList(value)) return `[${Array.from(value, oneLine).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const members = entriesOf(value).map(([key, member]) => `${JSON.stringify(key)}: ${oneLine(member)}`);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

/** On one line if that fits, else as a block. `margin` is the line break and indent of the line where it starts. */
export function written(value: unknown, margin: string): string {
  const line = oneLine(value);
  const isFlat = isList(value) ? typeof value[0] !== 'object' : !isRecord(value);
  return isFlat || margin.length + line.length <= LINE_WIDTH ? line : block(value as object, margin);
}

export function block(value: object, margin: string): string {
  const inner = `${margin}  `;
  if (isList(value)) return `[${Array.from(value, (item) => inner + written(item, inner)).join(',')}${margin}]`;
  const members = entriesOf(value).map(([key, member]) => `${inner}${JSON.stringify(key)}: ${written(member, inner)}`);
  return `{${members.join(',')}${margin}}`;
}
