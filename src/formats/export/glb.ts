import { type Accessor, Document, type GLTF, type Mesh, type mat4, Primitive, WebIO } from '@gltf-transform/core';
import { KHRONOS_EXTENSIONS } from '@gltf-transform/extensions';
import { mat4d } from 'wgpu-matrix';
import type { Matrix } from '../../geometry/matrix.ts';
import { dot, length, negate, normalize, type Vec3, vec3At, ZERO } from '../../geometry/vec3.ts';
import type { Placed } from '../../prepare/flatten.ts';
import { memoWeak } from '../../prepare/memo.ts';
import { gltfHolds, MaterialWriter } from './glb-materials.ts';
import type { Files, Job } from './job.ts';
import { lookFinder } from './looks.ts';
import { checkSize, type Piece, piecesOf, transformed } from './pieces.ts';

const MODES = { triangles: Primitive.Mode.TRIANGLES, lines: Primitive.Mode.LINES, points: Primitive.Mode.POINTS };

/** A node for each placed mesh. Instances share their vertices. */
export async function writeGlb(job: Job): Promise<Files> {
  checkSize(job.placed.filter(({ matrix }) => !fitsNode(matrix)));
  const document = new Document();
  const buffer = document.createBuffer();
  const scene = document.createScene(job.name);
  document.getRoot().setDefaultScene(scene).getAsset().generator = 'twinray';
  const materials = new MaterialWriter(document, job.warn);
  const lookOf = lookFinder(job, gltfHolds);

  const accessorOf = memoWeak(
    (values: Float32Array | Float64Array | Uint32Array, type: GLTF.AccessorType): Accessor => {
      const array = values instanceof Uint32Array ? new Uint32Array(values) : new Float32Array(values);
      return document.createAccessor('', buffer).setType(type).setArray(array);
    },
  );

  async function primitiveOf(item: Placed, piece: Piece): Promise<Primitive> {
    const look = lookOf(item, piece);
    const primitive = document
      .createPrimitive()
      .setMode(MODES[piece.kind])
      .setIndices(accessorOf(piece.indices, 'SCALAR'));
    const attributes = [
      ['POSITION', 'VEC3', piece.positions],
      ['NORMAL', 'VEC3', piece.normals],
      ['TANGENT', 'VEC4', look.maps.normal && piece.tangents],
      // Sets are numbered without gaps.
      ['TEXCOORD_0', 'VEC2', piece.uvs ?? piece.uvs1],
      ['TEXCOORD_1', 'VEC2', piece.uvs1],
      ['COLOR_0', 'VEC4', look.values.vertexColors && piece.colors],
    ] as const;
    for (const [name, type, values] of attributes) if (values) primitive.setAttribute(name, accessorOf(values, type));
    return primitive.setMaterial(await materials.materialOf(look));
  }

  const meshesOf = memoWeak((_: readonly Piece[]) => new Map<string, Mesh>());
  for (const item of job.placed) {
    const own = piecesOf(item.mesh, item.path);
    const fits = fitsNode(item.matrix);
    const { pieces, origin } = nearOrigin(fits ? own : own.map((piece) => transformed(piece, item.matrix)));
    const key = pieces.map((piece) => lookOf(item, piece).name).join();
    let mesh = meshesOf(pieces).get(key);
    if (!mesh) {
      mesh = document.createMesh(item.name);
      for (const piece of pieces) mesh.addPrimitive(await primitiveOf(item, piece));
      meshesOf(pieces).set(key, mesh);
    }
    const matrix = [...mat4d.translate(fits ? item.matrix : mat4d.identity(), origin)] as mat4;
    scene.addChild(document.createNode(item.name).setMesh(mesh).setMatrix(matrix));
  }
  const bytes = await new WebIO().registerExtensions(KHRONOS_EXTENSIONS).writeBinary(document);
  return { [`${job.name}.glb`]: new Uint8Array(bytes) };
}

/** A node cannot shear. Nor is a shift under 1e-5 written, which matters to something tiny. */
function fitsNode(matrix: Matrix): boolean {
  const [x, y, z, shift] = [0, 4, 8, 12].map((column) => vec3At(matrix.subarray(column), 0));
  const isSquare = (a: Vec3, b: Vec3): boolean => Math.abs(dot(normalize(a), normalize(b))) < 1e-6;
  const losesShift = length(shift) < 2e-5 && length(shift) > 1e-6 * length(x);
  return isSquare(x, y) && isSquare(y, z) && isSquare(z, x) && !losesShift;
}

/** Vertices are single precision and nodes double, so the node carries what lies at map coordinates. */
const nearOrigin = memoWeak((pieces: readonly Piece[]): { pieces: readonly Piece[]; origin: Vec3 } => {
  const origin = vec3At(pieces[0].positions, 0);
  const reach = length(origin) / 100;
  const isFar =
    reach > 1 && pieces.every(({ positions }) => positions.every((x, i) => Math.abs(x - origin[i % 3]) < reach));
  if (!isFar) return { pieces, origin: ZERO };
  return { pieces: pieces.map((piece) => transformed(piece, mat4d.translation(negate(origin)))), origin };
});
