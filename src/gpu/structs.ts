import type { ArrayInfo, StructInfo, TypeInfo } from 'wgsl_reflect';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/** Vectors and matrices are flat lists, by columns. A 4 x 4 matrix may stand for a smaller one. */
export type Value = number | boolean | ArrayLike<number> | readonly Value[] | Fields;
export type Fields = { readonly [name: string]: Value | undefined };

type Writer = (target: DataView, offset: number, value: Value) => void;

/** Packs values as a struct that is declared once, in WGSL. */
export class Struct {
  readonly size: number;
  private readonly write: Writer;

  private constructor(private readonly info: StructInfo) {
    this.size = info.size;
    this.write = writerFor(info);
  }

  /** The structs of one WGSL file. Their members may use only that file's own types and constants. */
  static allIn(source: string): Struct[] {
    const declarations = source.match(/^(?:struct \w+ \{[^}]*\}|const \w+ = \d+u?;)/gm) ?? [];
    return new WgslReflect(declarations.join('\n')).structs.map((info) => new Struct(info));
  }

  get name(): string {
    return this.info.name;
  }

  /** Members that are left out are zero. */
  pack(records: readonly Fields[]): ArrayBuffer {
    const target = new DataView(new ArrayBuffer(this.size * records.length));
    for (const [index, record] of records.entries()) this.write(target, index * this.size, record);
    return target.buffer;
  }

  /** Packs long lists, word for word: each record takes its share of a list, from the member of that name on. */
  interleave(count: number, lists: Record<string, ArrayBufferView | undefined>): Uint32Array {
    const stride = this.size / 4;
    const packed = new Uint32Array(count * stride);
    for (const [name, list] of Object.entries(lists)) {
      if (!list) continue;
      const words = new Uint32Array(list.buffer, list.byteOffset, list.byteLength / 4);
      const [first, width] = [this.wordOf(name), words.length / count];
      for (let i = 0; i < count; i++) {
        for (let word = 0; word < width; word++) packed[i * stride + first + word] = words[i * width + word];
      }
    }
    return packed;
  }

  /** Where a member lies, in 32-bit words. */
  wordOf(name: string): number {
    const member = this.info.members.find((candidate) => candidate.name === name);
    if (!member) throw new Error(`struct ${this.name} has no member ${name}`);
    return member.offset / 4;
  }
}

function writerFor(type: TypeInfo): Writer {
  if (type.isStruct) {
    const members = (type as StructInfo).members.map(({ name, offset, type }) => ({
      name,
      offset,
      write: writerFor(type),
    }));
    return (target, base, fields) => {
      for (const { name, offset, write } of members) {
        const value = (fields as Fields)[name];
        if (value !== undefined) write(target, base + offset, value);
      }
    };
  }
  if (type.isArray) {
    const { format, stride } = type as ArrayInfo;
    const write = writerFor(format);
    return (target, base, items) => {
      for (const [index, item] of (items as Value[]).entries()) write(target, base + index * stride, item);
    };
  }
  return numberWriter(type.getTypeName());
}

function numberWriter(type: string): Writer {
  const setter = /f(32)?>?$/.test(type) ? 'setFloat32' : 'setUint32';
  const shape = /^(?:vec|mat(\d)x)(\d)/.exec(type);
  if (!shape) return (target, offset, value) => target[setter](offset, Number(value), true);

  const [columns, rows] = [Number(shape[1] ?? 1), Number(shape[2])];
  const columnBytes = rows === 2 ? 8 : 16;
  return (target, offset, value) => {
    const numbers = value as ArrayLike<number>;
    const given = numbers.length === 16 ? 4 : rows;
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        target[setter](offset + column * columnBytes + row * 4, numbers[column * given + row] ?? 0, true);
      }
    }
  };
}
