import { describeAt, InputError } from '../../errors.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { sequence } from '../../geometry/triangles.ts';
import type { Model, ModelPart } from '../../scene/scene.ts';
import type { Material } from '../../scene/schema/materials.ts';
import { checkCount } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { Scanner } from '../scanner.ts';
import { isEmpty, keepFinite } from '../vertices.ts';
import { verticesOf } from './attributes.ts';
import { meshesOfFaces, trianglesOfStrips } from './faces.ts';
import { readHeader } from './header.ts';
import { readTables, type Table } from './tables.ts';
import { BinaryValues, TextValues } from './values.ts';

export async function readPly(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const scanner = new Scanner(bytes, context.file);
  const header = readHeader(scanner);
  const values =
    header.format === 'ascii'
      ? new TextValues(scanner)
      : new BinaryValues(scanner.bytes, scanner.at, header.format === 'binary_little_endian', context.file);
  const tables = readTables(header, values);
  // Some programs end a binary file with a line end.
  if (values.startRow() && values.bytesLeft > 2) {
    context.warn(describeAt(values.place, 'holds more than its header declares; the rest is left out'));
  }
  const pieces = piecesOf(tables, context);
  const meshes = keepFinite(
    pieces.map(([, mesh]) => mesh),
    context,
  );

  const parts: ModelPart[] = [];
  const materials: Record<string, Material> = {};
  for (const [index, mesh] of meshes.entries()) {
    if (isEmpty(mesh)) continue;
    const path = mesh.uvs && header.textures[pieces[index][0]];
    const texture = path && (await context.picture(path));
    const material = parts.length === 0 ? 'default' : `default ${parts.length + 1}`;
    // Beside a texture, colours are either a placeholder or the same picture again.
    materials[material] = texture ? { color: { texture }, vertexColors: false } : mesh.colors ? { color: 1 } : {};
    parts.push({ mesh, material });
  }
  return { parts, materials };
}

/** Each mesh, after the number of its texture. */
function piecesOf(tables: Map<string, Table>, context: ReadContext): [number, Mesh][] {
  const { file } = context;
  const [vertex, face, strips, edge] = ['vertex', 'face', 'tristrips', 'edge'].map((name) => tables.get(name));
  if (!vertex) throw new InputError('has no vertices', { file });
  const vertices = verticesOf(vertex);
  const pieces = face ? [...meshesOfFaces(face, vertices, context)] : [];
  const add = (primitives: Partial<Mesh>): void => {
    pieces.push([0, { ...vertices, indices: new Uint32Array(), ...primitives }]);
  };
  if (strips?.columns.corners) add({ indices: trianglesOfStrips(strips.columns.corners, file) });
  const lines = edge && linesOf(edge);
  if (lines) add({ lines });
  if (pieces.length === 0) {
    checkCount('points', vertex.count, { file });
    add({ points: sequence(vertex.count) });
  }
  return pieces;
}

/** An edge is two properties, or a list of the vertices along it. */
function linesOf({ count, columns: { from, to, corners } }: Table): Uint32Array | undefined {
  if (from && to) return sequence(2 * count).map((end) => (end % 2 ? to : from).values.items[end >> 1]);
  if (!corners) return undefined;
  const { values, starts } = corners;
  const lines = new Uint32Array(2 * values.length);
  let length = 0;
  for (let row = 0; row < count; row++) {
    for (let at = starts.items[row] + 1; at < starts.items[row + 1]; at++) {
      lines[length++] = values.items[at - 1];
      lines[length++] = values.items[at];
    }
  }
  return lines.slice(0, length);
}
