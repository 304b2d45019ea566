import { hash } from '../geometry/random.ts';
import { JITTER_TILE } from '../prepare/jitter.ts';
import { maskShift } from '../prepare/masks.ts';
import type { Frame } from '../prepare/prepared.ts';
import { jitters, SAMPLES_PER_PASS, type SamplePattern, samplePattern } from '../prepare/samples.ts';
import type { Gpu } from './gpu.ts';

/** Sets common/samples.wgsl to the samples that follow `done` of the frame's run, for later submits. Returns how many. */
export function uploadSamples(gpu: Gpu, { settings, run }: Frame, done: number, most = SAMPLES_PER_PASS): number {
  const first = run.first + done;
  const indices = Array.from({ length: Math.min(most, run.count - done) }, (_, layer) => first + layer);
  const patterns = indices.map((index) => samplePattern(settings, index));
  const offsets = patterns.map((pattern) => pattern(0, 0));
  const [xs, ys] = [0, 1].map((axis) => offsets.map((offset) => offset[axis]));
  const fields = {
    offsets: { xs, ys },
    leastOffset: jitters(settings) ? [-128, -128] : [Math.min(...xs), Math.min(...ys)],
    mostOffset: jitters(settings) ? [127, 127] : [Math.max(...xs), Math.max(...ys)],
    maskShifts: indices.map(maskShift),
    first,
    layers: indices.length,
    weight: 1 / run.count,
    seed: hash(settings.seed),
  };
  gpu.resources.uniform('samples', gpu.kernels.struct('common/samples', 'Samples').pack([fields]));
  if (jitters(settings)) gpu.resources.uniform('jitters', jitterBytes(patterns));
  return indices.length;
}

function jitterBytes(patterns: readonly SamplePattern[]): Int8Array {
  const bytes = new Int8Array(2 * SAMPLES_PER_PASS * JITTER_TILE * JITTER_TILE);
  for (const [layer, pattern] of patterns.entries()) {
    for (let pixel = 0, at = layer; at < bytes.length; pixel++, at += 2 * SAMPLES_PER_PASS) {
      [bytes[at], bytes[at + SAMPLES_PER_PASS]] = pattern(pixel % JITTER_TILE, Math.floor(pixel / JITTER_TILE));
    }
  }
  return bytes;
}
