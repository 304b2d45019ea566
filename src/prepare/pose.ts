// Plays a model's clips. A pose depends only on its time, never on the poses before it.

import { mat4d } from 'wgpu-matrix';
import { deform, flatNormals, type Pose } from '../geometry/deform.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { sampleChannel } from '../scene/channel.ts';
import { type ModelObject, playingClips } from '../scene/clips.ts';
import type { Body, Clip, Rig, RigNode } from '../scene/rig.ts';
import type { Assets, Model, ModelPart } from '../scene/scene.ts';
import { type Stance, stanceOf, worldMatrices } from '../scene/skeleton.ts';
import { memoWeak, sameItems } from './memo.ts';

export interface PosedPart extends ModelPart {
  /** What `mesh` is a deformed copy of. */
  readonly rest?: Mesh;
}

/** A clip, and how far it has got. */
type Cue = readonly [clip: Clip, time: number];

/** Objects in the same pose share their meshes, and so do the redraws of one frame. */
const POSES_KEPT = 8;
const posesOf = memoWeak((_: Model) => new Map<string, readonly PosedPart[]>());

/** An object without a time is at rest. Rigid parts keep their meshes. */
export function posedParts(model: Model, object: ModelObject, assets: Assets | undefined): readonly PosedPart[] {
  const { time, loop = true } = object;
  const clips = playingClips(object, assets);
  if (time === undefined || !model.rig || clips.length === 0) return model.parts;
  const cues = clips.map((clip): Cue => [clip, timeIn(clip, time, loop)]);
  const key = JSON.stringify(cues.map(([{ name }, at]) => [name, at]));
  const poses = posesOf(model);
  const parts = poses.get(key) ?? pose(model.parts, model.rig, cues);
  poses.delete(key);
  poses.set(key, parts);
  if (poses.size > POSES_KEPT) poses.delete([...poses.keys()][0]);
  return parts;
}

function timeIn({ seconds }: Clip, time: number, loops: boolean): number {
  if (!loops || seconds === 0) return Math.min(Math.max(time, 0), seconds);
  return time - seconds * Math.floor(time / seconds);
}

function pose(parts: readonly ModelPart[], rig: Rig, cues: readonly Cue[]): PosedPart[] {
  const [now, atRest] = [stances(nodesAt(rig, cues)), restStances(rig)];
  const meshes = new Map<Stance, Map<Mesh, Mesh>>();
  return parts.map((part, i) => {
    const { node, offset, body } = rig.bindings[i];
    const stance = now(node);
    const matrix = offset ? mat4d.multiply(stance.space, offset) : stance.space;
    if (!body || samePose(stance, atRest(node))) return { ...part, matrix };
    // The copies of an instanced node are deformed once.
    const made = meshes.get(stance) ?? new Map<Mesh, Mesh>();
    const mesh = made.get(part.mesh) ?? deformed(part.mesh, body, stance);
    meshes.set(stance, made.set(part.mesh, mesh));
    return { ...part, matrix, mesh, rest: part.mesh };
  });
}

/** Where two clips change the same value, the later one wins. */
function nodesAt(rig: Rig, cues: readonly Cue[]): RigNode[] {
  const nodes = [...rig.nodes];
  for (const [{ channels }, time] of cues) {
    for (const channel of channels) {
      const { node, path } = channel;
      const matrix = path === 'weights' ? nodes[node].matrix : undefined;
      nodes[node] = { ...nodes[node], matrix, [path]: sampleChannel(channel, time) };
    }
  }
  return nodes;
}

/** Works out each node's stance when it is first asked for. */
function stances(nodes: readonly RigNode[]): (node: number) => Stance {
  const worlds = worldMatrices(nodes);
  const known: Stance[] = [];
  return (node) => {
    known[node] ??= stanceOf(nodes, worlds, node);
    return known[node];
  };
}

const restStances = memoWeak(({ nodes }: Rig) => stances(nodes));

const samePose = (a: Pose, b: Pose): boolean =>
  sameItems(a.weights, b.weights) && sameItems(a.joints ?? [], b.joints ?? [], sameItems);

function deformed(rest: Mesh, body: Body, stance: Pose): Mesh {
  const moved = { positions: body.positions.slice(), normals: body.normals?.slice(), tangents: body.tangents?.slice() };
  deform(moved, body, stance);
  return { ...rest, ...moved, ...(body.isFlat && { normals: flatNormals(moved.positions, rest.indices) }) };
}
