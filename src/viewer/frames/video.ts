// MP4 and WebM, by the browser's own encoders.

import {
  BufferTarget,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  type VideoCodec,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import { DeviceError } from '../../errors.ts';
import type { Movie, MovieShape, WriteBytes } from '../../formats/movies/movie.ts';

/** By how widely they play. H.264 takes only even sizes. */
const CODECS: Record<'mp4' | 'webm', VideoCodec[]> = { mp4: ['avc', 'vp9', 'av1'], webm: ['vp9', 'vp8', 'av1'] };

export async function openVideo(
  format: 'mp4' | 'webm',
  { width, height, fps }: MovieShape,
  write: WriteBytes,
  signal: AbortSignal,
): Promise<Movie> {
  const codec = await getFirstEncodableVideoCodec(CODECS[format], { width, height });
  if (!codec) throw new DeviceError(`this browser cannot encode ${format} at ${width} x ${height}; save a ZIP of PNGs`);
  const target = new BufferTarget();
  const output = new Output({ format: format === 'mp4' ? new Mp4OutputFormat() : new WebMOutputFormat(), target });
  const source = new VideoSampleSource({ codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: fps });
  await output.start();
  signal.addEventListener('abort', () => output.state === 'started' && output.cancel());
  let added = 0;
  return {
    async add({ rgba }) {
      const timing = { timestamp: added++ / fps, duration: 1 / fps };
      const sample = new VideoSample(rgba, { format: 'RGBA', codedWidth: width, codedHeight: height, ...timing });
      await source.add(sample).finally(() => sample.close());
    },
    async close() {
      await output.finalize();
      await write(new Uint8Array(target.buffer ?? new ArrayBuffer(0)));
    },
  };
}
