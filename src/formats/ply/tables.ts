import { InputError } from '../../errors.ts';
import { checkCount } from '../limits.ts';
import { List } from '../list.ts';
import type { Element, Header, Property } from './header.ts';
import type { Values } from './values.ts';

/** One property's values, for all the rows of its element. */
export interface Column extends Property {
  readonly values: List<Float64Array | Float32Array | Int32Array>;
  /** For a list: where each row's values start, and where the last row's end. */
  readonly starts: List<Uint32Array>;
}

export interface Table {
  readonly count: number;
  /** By the names on the left of `KNOWN`. */
  readonly columns: Readonly<Partial<Record<Name, Column>>>;
}

/** The properties that are kept, and how programs spell them. */
const KNOWN = {
  x: /^x$/,
  y: /^y$/,
  z: /^z$/,
  nx: /^(nx|normal_x)$/,
  ny: /^(ny|normal_y)$/,
  nz: /^(nz|normal_z)$/,
  red: /^(diffuse_)?r(ed)?$/,
  green: /^(diffuse_)?g(reen)?$/,
  blue: /^(diffuse_)?b(lue)?$/,
  alpha: /^(diffuse_)?a(lpha)?$/,
  u: /^(texture_)?[us]$/,
  v: /^(texture_)?[vt]$/,
  corners: /^vertex_ind(ex|ices)$/,
  texcoord: /^texcoords?$/,
  texnumber: /^texnumber$/,
  from: /^vertex_?1$/,
  to: /^vertex_?2$/,
};
export type Name = keyof typeof KNOWN;
const NAMES = Object.keys(KNOWN) as Name[];
const AXES: Name[] = ['x', 'y', 'z'];
const LISTS: Name[] = ['corners', 'texcoord'];
const INDICES: Name[] = ['corners', 'from', 'to'];

/** The elements that are kept: what limits their rows, and the properties that they must have. */
const ELEMENTS = new Map<string, { limit: Parameters<typeof checkCount>[0]; needs: Name[]; spelt: string }>([
  ['vertex', { limit: 'vertices', needs: ['x', 'y', 'z'], spelt: 'x, y and z' }],
  ['face', { limit: 'triangles', needs: ['corners'], spelt: 'a list vertex_indices' }],
  ['tristrips', { limit: 'triangles', needs: ['corners'], spelt: 'a list vertex_indices' }],
  ['edge', { limit: 'lines', needs: [], spelt: '' }],
]);

/** Ends one triangle strip and starts another. */
export const RESTART = -1;

/** Reads every element, and gives those that are kept by name. Every vertex index in them is sound. */
export function readTables({ elements }: Header, values: Values): Map<string, Table> {
  const vertices = elements.findLast(({ name, count }) => name === 'vertex' && count > 0)?.count ?? 0;
  const tables = new Map<string, Table>();
  for (const element of elements.filter(({ count }) => count > 0)) {
    const { name, count, properties, line } = element;
    const place = { file: values.place.file, line };
    const rowBytes = properties.reduce((sum, { type, lengthType }) => sum + values.bytesOf(lengthType ?? type), 0);
    if (count * rowBytes > values.bytesLeft) {
      throw new InputError(`declares ${count} of "${name}", more than the file holds; it may be cut off`, place);
    }
    const rules = ELEMENTS.get(name);
    const names = properties.map((property) => rules && nameOf(property));
    if (rules) checkCount(rules.limit, count, place);
    if (rules?.needs.some((need) => !names.includes(need))) {
      throw new InputError(`the element "${name}" needs ${rules.spelt}`, place);
    }
    if (rowBytes > 0) tables.set(name, readTable(element, names, values, vertices));
  }
  return tables;
}

function nameOf({ name, lengthType }: Property): Name | undefined {
  return NAMES.find((known) => KNOWN[known].test(name) && LISTS.includes(known) === (lengthType !== undefined));
}

function readTable(element: Element, names: (Name | undefined)[], source: Values, vertices: number): Table {
  const fail = (cause: string): never => {
    throw new InputError(cause, source.place);
  };
  const fields = element.properties.map((property, index) => {
    const name = names[index];
    const isIndex = name !== undefined && INDICES.includes(name);
    const Kind = isIndex ? Int32Array : name && AXES.includes(name) ? Float64Array : Float32Array;
    const column: Column = {
      ...property,
      values: new List<Column['values']['items']>(Kind),
      starts: new List(Uint32Array),
    };
    column.starts.push(0);
    return { name, isIndex, column };
  });
  const checked = (index: number): number => {
    if (index >= 0 && index < vertices && Number.isInteger(index)) return index;
    if (element.name === 'tristrips' && (index === RESTART || index === RESTART >>> 0)) return RESTART;
    return fail(`there is no vertex ${index}; the file has ${vertices}, counted from 0`);
  };

  for (let row = 0; row < element.count; row++) {
    if (!source.startRow()) fail(`the file is cut off after ${row} of its ${element.count} of "${element.name}"`);
    for (const { name, isIndex, column } of fields) {
      const { type, lengthType, values, starts } = column;
      const length = lengthType ? source.read(lengthType) : 1;
      if (length < 0 || !Number.isInteger(length)) fail(`${length} is not the length of a list`);
      if (length > 4 && isIndex && element.name === 'face') checkCount('corners in one face', length, source.place);
      for (let i = 0; i < length; i++) {
        const value = source.read(type);
        if (name) values.push(isIndex ? checked(value) : value);
      }
      if (name && lengthType) starts.push(values.length);
    }
    source.endRow();
  }
  const kept = fields.flatMap(({ name, column }) => (name ? [[name, column]] : []));
  return { count: element.count, columns: Object.fromEntries(kept) };
}
