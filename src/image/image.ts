/** A picture in linear light, before exposure, tone mapping and dithering. Rows run from the top. */
export interface Film {
  readonly width: number;
  readonly height: number;
  /** RGBA floats; colour is premultiplied by alpha. */
  readonly linear: Float32Array;
}

/** A film, and the bytes that display it. */
export interface Image extends Film {
  /** 8-bit sRGB with straight alpha. */
  readonly rgba: Uint8ClampedArray;
}
