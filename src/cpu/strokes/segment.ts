// From a line or a point of the scene to a segment on the screen.

import { transformPoint } from '../../geometry/matrix.ts';
import { dot, type Vec2, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Frame, StrokeInstance } from '../../prepare/prepared.ts';
import { SUBPIXELS } from '../../prepare/samples.ts';
import { lineFilterOf } from '../../prepare/strokes.ts';
import { lerp } from '../common/math.ts';
import { depthAt, planeAt } from '../common/view.ts';

/** Segments are clipped this many pixels outside the picture, where no width reaches it. */
const MARGIN = 16;

export interface End {
  /** In pixels from the picture's centre. */
  readonly point: Vec2;
  /** Clip space's. */
  readonly w: number;
  readonly depth: number;
  readonly color: readonly number[];
}

export interface Segment {
  readonly isPoint: boolean;
  readonly width: number;
  readonly start: End;
  readonly end: End;
}

/** Null if none of it shows. */
export function segmentOf(frame: Frame, instance: StrokeInstance, stroke: number): Segment | null {
  const { settings } = frame;
  const { positions, ends } = frame.strokes.meshes[instance.mesh];
  const [from, to] = [ends[2 * stroke], ends[2 * stroke + 1]];
  const a = transformPoint(instance.toWorld, vec3At(positions, from));
  const b = transformPoint(instance.toWorld, vec3At(positions, to));
  const [clipA, clipB] = [clipOf(frame, a), clipOf(frame, b)];

  // Liang and Barsky's algorithm.
  const [distancesA, distancesB] = [planeDistances(frame, a, clipA), planeDistances(frame, b, clipB)];
  let [first, last] = [0, 1];
  for (const [plane, atA] of distancesA.entries()) {
    const atB = distancesB[plane];
    if (atA < 0 && atB < 0) return null;
    if (atA < 0) first = Math.max(first, atA / (atA - atB));
    if (atB < 0) last = Math.min(last, atA / (atA - atB));
  }
  if (first > last) return null;

  const isPoint = from === to;
  // What is drawn in whole pixels is snapped, so that rounding does not choose among them.
  const snaps = isPoint || lineFilterOf(settings) === 'none';
  const place = (x: number): number => (snaps ? Math.floor(x * SUBPIXELS + 0.5) / SUBPIXELS : x);
  const [colorA, colorB] = [colorOf(frame, instance, from), colorOf(frame, instance, to)];
  const endAt = (share: number): End => {
    const [x, y, , w] = clipA.map((value, i) => lerp(value, clipB[i], share));
    const color = colorA.map((value, i) => lerp(value, colorB[i], share));
    return { point: [place(x / w), place(y / w)], w, depth: lerp(depthAt(frame, a), depthAt(frame, b), share), color };
  };
  return { isPoint, width: isPoint ? settings.pointSize : settings.lineWidth, start: endAt(first), end: endAt(last) };
}

function clipOf({ camera: { toClip: m } }: Frame, point: Vec3): number[] {
  return [0, 1, 2, 3].map((row) => dot([m[row], m[4 + row], m[8 + row]], point) + m[12 + row]);
}

/** Positive inside. */
function planeDistances({ settings: { size }, sections }: Frame, point: Vec3, [x, y, z, w]: number[]): number[] {
  const [right, bottom] = [(size[0] / 2 + MARGIN) * w, (size[1] / 2 + MARGIN) * w];
  return [w - z, z, right + x, right - x, bottom + y, bottom - y, ...sections.map((plane) => planeAt(plane, point))];
}

function colorOf({ strokes }: Frame, { mesh, color, opacity, vertexColors }: StrokeInstance, vertex: number): number[] {
  const { colors } = strokes.meshes[mesh];
  return [...color, opacity].map((value, i) =>
    vertexColors && colors ? (value * colors[4 * vertex + i]) / 65535 : value,
  );
}
