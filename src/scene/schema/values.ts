import * as z from 'zod';

/** Hints for the flags, the viewer's panels and the reference table. */
declare module 'zod' {
  interface GlobalMeta {
    /** The kind of control, where the type does not tell. */
    control?: 'color' | 'formula';
    /** A slider's range, where the allowed range is open or too wide to drag. */
    slider?: [min: number, max: number];
    /** The rendering methods, or material models, to which the key applies. All, if absent. */
    appliesTo?: string[];
  }
}

export const vec3 = z.tuple([z.number(), z.number(), z.number()]).readonly();
export const direction = vec3.refine((v) => v.some((x) => x !== 0), 'must not be [0, 0, 0]');
export const fraction = z.number().min(0).max(1);
export const positive = z.number().positive();
export const nonNegative = z.number().min(0);

export const color = z
  .union(
    [z.tuple([nonNegative, nonNegative, nonNegative]).readonly(), z.string().regex(/^#[0-9a-fA-F]{6}$/), nonNegative],
    {
      error: 'must be a colour: [r, g, b] in linear light, "#rrggbb" in sRGB, or one number for a grey',
    },
  )
  .meta({ control: 'color' });

export type Color = z.output<typeof color>;

/** A long list. It is checked in place, and a program may pass a typed array. */
export const numbers = z
  .custom<ArrayLike<number>>(
    (value) =>
      (Array.isArray(value) || ArrayBuffer.isView(value)) && Array.prototype.every.call(value, Number.isFinite),
    'must be a list of finite numbers',
  )
  .meta({ type: 'array', items: { type: 'number' } });
