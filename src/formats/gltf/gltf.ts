import type { Node } from '@gltf-transform/core';
import { mat4d } from 'wgpu-matrix';
import type { Place } from '../../errors.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { invertible } from '../../geometry/transform.ts';
import { modelCentre } from '../../scene/model-surface.ts';
import type { Model, ModelPart } from '../../scene/scene.ts';
import { checkCount } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { withTangents } from '../tangents.ts';
import { readCameras } from './cameras.ts';
import { openGltf } from './document.ts';
import { readLights } from './lights.ts';
import { type GltfMaterial, materialReader } from './materials.ts';
import { morphWeights } from './morph.ts';
import { instanceCount, instanceMatrices, shownNodes, worldMatrices } from './nodes.ts';
import { elementCounts, type Pose, readPrimitive } from './primitive.ts';
import { jointMatrices } from './skin.ts';

type Piece = Pick<ModelPart, 'mesh' | 'material'>;

/** Reads the default scene of a .gltf or .glb file, at its rest pose. */
export async function readGltf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { file } = context;
  const gltf = await openGltf(bytes, context);
  const worlds = worldMatrices(gltf);
  const nodes = shownNodes(gltf.root);
  checkTotals(nodes, { file });

  const materialOf = materialReader(gltf, context);
  const used = new Set<GltfMaterial>();
  async function readPieces(node: Node, pose: Pose): Promise<Piece[]> {
    const pieces: Piece[] = [];
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const material = await materialOf(primitive.getMaterial());
      const mesh = readPrimitive(primitive, material, pose, gltf.placeOf(primitive));
      if (!mesh) continue;
      used.add(material);
      pieces.push({ mesh: await readyFor(material, mesh), material: material.name });
    }
    return pieces;
  }

  const shared = new Map<string, Piece[]>();
  const parts: ModelPart[] = [];
  for (const [node, world] of nodes.map((node) => [node, worlds.get(node) as Matrix] as const)) {
    const mesh = node.getMesh();
    if (!mesh) continue;
    const skin = node.getSkin();
    // Joints alone place a skin. It is still stored in its node's space, whose mirroring decides which side is in front.
    const space = skin ? (invertible(world) ?? mat4d.identity()) : world;
    const weights = morphWeights(node);
    const key = `${gltf.placeOf(skin ? node : mesh).at} ${weights}`;
    const joints = skin ? jointMatrices(skin, worlds, space) : undefined;
    const pieces = shared.get(key) ?? (await readPieces(node, { weights, joints }));
    shared.set(key, pieces);
    const name = node.getName() || mesh.getName() || undefined;
    for (const matrix of instanceMatrices(node, space, gltf.placeOf(node))) {
      for (const piece of pieces) parts.push({ name, matrix, ...piece });
    }
  }

  return {
    parts,
    materials: Object.fromEntries([...used].map(({ name, material }) => [name, material])),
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
