/** A picture of bytes, from a function of column and row that gives RGBA. */
export function painted(width: number, height: number, paint: (x: number, y: number) => number[]) {
  const texels = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) texels.set(paint(i % width, Math.floor(i / width)), 4 * i);
  return { width, height, texels };
}

export const grey = (byte: number, alpha = 255) => [byte, byte, byte, alpha];

/** A panorama of floats, from a function of the direction that gives a grey. */
export function sky(radiance: (x: number, y: number, z: number) => number) {
  const [width, height] = [256, 128];
  const texels = new Float32Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    const turn = 2 * Math.PI * (((i % width) + 0.5) / width - 0.5);
    const polar = (Math.PI * (Math.floor(i / width) + 0.5)) / height;
    texels.fill(
      radiance(Math.sin(polar) * Math.sin(turn), Math.cos(polar), -Math.sin(polar) * Math.cos(turn)),
      4 * i,
      4 * i + 3,
    );
  }
  return { width, height, texels };
}

export const withPictures = (pictures) => ({ assets: { models: {}, warnings: [], pictures } });

/** For `square`: the picture upright, once over it. */
export const UPRIGHT_UVS = [0, 1, 1, 1, 1, 0, 0, 0];

/** Every pair of a device and a method that draws surfaces. */
export const RENDERERS = (['gpu', 'cpu'] as const).flatMap((device) =>
  ['raster', 'trace'].map((method) => [device, method] as const),
);
