import type { Backend } from '../../src/backend.ts';
import { compareDevices } from '../../src/parity.ts';
import { loadSolids } from '../../src/prepare/csg.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { sharedCpu } from '../support/devices.ts';
import { randomScene } from './scene.ts';

/** Those of a family's first `count` members that `compare` fails, each as "family:member". */
export async function failuresIn(gpu: Backend, family: number, count: number) {
  const failures: string[] = [];
  for (let member = 0; member < count; member++) {
    const scene = randomScene(family, member);
    await loadSolids(scene);
    const { comparison } = await compareDevices(gpu, sharedCpu(), new Preparer().prepare(scene));
    if (!comparison.pass) failures.push(`${family}:${member}`);
  }
  return failures;
}
