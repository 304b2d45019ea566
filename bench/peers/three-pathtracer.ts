import { Color, Mesh, MeshPhysicalMaterial, PerspectiveCamera, RectAreaLight, Scene } from 'three/webgpu';
import type { Vec3 } from '../../src/geometry/vec3.ts';
import type { Scene as TwinrayScene } from '../../src/scene/scene.ts';
import { TextureCanvas } from '../canvas.ts';
import { cornellSurfaces, EYE, LAMP } from '../cornell.ts';
import { finished, openDevice, readTexture } from '../device.ts';
import { HELMET_EYE, helmetMesh, skyTexture } from '../helmet.ts';
import { BOUNCES, type Pictures, type Sitting } from '../noise.ts';
import type { Entrant } from '../suite.ts';
import { startThree } from './three.ts';

/** Steps of every path between two looks at whether the picture is done. */
const STEPS_PER_CALL = 4;

type Eye = { position: Vec3; target: Vec3; fov: number };

export const threeCornell = (sitting: Sitting): Promise<Entrant<Pictures>> => threePath(sitting, cornellScene(), EYE);

export function threeHelmet(sitting: Sitting, loaded: TwinrayScene, sky: string): Promise<Entrant<Pictures>> {
  const scene = Object.assign(new Scene(), { environment: skyTexture(loaded, sky), background: new Color('black') });
  return threePath(sitting, scene.add(helmetMesh(loaded)), HELMET_EYE);
}

/** Its wavefront tracer, with no preview, no clamp and no drawing to the canvas. */
async function threePath({ side, samples }: Sitting, scene: Scene, eye: Eye): Promise<Entrant<Pictures>> {
  const device = await openDevice();
  const renderer = await startThree(device, new TextureCanvas([side, side]));
  const { WebGPUPathTracer } = await import('three-gpu-pathtracer/webgpu');
  const tracer = Object.assign(new WebGPUPathTracer(renderer), {
    maxBounces: BOUNCES + 1,
    maxSamples: samples,
    minSamples: 0,
    clampIndirect: 0,
    dynamicLowRes: false,
    renderDelay: 0,
    renderToCanvas: false,
    adaptiveFrameBudget: false,
    frameBudget: STEPS_PER_CALL * side * side,
  });
  const camera = new PerspectiveCamera(eye.fov, 1);
  camera.position.set(...eye.position);
  camera.lookAt(...eye.target);
  tracer.setScene(scene, camera);

  const textures = renderer.backend as unknown as { get(texture: unknown): { texture: GPUTexture } };
  const pictures: Float32Array[] = [];
  return {
    name: 'three-gpu-pathtracer',
    async run(step) {
      tracer.reset();
      // Its seed, plus one, is the first sample's index. Left alone, a run would repeat all but one of the last one's.
      (tracer as unknown as { _pathTracer: { seed: number } })._pathTracer.seed = (step + 1) * samples - 1;
      do {
        tracer.renderSample();
        await finished(device);
      } while ((await tracer.getSampleCountsAsync()).min < samples);
      const { buffer } = await readTexture(device, textures.get(tracer.target).texture, 16);
      pictures.push(new Float32Array(buffer));
    },
    output: async () => pictures,
    dispose: () => device.destroy(),
  };
}

function cornellScene(): Scene {
  // It aims no rays at glowing meshes, so it gets the lamp as a light, which is far less noisy.
  const lamp = new RectAreaLight('white', LAMP.radiance, ...LAMP.size);
  lamp.position.set(...LAMP.position);
  lamp.rotateX(-Math.PI / 2);
  const meshes = cornellSurfaces().map(
    ({ geometry, color }) =>
      new Mesh(geometry, new MeshPhysicalMaterial({ color: new Color(...color), roughness: 1, specularIntensity: 0 })),
  );
  return new Scene().add(lamp, ...meshes);
}
