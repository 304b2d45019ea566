import { execFile, spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../errors.ts';
import type { MovieShape } from '../../formats/movies/movie.ts';
import { overBlack } from '../../formats/pictures/convert.ts';
import type { Image } from '../../image/image.ts';

const CODECS = {
  mp4: { encoder: 'libx264', options: ['-crf', '17', '-movflags', '+faststart'] },
  webm: { encoder: 'libvpx-vp9', options: ['-crf', '24', '-b:v', '0', '-cpu-used', '4', '-row-mt', '1'] },
};

export type VideoFormat = keyof typeof CODECS;

export const isVideo = (kind: string): kind is VideoFormat => Object.hasOwn(CODECS, kind);

/** A movie that is being written to a draft file. */
export interface MovieFile {
  readonly warnings: readonly string[];
  add(image: Image): Promise<void>;
  close(): Promise<void>;
  /** Lets go of the draft, finished or not. */
  release(): Promise<void>;
}

/** Without these, ffmpeg converts by one matrix and players guess another. */
const COLOR = [
  ...['-vf', 'scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int', '-color_range', 'tv'],
  ...['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'iec61966-2-1'],
];
const MAX_COMPLAINT = 500;

export async function checkFfmpeg(format: VideoFormat, file: string): Promise<void> {
  const refuse = (cause: string): never => {
    throw new InputError(`${cause}. Install it, or write .gif, .apng or numbered pictures`, { file });
  };
  const { stdout } = await promisify(execFile)('ffmpeg', ['-hide_banner', '-encoders']).catch(({ code }) =>
    refuse(`needs ffmpeg, which ${code === 'ENOENT' ? 'is not on the PATH' : `does not run (${code})`}`),
  );
  const { encoder } = CODECS[format];
  if (!stdout.includes(` ${encoder} `)) refuse(`needs an ffmpeg that has the ${encoder} encoder`);
}

export function openVideo(
  format: VideoFormat,
  { width, height, fps, transparent }: MovieShape & { transparent: boolean },
  draft: string,
  output: string,
): MovieFile {
  const keepsAlpha = transparent && format === 'webm';
  // H.264 can halve the colour's resolution only at even sizes.
  const fullColor = format === 'mp4' && (width % 2 === 1 || height % 2 === 1);
  const { encoder, options } = CODECS[format];
  const args = [
    ...['-v', 'error', '-xerror', '-f', 'rawvideo', '-pix_fmt', 'rgba', '-video_size', `${width}x${height}`],
    ...['-framerate', String(fps), '-i', 'pipe:0', ...COLOR, '-c:v', encoder, ...options],
    ...['-pix_fmt', keepsAlpha ? 'yuva420p' : fullColor ? 'yuv444p' : 'yuv420p'],
    // The prefix keeps a name from being read as an option or a protocol.
    ...['-f', format, '-y', `file:${resolve(draft)}`],
  ];
  const child = spawn('ffmpeg', args, { stdio: ['pipe', 'ignore', 'pipe'] });
  let complaint = '';
  const note = (text: unknown): void => {
    complaint = `${complaint}${text}`.slice(0, MAX_COMPLAINT);
  };
  child.on('error', note).stderr.on('data', note);
  // A broken pipe is told through the write that met it.
  child.stdin.on('error', () => {});
  const ended = new Promise((done) => child.on('close', (status, signal) => done(status ?? signal)));

  async function fail(): Promise<never> {
    const status = await ended;
    const cause = complaint.trim().split('\n')[0] || `it ended with ${status}`;
    throw new InputError(`cannot be written: ffmpeg failed: ${cause}`, { file: output });
  }

  return {
    warnings: fullColor
      ? ['an MP4 with an odd side is H.264 4:4:4, which some players refuse; even sides are safe']
      : [],
    async add(image) {
      const { buffer, byteOffset, length } = keepsAlpha ? image.rgba : overBlack(image);
      if (await new Promise((done) => child.stdin.write(Buffer.from(buffer, byteOffset, length), done))) await fail();
    },
    async close() {
      child.stdin.end();
      if ((await ended) !== 0) await fail();
    },
    async release() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
