import type { Vec3 } from '../geometry/vec3.ts';
import { describeScene } from '../info.ts';
import { blaming, openScene } from './open.ts';

export async function info(file: string, flags: { json?: boolean; set?: string[] }): Promise<void> {
  const scene = await openScene(file, flags);
  const found = await blaming(file, async () => describeScene(scene));
  if (flags.json) {
    console.log(JSON.stringify(found));
    return;
  }
  const point = (p: Vec3): string => `(${p.map((x) => Number(x.toPrecision(7))).join(', ')})`;
  for (const kind of ['triangles', 'lines', 'points'] as const) console.log(`${kind.padEnd(10)} ${found[kind]}`);
  console.log(`bounds     ${found.bounds ? `${point(found.bounds.min)} to ${point(found.bounds.max)}` : 'none'}`);
}
