// The one render pipeline in the project. It draws nothing that a user sees: the rasteriser is timed against it.

import { mat4 } from 'wgpu-matrix';
import type { Entrant } from './case.ts';
import { finished, readTexture } from './device.ts';
import { AMBIENT, type Arrays, eyeAt, FOV, LIGHT, MATERIAL, type View } from './stage.ts';

const COLOR_FORMAT = 'rgba8unorm-srgb';
const DEPTH_FORMAT = 'depth32float';

/** One light on a Blinn material. */
const SHADER = `
const AMBIENT = f32(${AMBIENT});
const TO_LIGHT = -vec3f(${LIGHT.direction});
const INTENSITY = f32(${LIGHT.intensity});
const COLOR = vec3f(${MATERIAL.color});
const SPECULAR = f32(${MATERIAL.specular});
const SHININESS = f32(${MATERIAL.shininess});

struct Camera {
  toClip: mat4x4f,
  eye: vec3f,
}

struct Varying {
  @builtin(position) clip: vec4f,
  @location(0) toEye: vec3f,
  @location(1) normal: vec3f,
}

@group(0) @binding(0) var<uniform> camera: Camera;

const PI = radians(180.0);
const LOBE_SCALE = (SHININESS + 2.0) * (SHININESS + 4.0) / (8.0 * PI * (exp2(-SHININESS / 2.0) + SHININESS));

@vertex
fn project(@location(0) position: vec3f, @location(1) normal: vec3f) -> Varying {
  return Varying(camera.toClip * vec4f(position, 1.0), camera.eye - position, normal);
}

@fragment
fn shade(in: Varying) -> @location(0) vec4f {
  let normal = normalize(in.normal);
  let halfway = normalize(normalize(in.toEye) + TO_LIGHT);
  let highlight = SPECULAR * LOBE_SCALE * pow(max(dot(normal, halfway), 0.0), SHININESS);
  let irradiance = INTENSITY * max(dot(normal, TO_LIGHT), 0.0);
  return vec4f(COLOR * AMBIENT + (COLOR / PI + highlight) * irradiance, 1.0);
}
`;

/** The adapter's own rasteriser, with the least work that gives the picture: one indexed draw. It owns the device. */
export async function renderPipeline(device: GPUDevice, stage: View, mesh: Arrays): Promise<Entrant<Uint8Array>> {
  const pipeline = await createPipeline(device);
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
  const { distance } = stage.model;
  const lens = mat4.perspective((FOV * Math.PI) / 180, size[0] / size[1], distance / 4, distance * 2);

  return {
    name: 'render pipeline',
    run(step) {
      const eye = eyeAt(stage, step);
      const toClip = mat4.multiply(lens, mat4.lookAt([...eye], [0, 0, 0], [0, 1, 0]));
      device.queue.writeBuffer(uniforms, 0, new Float32Array([...toClip, ...eye]));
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
  const module = device.createShaderModule({ code: SHADER });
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
