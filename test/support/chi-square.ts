/**
 * Pearson's statistic, in standard deviations above what chance gives; it is seldom over 4. Cells that expect
 * fewer than five are pooled.
 */
export function chiSquareScore(counts: number[], expected: number[]) {
  const cells = [[0, 0]];
  for (const [i, count] of counts.entries()) {
    if (expected[i] >= 5) cells.push([count, expected[i]]);
    else cells[0] = [cells[0][0] + count, cells[0][1] + expected[i]];
  }
  const statistic = cells.reduce((sum, [count, mean]) => sum + (count - mean) ** 2 / Math.max(mean, 5), 0);
  return (statistic - cells.length) / Math.sqrt(2 * cells.length);
}

const [BANDS, SECTORS, STEPS] = [10, 12, 24];

/** Scores directions against a density over the sphere. Null stands for a sample that was thrown away. */
export function directionScore(directions: (number[] | null)[], density: (direction: number[]) => number) {
  const counts = new Array(BANDS * SECTORS).fill(0);
  for (const [x, y, z] of directions.filter(Boolean)) {
    const band = Math.min(Math.floor((BANDS * (z + 1)) / 2), BANDS - 1);
    counts[band * SECTORS + Math.min(Math.floor(SECTORS * (0.5 + Math.atan2(y, x) / (2 * Math.PI))), SECTORS - 1)]++;
  }
  const expected = counts.map((_, cell) => {
    let sum = 0;
    for (let i = 0; i < STEPS * STEPS; i++) {
      const z = (2 * (Math.floor(cell / SECTORS) + ((i % STEPS) + 0.5) / STEPS)) / BANDS - 1;
      const turn = 2 * Math.PI * (((cell % SECTORS) + (Math.floor(i / STEPS) + 0.5) / STEPS) / SECTORS - 0.5);
      sum += density([Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z]);
    }
    return (directions.length * 4 * Math.PI * sum) / (counts.length * STEPS * STEPS);
  });
  return chiSquareScore(counts, expected);
}
