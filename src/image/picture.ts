/** A texture or an environment, as its file holds it. Rows run from the top. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** RGBA with straight alpha: bytes, whose user decides if they are sRGB, or linear floats. */
  readonly texels: Uint8Array | Float32Array;
}
