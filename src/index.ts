export { DeviceError, InputError } from './errors.ts';
export { type Exported, type ExportOptions, exportScene } from './export.ts';
export { encode } from './formats/encode.ts';
export { type Comparison, compare } from './image/compare.ts';
export type { Image } from './image/image.ts';
export { load } from './load.ts';
export { createRenderer, type Renderer, type RendererOptions, type RenderOptions } from './renderer.ts';
export type { Scene } from './scene/scene.ts';
