import type { Stats } from '../src/backend.ts';
import type { PeerResult, Result, Spread } from '../src/viewer/check/race/measure.ts';

export const HEADING = row('', 'ms: median (range)', "twinray's time over it", 'check');

export function describe({ name, rounds, ms, peers, passMs }: Result): string {
  return [
    row(name, `rounds: ${rounds}`),
    row('  twinray', spread(ms, 1)),
    ...passRows(passMs ?? {}, '    '),
    ...peers.map(peerRow),
  ].join('\n');
}

function peerRow({ name, ms, ratio, varianceRatio, check }: PeerResult): string {
  const noise = varianceRatio === undefined ? '' : `; at equal noise, from ${varianceRatio.toFixed(2)}x its variance`;
  const verdict = `${check.pass ? 'ok' : 'FAILED'}: ${check.detail}${noise}`;
  return row(`  ${name}`, spread(ms, 1), spread(ratio, ratio.median < 0.1 ? 3 : 2), verdict);
}

function passRows(passes: Stats, indent: string): string[] {
  return Object.entries(passes).flatMap(([name, ms]) =>
    typeof ms === 'number' ? [row(indent + name, ms.toFixed(1))] : [indent + name, ...passRows(ms, `${indent}  `)],
  );
}

function spread({ median, min, max }: Spread, digits: number): string {
  return `${median.toFixed(digits)} (${min.toFixed(digits)}-${max.toFixed(digits)})`;
}

function row(...cells: string[]): string {
  return cells
    .map((cell, column) => cell.padEnd(column === 0 ? 28 : 25))
    .join(' ')
    .trimEnd();
}
