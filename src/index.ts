import { type Comparison, compare as compareByRule } from './image/compare.ts';
import type { Image } from './image/image.ts';

export { DeviceError, InputError } from './errors.ts';
export { type Exported, type ExportOptions, exportScene } from './export.ts';
export { encode } from './formats/encode.ts';
export type { Comparison } from './image/compare.ts';
export type { Image } from './image/image.ts';
export { load } from './load.ts';
export { createRenderer, type Renderer, type RendererOptions, type RenderOptions } from './renderer.ts';
export type { Scene } from './scene/scene.ts';

/** Compares the display bytes of two pictures, alpha included. */
export const compare = (a: Image, b: Image): Comparison => compareByRule(a, b);
