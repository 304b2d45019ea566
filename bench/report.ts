import type { Stats } from '../src/backend.ts';
import type { PeerResult, Result, Spread } from '../src/viewer/check/race/measure.ts';

export const HEADING = row('', 'ms: median (range)', "twinray's time over it", 'check');

export function describe({ name, rounds, ms, peers, passMs, counts }: Result): string {
  return [
    row(name, `rounds: ${rounds}`),
    row('  twinray', spread(ms, 1)),
    ...nestedRows(passMs ?? {}, '    '),
    ...nestedRows(counts ?? {}, '    '),
    ...peers.map(peerRow),
  ].join('\n');
}

function peerRow({ name, ms, ratio, varianceRatio, check }: PeerResult): string {
  const noise = varianceRatio === undefined ? '' : `; at equal noise, from ${varianceRatio.toFixed(2)}x its variance`;
  const verdict = `${check.pass ? 'ok' : 'FAILED'}: ${check.detail}${noise}`;
  return row(`  ${name}`, spread(ms, 1), spread(ratio, ratio.median < 0.1 ? 3 : 2), verdict);
}

function nestedRows(stats: Stats, indent: string): string[] {
  return Object.entries(stats).flatMap(([name, value]) =>
    typeof value === 'number'
      ? [row(indent + name, value.toFixed(Number.isInteger(value) ? 0 : 1))]
      : [indent + name, ...nestedRows(value, `${indent}  `)],
  );
}

function spread({ median, min, max }: Spread, digits: number): string {
  return `${median.toFixed(digits)} (${min.toFixed(digits)}-${max.toFixed(digits)})`;
}

function row(...cells: string[]): string {
  return cells
    .map((cell, column) => cell.padEnd(column === 0 ? 32 : 25))
    .join(' ')
    .trimEnd();
}
