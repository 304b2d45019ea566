// The steps that follow either backend's picture: denoising, tone map, backdrop, contours, resizing, colours, scale.

import type { Backend, Band, Canvas, Control, Drawn } from './backend.ts';
import { shownColor } from './cpu/display/encode.ts';
import { gamutOf } from './cpu/display/gamut.ts';
import { InputError } from './errors.ts';
import { clamp, scale, type Vec2 } from './geometry/vec3.ts';
import { choosePalette } from './image/choose-palette.ts';
import { composite, filmOf } from './image/composite.ts';
import { drawContours } from './image/contours.ts';
import { diffuse } from './image/diffuse.ts';
import { cutRows, type Film, type Image, MAX_WHOLE_PIXELS, tooLargeToHold } from './image/image.ts';
import { enlarge, resize } from './image/resize.ts';
import { withApron } from './prepare/bands.ts';
import { DENOISE_APRON, denoiseGuideFrame, denoises, denoisingShare, type Guides } from './prepare/denoise.ts';
import { displayedWith, FULL_COLOR } from './prepare/display.ts';
import { allRows } from './prepare/plan.ts';
import type { Frame } from './prepare/prepared.ts';
import { AT_CENTRES } from './prepare/samples.ts';
import { Stages } from './progress.ts';
import { toLinear } from './scene/color.ts';
import type { Assets } from './scene/scene.ts';
import { MAX_FINISHED_SIDE } from './scene/schema/display-settings.ts';
import type { Settings } from './scene/schema/settings.ts';

/** Displays a film whose colours are already those to show. */
const AS_IT_IS = { show: 'color', marksRange: false, toneMap: 'none', exposure: 0 } as const;

/** Of the time that denoising takes. */
const GUIDES_SHARE = 0.8;

export const isFinishedOnHost = (frame: Frame): boolean => denoises(frame) || isReworked(frame.settings);

const isReworked = (settings: Settings): boolean => settings.pixelScale > 1 || isRetouched(settings);

/** Whether something must be done to the whole picture between drawing it and reducing its colours. */
export const isRetouched = (settings: Settings): boolean => retouchingKey(settings) !== undefined;

function retouchingKey({ backdrop, contours, resize, dither, palette, highlight }: Settings): string | undefined {
  if (backdrop) return 'backdrop';
  if (resize) return 'resize';
  if (contours > 0) return 'contours';
  if (dither === 'diffusion') return 'dither';
  // A highlight would leave the palette.
  return palette === 'auto' || (palette !== 'none' && highlight.length > 0) ? 'palette' : undefined;
}

export function finishedSize({ size, resize, pixelScale }: Settings): Vec2 {
  const [width, height] = resize ?? size;
  return [width * pixelScale, height * pixelScale];
}

export async function renderFinished(
  backend: Backend,
  frame: Frame,
  assets: Assets | undefined,
  control: Control,
  canvas?: Canvas,
): Promise<Drawn & { image: Image }> {
  const { settings } = frame;
  checkFinishedSize(settings);
  const backdrop = backdropOf(settings, assets);
  const bare = backdrop ? { ...frame, lighting: { ...frame.lighting, background: null } } : frame;
  const first = isRetouched(settings) ? displayedWith(bare, FULL_COLOR) : frame;
  const [drawing, denoising] = divided(control, 1 - denoisingShare(frame));
  // A picture that lacks only denoising is worth watching as it forms.
  const drawn = await backend.render(first, drawing, isReworked(settings) ? undefined : canvas);

  const start = performance.now();
  const clean = denoises(frame) ? await denoised(backend, first, drawn.image, denoising) : drawn.image;
  const small = isRetouched(settings) ? await retouch(backend, frame, clean, backdrop, control) : clean;
  const image = enlarged(small, settings.pixelScale);
  control.signal?.throwIfAborted();
  if (canvas) backend.show(image, canvas);
  return { image, stats: drawn.stats, ms: { ...drawn.ms, frame: drawn.ms.frame + performance.now() - start } };
}

