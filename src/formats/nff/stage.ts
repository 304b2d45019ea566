// All that an NFF file says besides its objects.

import { distance, length, type Vec3 } from '../../geometry/vec3.ts';
import { srgbToLinear } from '../../image/srgb.ts';
import type { Stage } from '../../scene/scene.ts';
import type { Light } from '../../scene/schema/lights.ts';
import { MAX_PICTURE_SIDE } from '../../scene/schema/settings.ts';
import { quote, type Scanner } from '../scanner.ts';
import { readColor, readNumber, readVec3 } from './fields.ts';

const DEGREE = Math.PI / 180;

export type View = Pick<Stage, 'camera' | 'render'>;

export interface Lamp {
  readonly position: Vec3;
  readonly color?: Vec3;
}

/** The fields of `v`. The near plane is fitted to the scene, so `hither` is passed over. */
export function readView(scanner: Scanner): View {
  const position = readVec3(after('from', scanner));
  const target = readVec3(after('at', scanner));
  if (distance(position, target) === 0) scanner.fail('"at" must differ from "from"');
  const up = readVec3(after('up', scanner));
  if (length(up) === 0) scanner.fail('"up" must not be 0 0 0');
  const angle = readNumber(after('angle', scanner));
  if (angle < 1e-6 || angle > 179.99) scanner.fail(`the angle must lie between 0 and 180, but is ${angle}`);
  if (scanner.seekWord() && scanner.accept('hither')) readNumber(scanner);
  const [width, height] = [readSide(after('resolution', scanner)), readSide(scanner)];
  // The angle spans the centres of the outer rows, and ours spans their edges.
  const halfHeight = (Math.tan((angle / 2) * DEGREE) * height) / Math.max(height - 1, 1);
  return {
    camera: { position, target, up, fov: (2 * Math.atan(halfHeight)) / DEGREE },
    render: { size: [width, height] },
  };
}

function after(word: string, scanner: Scanner): Scanner {
  if (!scanner.seekWord()) scanner.fail(`the file is cut off where the view's "${word}" should be`);
  if (!scanner.accept(word)) scanner.fail(`the view needs "${word}" here, not ${quote(scanner.word())}`);
  return scanner;
}

function readSide(scanner: Scanner): number {
  const side = readNumber(scanner);
  if (Number.isInteger(side) && side >= 1 && side <= MAX_PICTURE_SIDE) return side;
  return scanner.fail(`the resolution must be whole numbers from 1 to ${MAX_PICTURE_SIDE}, not ${side}`);
}

/** The fields of `l`. */
export function readLamp(scanner: Scanner): Lamp {
  const position = readVec3(scanner);
  const hasColor = scanner.seekWord() && /[-+.\d]/.test(String.fromCharCode(scanner.bytes[scanner.at]));
  return hasColor ? { position, color: readColor(scanner) } : { position };
}

/** The ambient term shows as Haines suggests, √n / 2n. Lights of 1 / √n give the contrast of his pictures. */
export function lightingOf(lamps: readonly Lamp[]): Stage {
  if (lamps.length === 0) return { studio: true };
  const white = 1 / Math.sqrt(lamps.length);
  const lights = lamps.map(
    ({ position, color = white }): Light => ({
      type: 'point',
      position,
      color,
      intensity: Math.PI,
      falloff: [1, 0, 0],
    }),
  );
  return { studio: false, lights, ambient: srgbToLinear(white / 2) };
}
