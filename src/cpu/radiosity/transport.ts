import { coveragesOf } from '../../prepare/coverage.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type PatchPoints, sidesOf, type Volley } from '../../prepare/transport.ts';
import type { WithSources } from '../path/path.ts';
import { SourceSampler } from '../path/sources.ts';
import { Traversal } from '../trace/traverse.ts';
import { gather } from './gather.ts';
import { shoot } from './shoot.ts';
import type { Range } from './shots.ts';

/** Runs in a worker, on its share of a volley's shots. */
export function transport(
  frame: Frame,
  built: WithSources,
  points: PatchPoints,
  { pass, arrival, shots }: Volley,
): Float64Array {
  const range: Range = {
    frame,
    points,
    weights: new Float32Array(points.buffer, points.byteOffset, points.length),
    coverages: coveragesOf(frame),
    traversal: new Traversal(frame, built),
    sources: new SourceSampler(frame, built.sources),
  };
  const sums = new Float64Array(3 * sidesOf(points));
  for (const shot of shots) {
    if (pass === 'shoot' && frame.solution) shoot(range, frame.solution, shot, arrival, sums);
    if (pass === 'gather' && arrival) {
      for (const [channel, light] of gather(range, shot, arrival).entries()) sums[3 * shot.side + channel] += light;
    }
  }
  return sums;
}
