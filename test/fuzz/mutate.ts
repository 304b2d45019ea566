// Ways to damage a valid input. Those that know its form get past the first check, where random bytes would stop.

import { type Dice, times } from '../support/dice.ts';

const NUMBERS = [0, -1, 1, 2, 3, 0.5, -0.5, 255, 256, 65535, 65536, 1e6, 2 ** 31, 2 ** 32 - 1, 2 ** 53, 1e-9, 1e9];
const EXTREMES = [1e-320, 1e-160, 1e-40, 1e20, 3e38, 1e39, 1e160, 1e308, -1e308];
const NAMES = ['', '__proto__', 'constructor', 'toString', 'length', 'texture', '*', '..', 'é', '\0', '%', '\ud800'];
const MARKS = ['\n', '\r', ' ', '\\\n', ...'/#"(),.-=[]{}|^', 'nan', 'inf', '1e999', '0x10'];
const TOKEN = /-?\d[\d.]*(?:e-?\d+)?|[a-z_]+|./gis;

const number = (dice: Dice) => dice.pick(dice.chance(0.3) ? EXTREMES : NUMBERS);
const fewTimes = (dice: Dice) => dice.pick([1, 1, 1, 2, 2, 3, 6]);
/** Long runs find deep recursion, and time that grows faster than the input. */
const repeats = (dice: Dice) => (dice.chance(0.05) ? 30_000 : dice.pick([2, 3, 10, 200]));

function repeatedly<Value>(edit: (value: Value, dice: Dice) => Value) {
  return (value: Value, dice: Dice) => times(fewTimes(dice), () => dice).reduce(edit, value);
}

export const mutateBytes = repeatedly<Uint8Array>((bytes, dice) => {
  // Headers come first, and matter most.
  const at = dice.whole(0, Math.min(bytes.length, dice.pick([40, 400, Infinity])));
  const length = dice.whole(1, 16);
  const spliced = (removed: number, added: ArrayLike<number>) =>
    Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)]);
  const written = (value: ArrayBufferView) => {
    const word = new Uint8Array(value.buffer);
    return spliced(word.length, dice.chance(0.5) ? word : word.reverse());
  };
  return dice.pick([
    () => spliced(1, [bytes[at] ^ (1 << dice.whole(0, 7))]),
    () => spliced(1, [dice.pick([0, 1, 127, 128, 255, dice.whole(0, 255)])]),
    () => written(Uint16Array.of(dice.pick([...NUMBERS, 16384, 8000]))),
    () => written(Uint32Array.of(dice.pick([...NUMBERS, 16384, 1e8, bytes.length]))),
    () => written(Float32Array.of(dice.pick([NaN, Infinity, ...EXTREMES]))),
    () => spliced(length, []),
    () =>
      spliced(
        length,
        times(length, () => dice.whole(0, 255)),
      ),
    () => spliced(0, bytes.subarray(dice.whole(0, bytes.length)).subarray(0, 4 * length)),
    () => (dice.chance(0.3) ? bytes.subarray(0, at) : spliced(1, [bytes[at] + dice.pick([-1, 1])])),
  ])();
});

export const mutateText = repeatedly<string>((text, dice) => {
  const pieces = dice.chance(0.8) ? (text.match(TOKEN) ?? ['']) : text.split(/(?<=\n)/);
  const at = dice.whole(0, pieces.length - 1);
  const run = pieces.slice(at, at + dice.whole(1, 4)).join('');
  const numeric = pieces.flatMap((piece, i) => (/^-?\d[\d.e-]*$/.test(piece) ? [i] : []));
  if (numeric.length > 0 && dice.chance(0.4)) return pieces.with(dice.pick(numeric), `${number(dice)}`).join('');
  const added = dice.pick([
    () => '',
    () => dice.pick(pieces),
    () => dice.pick(pieces) + pieces[at],
    () => dice.pick(NAMES),
    () => dice.pick(MARKS) + pieces[at],
    () => run.repeat(Math.min(repeats(dice), 100_000 / (run.length + 1))),
  ])();
  return pieces.with(at, added).join('');
});

function slotsOf(value: object): [parent: object, key: string][] {
  // A long list of numbers must not take all the attention.
  const keys = Object.keys(value).slice(0, typeof value[0] === 'number' ? 4 : 40);
  return keys.flatMap((key) => [[value, key], ...(value[key] instanceof Object ? slotsOf(value[key]) : [])]);
}

/** Changes values, and mostly keeps their types. */
export const mutateJson = repeatedly<object>((given, dice) => {
  const json = JSON.parse(JSON.stringify(given));
  const slots = slotsOf(json);
  if (slots.length === 0) return json;
  const [parent, key] = dice.pick(slots);
  const value = parent[key];
  const borrowed = (from: typeof slots) => {
    const [other, name] = dice.pick(from);
    return structuredClone(other[name]);
  };
  const put = (name: string, item: unknown) =>
    Object.defineProperty(parent, name, { value: item, enumerable: true, configurable: true });
  const alike = () => {
    if (typeof value === 'number') return dice.chance(0.7) ? number(dice) : value + dice.pick([-1, 1]);
    if (typeof value === 'string') return dice.chance(0.6) ? mutateText(value, dice) : dice.pick(NAMES);
    if (typeof value === 'boolean') return !value;
    if (!Array.isArray(value)) return {};
    const same = number(dice);
    return dice.pick([[], value.slice(1), [...value, ...value], value.toReversed(), value.map(() => same)]);
  };
  if (dice.chance(0.6)) put(key, alike());
  else
    dice.pick([
      () => put(key, undefined),
      () => put(key, dice.pick([null, true, 0, 'a', [], {}, [[]], [null], [value]])),
      () => put(key, borrowed(slots)),
      () =>
        put(
          key,
          borrowed(slots.filter(([other, name]) => name === key && Array.isArray(other) === Array.isArray(parent))),
        ),
      () => put(Array.isArray(parent) ? key : dice.pick([...NAMES, dice.pick(slots)[1]]), value),
    ])();
  return json;
});
