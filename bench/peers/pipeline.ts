import { readFileSync } from 'node:fs';
import { Matrix4 } from 'three';
import { finished, openDevice, readTexture } from '../device.ts';
import { arraysOf } from '../models.ts';
import { AMBIENT, createCamera, eyeAt, LIGHT, MATERIAL, moveCamera, type Stage } from '../stage.ts';
import type { Entrant } from '../suite.ts';

const COLOR_FORMAT = 'rgba8unorm-srgb';
const DEPTH_FORMAT = 'depth32float';

const CONSTANTS = `
const AMBIENT = f32(${AMBIENT});
const TO_LIGHT = -vec3f(${LIGHT.direction});
const INTENSITY = f32(${LIGHT.intensity});
const COLOR = vec3f(${MATERIAL.color});
const SPECULAR = f32(${MATERIAL.specular});
const SHININESS = f32(${MATERIAL.shininess});
`;

/** The adapter's own rasteriser, with the least work that gives the picture: one indexed draw. */
export async function renderPipeline(stage: Stage): Promise<Entrant<Uint8Array>> {
  const device = await openDevice();
  const pipeline = await createPipeline(device);
  const mesh = arraysOf(stage.model.geometry());
  const positions = upload(device, mesh.positions, GPUBufferUsage.VERTEX);
  const normals = upload(device, mesh.normals, GPUBufferUsage.VERTEX);
  const indices = upload(device, mesh.indices, GPUBufferUsage.INDEX);
  const uniforms = upload(device, new Float32Array(20), GPUBufferUsage.UNIFORM);
  const bindings = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer: uniforms } }],
  });
  const size = [...stage.size];
  const usage = GPUTextureUsage.RENDER_ATTACHMENT;
  const color = device.createTexture({ size, format: COLOR_FORMAT, usage: usage | GPUTextureUsage.COPY_SRC });
  const depth = device.createTexture({ size, format: DEPTH_FORMAT, usage });
  const targets: GPURenderPassDescriptor = {
    colorAttachments: [{ view: color.createView(), loadOp: 'clear', storeOp: 'store' }],
    depthStencilAttachment: {
      view: depth.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    },
  };
  const camera = createCamera(stage);

  return {
    name: 'render pipeline',
    run(step) {
      const eye = eyeAt(stage, step);
      moveCamera(camera, eye);
      const toClip = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
      device.queue.writeBuffer(uniforms, 0, new Float32Array([...toClip.elements, ...eye]));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginRenderPass(targets);
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.setVertexBuffer(0, positions);
      pass.setVertexBuffer(1, normals);
      pass.setIndexBuffer(indices, 'uint32');
      pass.drawIndexed(mesh.indices.length);
      pass.end();
      device.queue.submit([encoder.finish()]);
      return finished(device);
    },
    output: () => readTexture(device, color),
    dispose: () => device.destroy(),
  };
}

function createPipeline(device: GPUDevice): Promise<GPURenderPipeline> {
  const code = readFileSync(new URL('pipeline.wgsl', import.meta.url), 'utf8') + CONSTANTS;
  const module = device.createShaderModule({ code });
  const buffers = [0, 1].map(
    (shaderLocation): GPUVertexBufferLayout => ({
      arrayStride: 12,
      attributes: [{ shaderLocation, offset: 0, format: 'float32x3' }],
    }),
  );
  return device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module, buffers },
    fragment: { module, targets: [{ format: COLOR_FORMAT }] },
    primitive: { cullMode: 'back' },
    depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: true, depthCompare: 'less' },
  });
}

function upload(device: GPUDevice, data: Float32Array | Uint32Array, usage: GPUBufferUsageFlags): GPUBuffer {
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data.buffer as ArrayBuffer);
  return buffer;
}
