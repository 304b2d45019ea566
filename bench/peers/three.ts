import {
  AmbientLight,
  Color,
  DirectionalLight,
  InstancedMesh,
  type Material,
  Matrix4,
  Mesh,
  MeshPhongNodeMaterial,
  type Object3D,
  REVISION,
  Scene,
  WebGPURenderer,
} from 'three/webgpu';
import { TextureCanvas } from '../canvas.ts';
import { finished, openDevice } from '../device.ts';
import type { Model } from '../models.ts';
import { AMBIENT, createCamera, eyeAt, LIGHT, MATERIAL, moveCamera, type Stage, type View } from '../stage.ts';
import type { Entrant } from '../suite.ts';

/** Three.js with its default settings, given the few browser globals that it reads. */
export async function startThree(device: GPUDevice, canvas: TextureCanvas): Promise<WebGPURenderer> {
  const navigator = { userAgent: 'Node', gpu: { getPreferredCanvasFormat: () => 'rgba8unorm' } };
  Object.defineProperty(globalThis, 'navigator', { value: navigator, configurable: true });
  Object.assign(globalThis, { self: globalThis, requestAnimationFrame: () => 0, cancelAnimationFrame: () => {} });
  return new WebGPURenderer({ device, canvas: canvas.element }).init();
}

export function threeRaster(stage: Stage): Promise<Entrant<Uint8Array>> {
  const material = new MeshPhongNodeMaterial({
    color: new Color(...MATERIAL.color),
    specular: new Color().setScalar(MATERIAL.specular),
    shininess: MATERIAL.shininess,
  });
  // Its ambient light is an irradiance, where twinray's is a radiance.
  return threeFrames(stage, meshOf(stage.model, material), new AmbientLight('white', Math.PI * AMBIENT));
}

function meshOf({ geometry, copies }: Model, material: Material): Mesh {
  if (!copies) return new Mesh(geometry(), material);
  const mesh = new InstancedMesh(geometry(), material, copies.length);
  for (const [index, place] of copies.entries()) mesh.setMatrixAt(index, new Matrix4().makeTranslation(...place));
  return mesh;
}

/** Draws the contents under the stage's light. */
export async function threeFrames(view: View, ...contents: Object3D[]): Promise<Entrant<Uint8Array>> {
  const device = await openDevice();
  const canvas = new TextureCanvas(view.size);
  const renderer = await startThree(device, canvas);
  const light = new DirectionalLight('white', LIGHT.intensity);
  light.position.set(...LIGHT.direction).negate();
  const scene = new Scene().add(light, ...contents);
  const camera = createCamera(view);

  return {
    name: `three.js r${REVISION}`,
    run(step) {
      moveCamera(camera, eyeAt(view, step));
      renderer.render(scene, camera);
      return finished(device);
    },
    output: () => canvas.read(),
    dispose: () => device.destroy(),
  };
}
