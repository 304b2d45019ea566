import { expect, test } from 'vitest';
import { twinray } from '../support/cli.ts';
import { inCorpus } from '../support/corpus.ts';

const MODELS = ['meshes/stanford-bunny.obj', 'meshes/teapot.obj', 'meshes/spot.obj', 'cornell/CornellBox-Original.obj'];

test.each(MODELS.flatMap((model) => ['raster', 'trace'].map((method) => [model, method])))(
  '%s passes compare by %s',
  async (model, method) => {
    const { out } = await twinray('compare', inCorpus(model), '--method', method, '--size', '256x192', '--json');
    expect(JSON.parse(out)).toMatchObject({ pass: true });
  },
);
