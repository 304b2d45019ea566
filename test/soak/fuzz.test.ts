import { expect, test } from 'vitest';
import { fuzz } from '../fuzz/campaign.ts';
import { TARGETS } from '../fuzz/targets.ts';

const seconds = Number(process.env.TWINRAY_FUZZ_SECONDS ?? 120);
const first = Number(process.env.TWINRAY_FUZZ_FIRST ?? 0);

test.for(Object.keys(TARGETS))(
  'a damaged %s gives a result or an InputError',
  { timeout: 0 },
  async (target, { annotate }) => {
    const { read, refused, faults } = await fuzz({
      targets: [target],
      checksSeeds: true,
      first,
      end: 2 ** 31,
      seconds,
    });
    await annotate(`${read} read and ${refused} refused`);
    expect(faults).toEqual([]);
    expect(read).toBeGreaterThan(0);
  },
);
