import type { Node, Root } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import type { Place } from '../../errors.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import { ONE, vec3At, ZERO } from '../../geometry/vec3.ts';
import type { RigNode } from '../../scene/rig.ts';
import { composed } from '../../scene/skeleton.ts';
import { attributeReader, floatsOf } from './accessors.ts';
import type { Gltf } from './document.ts';
import { morphWeights } from './morph.ts';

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

/** All of a file's nodes, at rest, with parents before their children. */
export interface Skeleton {
  readonly nodes: readonly RigNode[];
  numberOf(node: Node): number;
}

export function readSkeleton({ root, json }: Gltf): Skeleton {
  // glTF-Transform splits a matrix into translation, rotation and scale, which loses a shear or a zero scale.
  const written = new Map(root.listNodes().map((node, i) => [node, json.nodes[i].matrix]));
  const numbers = new Map(descend(topNodes(root)).map((node, i) => [node, i]));
  const numberOf = (node: Node): number => numbers.get(node) as number;
  const skins = new Map(
    root.listSkins().map((skin) => {
      const unbind = skin.getInverseBindMatrices();
      return [
        skin,
        { joints: skin.listJoints().map(numberOf), unbind: unbind ? floatsOf(unbind) : new Float32Array() },
      ];
    }),
  );
  const nodes = [...numbers.keys()].map((node): RigNode => {
    const [parent, matrix, skin] = [node.getParentNode(), written.get(node), node.getSkin()];
    return {
      parent: parent ? numberOf(parent) : undefined,
      matrix: matrix && new Float64Array(matrix),
      translation: node.getTranslation(),
      rotation: node.getRotation(),
      scale: node.getScale(),
      weights: morphWeights(node),
      skin: skin ? skins.get(skin) : undefined,
    };
  });
  return { nodes, numberOf };
}

const batchOf = (node: Node): InstancedMesh | null => node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');

export const instanceCount = (node: Node): number => batchOf(node)?.listAttributes().at(0)?.getCount() ?? 1;

/** Each place within the node at which its mesh is drawn, if it is instanced. */
export function instanceOffsets(node: Node, place: Place): Matrix[] | undefined {
  const batch = batchOf(node);
  if (!batch) return undefined;
  const count = instanceCount(node);
  const read = attributeReader(batch, count, place);
  const [translations, rotations, scales] = [read('TRANSLATION', 3), read('ROTATION', 4), read('SCALE', 3)];
  return Array.from({ length: count }, (_, i) => {
    const rotation = rotations?.subarray(4 * i, 4 * i + 4) ?? [0, 0, 0, 1];
    return composed(translations ? vec3At(translations, i) : ZERO, rotation, scales ? vec3At(scales, i) : ONE);
  });
}
