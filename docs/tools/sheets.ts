import type { Scene } from '../../src/index.ts';

/** One scene, drawn several ways, or several scenes. */
export interface Sheet {
  /** Or the name of one in `scenes/`. */
  readonly scene?: Scene | string;
  readonly size: [number, number];
  readonly columns: number;
  /** Shows each pixel as a square this wide. */
  readonly zoom?: number;
  /** Changes to the scene. Those of `camera` and `render` are merged with its own. Or another's name. */
  readonly panels: readonly (Scene | string)[];
}

function each<Key extends keyof NonNullable<Scene['render']>>(
  key: Key,
  values: NonNullable<Scene['render']>[Key][],
): Scene[] {
  return values.map((value) => ({ render: { [key]: value } }));
}

/** White wedges that meet at the origin, and grow too fine for any pixel there. */
function fan(wedges: number): Scene {
  const rim = (step: number): number[] => [Math.cos((Math.PI * step) / wedges), Math.sin((Math.PI * step) / wedges), 0];
  const positions = Array.from({ length: wedges }, (_, i) => [0, 0, 0, ...rim(2 * i), ...rim(2 * i + 1)]).flat();
  return {
    camera: { projection: 'orthographic', position: [0, 0.35, 1], target: [0, 0.35, 0], height: 0.8 },
    lights: [],
    objects: [{ shape: 'mesh', positions, material: { model: 'unlit', color: 1 } }],
  };
}

const SHARP = { aperture: 0 };
const PLAIN = { outline: [] };

export const SHEETS: Record<string, Sheet> = {
  methods: {
    scene: 'caustics',
    size: [360, 360],
    columns: 2,
    panels: [
      { ambient: 0.2, render: { method: 'raster' } },
      { ambient: 0.2, render: { method: 'trace', denoise: false } },
      { render: { method: 'path', samples: 32 } },
      { render: { method: 'radiosity', denoise: false } },
    ],
  },
  styles: {
    scene: 'lines-and-shadows',
    size: [400, 270],
    columns: 2,
    panels: each('style', ['shaded', 'wireframe', 'hidden-line', 'edges']),
  },
  samplers: {
    scene: fan(90),
    size: [130, 90],
    columns: 3,
    zoom: 2,
    panels: each('sampler', ['grid', 'jitter', 'gaussian', 'poisson', 'corners', 'adaptive']),
  },
  filters: {
    scene: { ...fan(60), render: { samples: 32 } },
    size: [130, 90],
    columns: 3,
    zoom: 2,
    panels: each('filter', ['box', 'triangle', 'cone', 'gaussian', 'mitchell', 'lanczos']),
  },
  views: {
    scene: 'views',
    size: [300, 220],
    columns: 3,
    panels: [
      {
        camera: {
          projection: 'orthographic',
          position: [0, 0.6, 9],
          target: [0, 0.6, 0],
          oblique: [0.354, 0.354],
          height: 4.4,
        },
        render: PLAIN,
      },
      { camera: SHARP, sections: [{ point: [0, 0.7, 0], normal: [0, 1, 0.25] }], render: PLAIN },
      { camera: SHARP, render: { ...PLAIN, depthCue: 1 } },
      { camera: { aperture: 0.2, focus: 4.9 }, render: PLAIN },
      { camera: SHARP, render: { outline: ['ball', 'block'] } },
      { camera: SHARP, render: { ...PLAIN, highlight: ['ball'] } },
    ],
  },
  textures: { scene: 'textures', size: [800, 500], columns: 1, panels: [{}] },
  dithers: {
    scene: 'dither-and-masks',
    size: [150, 100],
    columns: 3,
    zoom: 2,
    panels: (['none', 'ordered', 'blue-noise', 'halftone', 'jitter', 'diffusion'] as const).map((dither) => ({
      render: { dither, bits: 1, transparency: 'blend' },
    })),
  },
  palettes: {
    scene: 'pixel-art',
    size: [150, 112],
    columns: 3,
    zoom: 2,
    panels: (['sweetie-16', 'pico-8', 'c64', 'game-boy', 'cga', 'auto'] as const).map((palette) => ({
      render: { palette, pixelScale: 1 },
    })),
  },
  contours: {
    scene: 'views',
    size: [450, 330],
    columns: 2,
    panels: [0, 32].map((contours) => ({ camera: SHARP, render: { ...PLAIN, contours } })),
  },
  distributed: {
    size: [300, 200],
    columns: 3,
    panels: ['gloss', 'frosted-glass', 'soft-shadows', 'depth-of-field', 'motion-blur'],
  },
  formulas: {
    size: [240, 180],
    columns: 4,
    panels: [
      'moebius',
      'sweeps',
      'nautilus',
      'spiral-egg',
      'twisted',
      'rounded-cubes',
      'goblet',
      'coil',
      'splish',
      'crest',
      'gyroid',
      'vase',
    ].map((name) => `formulas/${name}`),
  },
};