/** Some rows of a finished picture that is not retouched. */
export async function renderFinishedRows(
  backend: Backend,
  frame: Frame,
  rows: Band,
  control: Control,
): Promise<Drawn & { image: Image }> {
  const { size, pixelScale } = frame.settings;
  const top = Math.floor(rows.top / pixelScale);
  const kept = { top, height: Math.ceil((rows.top + rows.height) / pixelScale) - top };
  const band = withApron(kept, denoises(frame) ? DENOISE_APRON : 0, size[1]);
  const [drawing, denoising] = divided(control, 1 - denoisingShare(frame));
  const drawn = await backend.renderRows(frame, band, drawing);

  const start = performance.now();
  const clean = denoises(frame) ? await denoised(backend, frame, drawn.image, denoising, band) : drawn.image;
  const large = enlarged(cutRows(clean, top - band.top, kept.height), pixelScale);
  const image = cutRows(large, rows.top - top * pixelScale, rows.height);
  return { image, stats: drawn.stats, ms: { ...drawn.ms, frame: drawn.ms.frame + performance.now() - start } };
}

/** Puts colours that suit these display bytes in the place of `palette: "auto"`. */
export function withChosenPalette(frame: Frame, rgba: Uint8ClampedArray): Frame {
  const { palette, paletteSize } = frame.settings;
  return palette === 'auto' ? displayedWith(frame, { palette: choosePalette(rgba, paletteSize) }) : frame;
}

export async function drawGuides(
  backend: Backend,
  frame: Frame,
  { signal, onProgress }: Control,
  rows: Band = allRows(frame),
): Promise<Guides> {
  const draw = async (show: keyof Guides, control: Control): Promise<Film> =>
    (await backend.renderRows(denoiseGuideFrame(frame, show), rows, control)).image;
  const [first, second] = divided({ signal, onProgress }, 0.5);
  return { albedo: await draw('albedo', first), normal: await draw('normal', second) };
}

/** The controls of two stages, of which the first takes this share of the progress. */
function divided(control: Control, share: number): Control[] {
  const stages = new Stages(control.onProgress);
  return [share, 1].map((part) => ({ ...control, onProgress: stages.next(part) }));
}

async function denoised(
  backend: Backend,
  frame: Frame,
  noisy: Image,
  control: Control,
  rows: Band = allRows(frame),
): Promise<Image> {
  const [guiding, filtering] = divided(control, GUIDES_SHARE);
  const film = await backend.denoise(noisy, await drawGuides(backend, frame, guiding, rows), control.signal);
  filtering.onProgress?.(1);
  const rgba = await backend.display(film, frame, rows.top);
  if (frame.settings.highlight.length > 0) {
    // Only the bytes hold a highlight: it is the bits by which they differ from the film's.
    const plain = await backend.display(noisy, frame, rows.top);
    for (let i = 0; i < rgba.length; i++) rgba[i] ^= plain[i] ^ noisy.rgba[i];
  }
  return { ...film, rgba };
}

export function checkFinishedSize(settings: Settings): void {
  const { size, resize, pixelScale } = settings;
  const at = retouchingKey(settings);
  const tooLarge = [size, finishedSize(settings)].find(([width, height]) => width * height > MAX_WHOLE_PIXELS);
  const most = Math.floor(MAX_FINISHED_SIDE / Math.max(...(resize ?? size)));
  if (pixelScale > most) {
    const reason = `must be at least 1 and at most ${most} for a picture of ${(resize ?? size).join(' x ')}`;
    throw new InputError(`${reason}, not ${pixelScale}`, { at: 'pixelScale' });
  }
  if (at && tooLarge) throw new InputError(`${tooLargeToHold(tooLarge)}; leave it out, or draw fewer pixels`, { at });
}

