import type { Vec2 } from '../geometry/vec3.ts';
import { openDevices } from '../probe/devices.ts';
import { type Devices, type Probed, Prober } from '../probe/probe.ts';
import { raysTitle, rayText, valueText, verdictOf } from '../probe/words.ts';
import type { RendererOptions } from '../renderer.ts';
import { type SceneFlags, settingsIn } from './flags.ts';
import { blaming, openScene } from './open.ts';

type Flags = SceneFlags & RendererOptions & { json?: boolean };

/** Whether the two sides agree. */
export async function probeCommand(file: string, pixel: Vec2, flags: Flags): Promise<boolean> {
  const scene = await openScene(file, flags);
  let devices: Devices | undefined;
  const prober = new Prober(async () => {
    devices = await openDevices(flags.device);
    return devices;
  });
  try {
    const probed = await blaming(file, () => prober.probe(scene, pixel, settingsIn(flags)));
    console.log(flags.json ? JSON.stringify(probed) : describe(probed));
    return probed.firstDifference === null;
  } finally {
    devices?.gpu?.dispose();
    devices?.cpu.dispose();
  }
}

export function describe(probed: Probed): string {
  const { pixel, size, method, adapters, rays } = probed;
  const heading = `Pixel (${pixel.join(', ')}) of ${size.join(' x ')}, ${method}${adapters.gpu ? `, on ${adapters.gpu}` : ''}`;
  const tree = rays.map((ray) => `${'  '.repeat(ray.level + 1)}${rayText(ray)}; ends at ${valueText(ray.to)}`);
  const parts = [[heading], tableOf(probed), tree.length > 0 ? [raysTitle(probed), ...tree] : [], [verdictOf(probed)]];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function tableOf({ adapters, rows }: Probed): string[] {
  const first = rows.find(({ differs }) => differs);
  const table = [['', ...(adapters.gpu ? ['GPU'] : []), 'twin']];
  for (const [index, row] of rows.entries()) {
    if (index > 0 && row.group !== rows[index - 1].group) table.push([]);
    const values = row.gpu === undefined ? [row.cpu] : [row.gpu, row.cpu];
    const mark = row === first ? '<- first difference' : row.differs ? '<-' : '';
    table.push([row.label, ...values.map((value) => valueText(value)), mark]);
  }
  const widthOf = (column: number): number => Math.max(...table.map((cells) => cells[column]?.length ?? 0));
  return table.map((cells) => `  ${cells.map((cell, column) => cell.padEnd(widthOf(column))).join('   ')}`.trimEnd());
}
