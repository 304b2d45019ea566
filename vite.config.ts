import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const GPU_TESTS = ['test/gpu/**/*.test.ts', 'test/parity/**/*.test.ts'];
/** These compile many or large shaders, and would double the time of `npm test`. */
const SLOW_GPU_TESTS = [
  'test/parity/{blend,display-colors,distributed,path,patterns,probe,radiosity-light}.test.ts',
  'test/parity/{random,solids,still,surfaces,texturing,trace,views}.test.ts',
];
const EXAMPLES = 'test/docs/examples.test.ts';
const OLD_LINKS = 'test/promises/viewer.test.ts';
const OWN_SUITES = ['test/{gpu,parity,browser,corpus,soak,video,queue,package}/**', OLD_LINKS];

/** The glTF libraries and manifold-3d import these on paths that only Node takes. */
const rolldownOptions = { external: ['node:fs', 'node:path', 'module'] };

function suite(name: string, test: TestProjectInlineConfiguration['test']): TestProjectInlineConfiguration {
  // Software adapters compile shaders slowly, and more so on a busy machine.
  return { test: { name, testTimeout: 120_000, hookTimeout: 120_000, ...test } };
}

export default defineConfig({
  base: './',
  build: { outDir: 'dist/viewer', target: 'es2023', license: { fileName: 'licenses.md' }, rolldownOptions },
  worker: { format: 'es', rolldownOptions },
  test: {
    maxWorkers: 2,
    projects: [
      suite('unit', { include: ['test/**/*.test.ts'], exclude: [...OWN_SUITES, EXAMPLES] }),
      suite('gpu', { include: GPU_TESTS, exclude: SLOW_GPU_TESTS, isolate: false }),
      suite('slow', { include: [...SLOW_GPU_TESTS, EXAMPLES], isolate: false }),
      suite('llvmpipe', { include: GPU_TESTS, isolate: false, env: { TWINRAY_ADAPTER: 'llvmpipe' } }),
      suite('browser', { include: ['test/browser/*.test.ts'] }),
      suite('flows', { include: ['test/browser/flows/*.test.ts', OLD_LINKS] }),
      suite('video', { include: ['test/video/**/*.test.ts'] }),
      suite('queue', { include: ['test/queue/**/*.test.ts'] }),
      suite('package', { include: ['test/package/*.test.ts'], hookTimeout: 600_000 }),
      suite('corpus', { include: ['test/corpus/**/*.test.ts'], isolate: false }),
      suite('soak', { include: ['test/soak/**/*.test.ts'], testTimeout: 1_800_000 }),
    ],
  },
});