/** The backdrop, scaled to cover the picture and cut to its shape. The views of raw values have none. */
function backdropOf({ backdrop, size, show }: Settings, assets: Assets | undefined): Film | null {
  if (!backdrop || show !== 'color') return null;
  const pictures = assets?.pictures ?? {};
  if (!Object.hasOwn(pictures, backdrop.texture)) {
    const reason = `"${backdrop.texture}" is not loaded; name it under the scene's render, and pass the scene to load`;
    throw new InputError(reason, { at: 'backdrop.texture' });
  }
  const picture = pictures[backdrop.texture];
  if (!picture) return null;
  const step = Math.min(picture.width / size[0], picture.height / size[1]);
  // The triangle filter copies a backdrop of the same size exactly, and never rings.
  return resize(filmOf(picture), size, 'triangle', [step * size[0], step * size[1]]);
}

async function retouch(
  backend: Backend,
  frame: Frame,
  drawn: Image,
  backdrop: Film | null,
  { signal }: Control,
): Promise<Image> {
  const { settings } = frame;
  const joined = (film: Film): Film => (backdrop ? composite(film, settings.composite, backdrop) : film);
  const shown = joined(shownFilm(frame, drawn));
  if (settings.contours > 0) {
    const { image: depths } = await backend.render(depthFrame(frame), { signal });
    drawContours(shown, depths, settings.contours, toLinear(settings.contourColor));
  }
  const { resize: size, resizeFilter } = settings;
  const sized = (film: Film, filter = resizeFilter): Film => (size ? withSoundAlpha(resize(film, size, filter)) : film);
  // A mean of depths, normals or ids describes no surface.
  const film = sized(joined(drawn), settings.show === 'color' ? resizeFilter : 'nearest');
  return { ...film, rgba: await reduceColors(backend, frame, sized(shown)) };
}

/** The film after exposure and tone mapping, which a backdrop must not pass through. */
function shownFilm(frame: Frame, { width, height, linear, rgba }: Image): Film {
  // Only the bytes hold a highlight.
  if (frame.settings.highlight.length > 0) return filmOf({ width, height, texels: new Uint8Array(rgba) });
  const gain = 2 ** frame.settings.exposure;
  const shown = linear.slice();
  for (let at = 0; at < linear.length; at += 4) {
    const alpha = linear[at + 3];
    const color = shownColor(frame, [linear[at], linear[at + 1], linear[at + 2]], gain / Math.max(alpha, 1e-6));
    shown.set(scale(color, alpha), at);
  }
  return { width, height, linear: shown };
}

function depthFrame(frame: Frame): Frame {
  const changes = { ...AT_CENTRES, ...FULL_COLOR, show: 'depth', style: 'shaded', outline: [], highlight: [] } as const;
  return {
    ...displayedWith(frame, changes),
    run: { first: 0, count: 1, selective: false },
    selections: null,
    moments: undefined,
  };
}

/** A filter with negative lobes overshoots at an edge. Where alpha does, the pixel keeps its colour. */
function withSoundAlpha(film: Film): Film {
  const { linear } = film;
  for (let at = 0; at < linear.length; at += 4) {
    const alpha = linear[at + 3];
    if (alpha === clamp(alpha, 0, 1)) continue;
    for (let i = at; i < at + 4; i++) linear[i] = alpha > 1 ? linear[i] / alpha : 0;
  }
  return film;
}

async function reduceColors(backend: Backend, drawn: Frame, shown: Film): Promise<Uint8ClampedArray> {
  let frame = displayedWith(drawn, { ...AS_IT_IS, size: [shown.width, shown.height] });
  if (frame.settings.palette === 'auto') {
    frame = withChosenPalette(frame, await backend.display(shown, displayedWith(frame, FULL_COLOR)));
  }
  return frame.settings.dither === 'diffusion'
    ? diffuse(shown, gamutOf(frame.settings))
    : backend.display(shown, frame);
}

function enlarged(image: Image, times: number): Image {
  if (times === 1) return image;
  const { width, height, linear, rgba } = image;
  const channels = linear.length * times * times;
  return {
    width: width * times,
    height: height * times,
    linear: enlarge(linear, width, times, new Float32Array(channels)),
    rgba: enlarge(rgba, width, times, new Uint8ClampedArray(channels)),
  };
}
