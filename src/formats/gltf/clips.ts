import type { Accessor, Node } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import type { Channel, Clip } from '../../scene/rig.ts';
import { floatsOf } from './accessors.ts';
import type { Gltf } from './document.ts';
import type { Skeleton } from './nodes.ts';
import type { GltfJson } from './schema.ts';

type Animation = GltfJson['animations'][number];

const WIDTHS = { translation: 3, rotation: 4, scale: 3 } as const;

const isPlayable = (path: string): path is Channel['path'] => path === 'weights' || Object.hasOwn(WIDTHS, path);

const targetCount = (node: Node): number =>
  (node.getMesh()?.listPrimitives() ?? []).reduce((most, part) => Math.max(most, part.listTargets().length), 0);

/** Channels that aim at anything but a node's transform or weights belong to extensions, and are left out. */
export function readClips({ root, json }: Gltf, { numberOf }: Skeleton, file: string): Clip[] {
  const [nodes, floatsAt] = [root.listNodes(), sharedFloats(root.listAccessors())];

  function readChannels({ channels, samplers }: Animation, at: string): Channel[] {
    return channels.flatMap(({ sampler, target: { node, path } }, i) => {
      if (node === undefined || !isPlayable(path)) return [];
      if (sampler >= samplers.length) {
        const cause = `is ${sampler}, but the animation has ${samplers.length || 'no'} samplers, numbered from 0`;
        throw new InputError(cause, { file, at: `${at}.channels[${i}].sampler` });
      }
      const width = path === 'weights' ? targetCount(nodes[node]) : WIDTHS[path];
      const { input, output, interpolation } = samplers[sampler];
      const [times, values] = [floatsAt(input), floatsAt(output)];
      if (width === 0 || times.length === 0) return [];
      const channel = { node: numberOf(nodes[node]), path, interpolation, times, values };
      checkKeys(channel, width, { file, at: `${at}.samplers[${sampler}]` });
      return [channel];
    });
  }

  const names = new Set<string>();
  return json.animations.map((animation, i) => {
    let name = animation.name || `clip ${i}`;
    while (names.has(name)) name += ` ${i}`;
    names.add(name);
    const channels = readChannels(animation, `animations[${i}]`);
    return { name, channels, seconds: channels.reduce((end, { times }) => Math.max(end, times[times.length - 1]), 0) };
  });
}

/** Many channels use one list of times. */
function sharedFloats(accessors: readonly Accessor[]): (index: number) => Float32Array {
  const known: Float32Array[] = [];
  return (index) => {
    known[index] ??= floatsOf(accessors[index]);
    return known[index];
  };
}

function checkKeys({ path, interpolation, times, values }: Channel, width: number, place: Place): void {
  if (!times.every(Number.isFinite) || !values.every(Number.isFinite)) {
    throw new InputError('has a key that is not a finite number', place);
  }
  const early = times.findIndex((time, key) => time < times[key - 1]);
  if (early >= 0) throw new InputError(`key ${early} is earlier than the one before it`, place);
  const needed = times.length * width * (interpolation === 'CUBICSPLINE' ? 3 : 1);
  if (values.length !== needed) {
    const cause = `${times.length} ${interpolation} keys of ${path} need ${needed} numbers, but there are ${values.length}`;
    throw new InputError(cause, place);
  }
}
