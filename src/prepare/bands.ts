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
