import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Vec2 } from '../../src/geometry/vec3.ts';
import { halfWidthAt, STRIP, STRIP_EYE } from '../moebius.ts';
import { AMBIENT, FOV, LIGHT, MATERIAL } from '../stage.ts';
import type { Entrant } from '../suite.ts';

export const hasPovRay = (): boolean => !spawnSync('povray', ['--version'], { stdio: 'ignore' }).error;

/** A run is a whole process, with a thread for each core. Its output is 1 at each pixel that the strip covers. */
export async function povRayStrip([width, height]: Vec2): Promise<Entrant<Float32Array>> {
  const folder = mkdtempSync(join(tmpdir(), 'twinray-bench-'));
  const flags = ['+Istrip.pov', '+Ostrip.ppm', '+FP', `+W${width}`, `+H${height}`, '-A', '-D', '-V'];
  return {
    name: 'POV-Ray parametric',
    async run(step) {
      await writeFile(join(folder, 'strip.pov'), sceneOf(halfWidthAt(step), width / height));
      await promisify(execFile)('povray', [...flags, `+WT${availableParallelism()}`], { cwd: folder });
    },
    async output() {
      const rgb = (await readFile(join(folder, 'strip.ppm'))).subarray(-3 * width * height);
      return new Float32Array(width * height).map((_, pixel) => Number(rgb[3 * pixel] > 0));
    },
    dispose: () => rmSync(folder, { recursive: true }),
  };
}

/** POV-Ray is left-handed unless `right` is negative. */
function sceneOf(halfWidth: number, aspect: number): string {
  const toLight = LIGHT.direction.map((x) => -100 * x);
  return `#version 3.7;
global_settings { assumed_gamma 1 }
camera {
  location <${STRIP_EYE}> up y right -${aspect} * x direction ${0.5 / Math.tan((FOV * Math.PI) / 360)} * z look_at 0
}
light_source { <${toLight}> rgb ${LIGHT.intensity / Math.PI} parallel point_at 0 }
parametric {
  function { ${STRIP.x} } function { ${STRIP.y} } function { ${STRIP.z} }
  <0, ${-halfWidth}>, <2 * pi, ${halfWidth}>
  contained_by { box { <-1.45, -0.45, -1.45>, <1.45, 0.45, 1.45> } }
  accuracy 1e-4
  precompute 16 x, y, z
  pigment { rgb <${MATERIAL.color}> }
  finish { ambient ${AMBIENT} diffuse 1 }
}
`;
}
