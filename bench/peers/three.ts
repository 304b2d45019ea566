import {
  AmbientLight,
  Color,
  DirectionalLight,
  Mesh,
  MeshPhongNodeMaterial,
  REVISION,
  Scene,
  WebGPURenderer,
} from 'three/webgpu';
import { TextureCanvas } from '../canvas.ts';
import { finished, openDevice } from '../device.ts';
import { AMBIENT, createCamera, eyeAt, LIGHT, MATERIAL, moveCamera, type Stage } from '../stage.ts';
import type { Entrant } from '../suite.ts';

/** Three.js with its default settings, given the few browser globals that it reads. */
export async function startThree(device: GPUDevice, canvas: TextureCanvas): Promise<WebGPURenderer> {
  const navigator = { userAgent: 'Node', gpu: { getPreferredCanvasFormat: () => 'rgba8unorm' } };
  Object.defineProperty(globalThis, 'navigator', { value: navigator, configurable: true });
  Object.assign(globalThis, { self: globalThis, requestAnimationFrame: () => 0, cancelAnimationFrame: () => {} });
  return new WebGPURenderer({ device, canvas: canvas.element }).init();
}

export async function threeRaster(stage: Stage): Promise<Entrant<Uint8Array>> {
  const device = await openDevice();
  const canvas = new TextureCanvas(stage.size);
  const renderer = await startThree(device, canvas);
  const material = new MeshPhongNodeMaterial({
    color: new Color(...MATERIAL.color),
    specular: new Color().setScalar(MATERIAL.specular),
    shininess: MATERIAL.shininess,
  });
  const light = new DirectionalLight('white', LIGHT.intensity);
  light.position.set(...LIGHT.direction).negate();
  // Its ambient light is an irradiance, where twinray's is a radiance.
  const ambient = new AmbientLight('white', Math.PI * AMBIENT);
  const scene = new Scene().add(new Mesh(stage.model.geometry(), material), light, ambient);
  const camera = createCamera(stage);

  return {
    name: `three.js r${REVISION}`,
    run(step) {
      moveCamera(camera, eyeAt(stage, step));
      renderer.render(scene, camera);
      return finished(device);
    },
    output: () => canvas.read(),
    dispose: () => device.destroy(),
  };
}
