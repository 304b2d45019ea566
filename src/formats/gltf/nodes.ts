import type { Node, Root } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { mat4d } from 'wgpu-matrix';
import type { Place } from '../../errors.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import { ONE, type Vec3, vec3At, ZERO } from '../../geometry/vec3.ts';
import { attributeReader } from './accessors.ts';
import type { Gltf } from './document.ts';

/** From each node's space to the model's. */
export type Worlds = ReadonlyMap<Node, Matrix>;

const topNodes = (root: Root): Node[] => root.listNodes().filter((node) => !node.getParentNode());

/** Parents come before their children. */
function descend(tops: readonly Node[]): Node[] {
  const nodes = new Set<Node>();
  for (const top of tops) top.traverse((node) => nodes.add(node));
  return [...nodes];
}

/** The nodes of the default scene, else of the first, else all. */
export function shownNodes(root: Root): Node[] {
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  return descend(scene ? scene.listChildren() : topNodes(root));
}

export function worldMatrices({ root, json }: Gltf): Worlds {
  // glTF-Transform splits a matrix into translation, rotation and scale, which loses a shear or a zero scale.
  const written = new Map(root.listNodes().map((node, i) => [node, json.nodes[i].matrix]));
  const worlds = new Map<Node, Matrix>();
  for (const node of descend(topNodes(root))) {
    const matrix = written.get(node);
    const local = matrix
      ? new Float64Array(matrix)
      : composed(node.getTranslation(), node.getRotation(), node.getScale());
    const parent = node.getParentNode();
    const above = parent && worlds.get(parent);
    worlds.set(node, above ? mat4d.multiply(above, local) : local);
  }
  return worlds;
}

function composed(translation: Vec3, quaternion: Iterable<number>, scale: Vec3): Matrix {
  const rotation = mat4d.fromQuat([...quaternion]);
  return mat4d.setTranslation(mat4d.scale(rotation, [...scale]), [...translation]);
}

const batchOf = (node: Node): InstancedMesh | null => node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');

export const instanceCount = (node: Node): number => batchOf(node)?.listAttributes().at(0)?.getCount() ?? 1;

/** Each place at which the node's mesh is drawn. */
export function instanceMatrices(node: Node, world: Matrix, place: Place): Matrix[] {
  const batch = batchOf(node);
  if (!batch) return [world];
  const count = instanceCount(node);
  const read = attributeReader(batch, count, place);
  const [translations, rotations, scales] = [read('TRANSLATION', 3), read('ROTATION', 4), read('SCALE', 3)];
  return Array.from({ length: count }, (_, i) => {
    const rotation = rotations?.subarray(4 * i, 4 * i + 4) ?? [0, 0, 0, 1];
    const local = composed(translations ? vec3At(translations, i) : ZERO, rotation, scales ? vec3At(scales, i) : ONE);
    return mat4d.multiply(world, local);
  });
}
