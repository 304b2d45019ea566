import { expect, test } from 'vitest';
import { scratch, twinray } from '../support/cli.ts';
import { flatScene, square, unlit } from '../support/flat-scenes.ts';

const scene = JSON.stringify(flatScene(8, [square(2, { name: 'card', material: unlit([1, 0.5, 0]) })]));
const probe = (...args: string[]) =>
  twinray('probe', scratch({ 's.json': scene })('s.json'), ...args, '--device', 'cpu');

test('probe prints a table and the rays, with the twin alone', async () => {
  const { status, out } = await probe('4', '4', '--method', 'trace');
  expect(status).toBe(0);
  expect(out).toMatch(/object +card \(objects\[0\]\)\n/);
  expect(out).toMatch(/emission +1 0\.5 0\n/);
  expect(out).toContain('eye ray meets card (objects[0]); ends at 0.5 -0.5 0');
  expect(out).toContain('twin alone');
});

test('probe takes --set and --json', async () => {
  const { out } = await probe('4', '4', '--set', 'objects.card.translate=0,0,10', '--json');
  const { rows, firstDifference } = JSON.parse(out);
  expect(rows).toContainEqual({ label: 'depth', group: 'surface', cpu: 54, differs: false });
  expect(firstDifference).toBeNull();
});

test('a pixel that sees nothing has no surface', async () => {
  const { rows } = JSON.parse((await probe('0', '0', '--json')).out);
  expect(rows.filter(({ group }) => group !== 'result')).toMatchObject([{ label: 'object', cpu: null }]);
});

test.each(['8 0', '0 8', '-1 0', '1.5 0'])('pixel %s is refused', async (pixel) => {
  const { status, err } = await probe(...pixel.split(' '));
  expect(status).toBe(2);
  expect(err).toMatch(/s\.json: pixel .* is outside the 8 x 8 picture; X is a whole number from 0 to 7/);
});
