// Draws model.glb through its own camera, with four samples a pixel, as twinray does by default.

import {
  AmbientLight,
  Color,
  DataTexture,
  DirectionalLight,
  EquirectangularReflectionMapping,
  FloatType,
  LinearFilter,
  NeutralToneMapping,
  type PerspectiveCamera,
  RGBAFormat,
  Scene,
  WebGLRenderer,
} from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import type { Vec2 } from '../../../src/geometry/vec3.ts';
import type { PreparedLight } from '../../../src/prepare/prepared.ts';

export interface Setup {
  readonly side: number;
  readonly lights: readonly PreparedLight[];
  /** The size of the environment in room.bin. Without it, there are no shadows either. */
  readonly room: Vec2 | null;
}

declare const SETUP: Setup;

/** The studio's mean irradiance. */
const EVEN_LIGHT = 1.3;

async function environmentOf([width, height]: Vec2): Promise<DataTexture> {
  const texels = new Float32Array(await (await fetch('room.bin')).arrayBuffer());
  const texture = new DataTexture(texels, width, height, RGBAFormat, FloatType, EquirectangularReflectionMapping);
  return Object.assign(texture, { flipY: true, magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
}

function lampOf({ direction, intensity, shadows }: PreparedLight): DirectionalLight {
  const lamp = new DirectionalLight(new Color(...intensity));
  lamp.position.set(...direction).multiplyScalar(-10);
  lamp.castShadow = shadows;
  lamp.shadow.normalBias = 0.03;
  return lamp;
}

async function draw({ side, lights, room }: Setup): Promise<string> {
  const loading = Promise.all([new GLTFLoader().loadAsync('model.glb'), room && environmentOf(room)]);
  const renderer = new WebGLRenderer({ antialias: true });
  renderer.setSize(side, side);
  renderer.toneMapping = NeutralToneMapping;
  renderer.shadowMap.enabled = room !== null;

  const [model, environment] = await loading;
  model.scene.traverse((object) => Object.assign(object, { castShadow: true, receiveShadow: true }));
  const scene = new Scene().add(model.scene, ...lights.map(lampOf));
  Object.assign(scene, { environment, background: new Color('#1e2a3c') });
  if (!environment) scene.add(new AmbientLight('white', EVEN_LIGHT));
  const camera = model.cameras[0] as PerspectiveCamera;
  camera.aspect = 1;
  camera.updateProjectionMatrix();
  renderer.render(scene, camera);
  return renderer.domElement.toDataURL('image/png');
}

Object.assign(globalThis, { picture: draw(SETUP) });
