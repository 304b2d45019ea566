import type { Node } from '@gltf-transform/core';
import { mat4d } from 'wgpu-matrix';
import type { Place } from '../../errors.ts';
import type { Pose } from '../../geometry/deform.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { modelCentre } from '../../scene/model-surface.ts';
import type { Binding } from '../../scene/rig.ts';
import type { Model, ModelPart } from '../../scene/scene.ts';
import { stanceOf, worldMatrices } from '../../scene/skeleton.ts';
import { checkCount } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { withTangents } from '../tangents.ts';
import { bodyOf } from './body.ts';
import { readCameras } from './cameras.ts';
import { readClips } from './clips.ts';
import { openGltf } from './document.ts';
import { readLights } from './lights.ts';
import { type GltfMaterial, materialReader } from './materials.ts';
import { instanceCount, instanceOffsets, readSkeleton, shownNodes } from './nodes.ts';
import { elementCounts, readPrimitive } from './primitive.ts';

type Piece = Pick<ModelPart, 'mesh' | 'material'> & Pick<Binding, 'body'>;

/** Reads the default scene of a .gltf or .glb file at its rest pose, and the clips that move it. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { file } = context;
  const gltf = await openGltf(bytes, context);
  const nodes = shownNodes(gltf.root);
  checkTotals(nodes, { file });
  const skeleton = readSkeleton(gltf);
  const matrices = worldMatrices(skeleton.nodes);
  const clips = readClips(gltf, skeleton, file);

  const materialOf = materialReader(gltf, context);
  const used = new Set<GltfMaterial>();
  async function readPieces(node: Node, pose: Pose): Promise<Piece[]> {
    const pieces: Piece[] = [];
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const material = await materialOf(primitive.getMaterial());
      const read = readPrimitive(primitive, material, pose, gltf.placeOf(primitive));
      if (!read) continue;
      used.add(material);
      const mesh = await readyFor(material, read.mesh);
      const body = read.unposed && clips.length > 0 ? bodyOf(read.unposed, mesh, pose, mesh !== read.mesh) : undefined;
      pieces.push({ mesh, material: material.name, body });
    }
    return pieces;
  }

  const shared = new Map<string, Piece[]>();
  const parts: ModelPart[] = [];
  const bindings: Binding[] = [];
  for (const node of nodes) {
    const mesh = node.getMesh();
    if (!mesh) continue;
    const number = skeleton.numberOf(node);
    const stance = stanceOf(skeleton.nodes, matrices, number);
    const key = `${gltf.placeOf(stance.joints ? node : mesh).at} ${stance.weights}`;
    const pieces = shared.get(key) ?? (await readPieces(node, stance));
    shared.set(key, pieces);
    const name = node.getName() || mesh.getName() || undefined;
    for (const offset of instanceOffsets(node, gltf.placeOf(node)) ?? [undefined]) {
      const matrix = offset ? mat4d.multiply(stance.space, offset) : stance.space;
      for (const { body, ...piece } of pieces) {
        parts.push({ name, matrix, ...piece });
        bindings.push({ node: number, offset, body });
      }
    }
  }

  const worlds = new Map(nodes.map((node) => [node, matrices[skeleton.numberOf(node)]]));
  return {
    parts,
    materials: Object.fromEntries([...used].map(({ name, material }) => [name, material])),
    ...(clips.length > 0 && { rig: { nodes: skeleton.nodes, bindings, clips } }),
    lights: readLights(nodes, worlds, context),
    cameras: readCameras(nodes, worlds, () => modelCentre(parts)),
  };
}

const readyFor = ({ material: { normal } }: GltfMaterial, mesh: Mesh): Mesh | Promise<Mesh> =>
  normal ? withTangents(mesh, normal.uvSet) : mesh;

/** A small file can ask for a great deal by using one mesh many times. */
function checkTotals(nodes: readonly Node[], place: Place): void {
  const totals = { instances: 0, triangles: 0, lines: 0, points: 0 };
  for (const node of nodes) {
    const copies = instanceCount(node);
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const counts = elementCounts(primitive);
      totals.instances += copies;
      for (const kind of ['triangles', 'lines', 'points'] as const) totals[kind] += copies * counts[kind];
    }
  }
  for (const what of ['instances', 'triangles', 'lines', 'points'] as const) checkCount(what, totals[what], place);
}
