/** Rows of the picture. */
export interface Band {
  readonly top: number;
  readonly height: number;
  /** If it has an apron: the rows that go into the picture, and whose work is counted. */
  readonly kept?: Band;
}

export function bandsOf(height: number, rows: number): Band[] {
  return Array.from({ length: Math.ceil(height / rows) }, (_, i) => ({
    top: i * rows,
    height: Math.min(rows, height - i * rows),
  }));
}

/** With more rows above and below, for steps that read around a pixel. */
export function withApron(kept: Band, apron: number, height: number): Band {
  const top = Math.max(kept.top - apron, 0);
  return { top, height: Math.min(kept.top + kept.height + apron, height) - top, kept };
}

/** The parts of a picture's bands, each `bandHeight` high, that lie within these rows. */
export function bandsWithin({ top, height }: Band, bandHeight: number): Band[] {
  return bandsOf(top + height, bandHeight)
    .slice(Math.floor(top / bandHeight))
    .map((band) => (band.top < top ? { top, height: band.top + band.height - top } : band));
}

/** The rows from one multiple of `step` to another that hold these. `height` is the picture's. */
export function roundedOut(rows: Band, step: number, height: number): Band {
  const top = step * Math.floor(rows.top / step);
  return { top, height: Math.min(step * Math.ceil((rows.top + rows.height) / step), height) - top };
}
