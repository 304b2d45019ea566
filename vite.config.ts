import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const GPU_TESTS = ['test/gpu/**/*.test.ts', 'test/parity/**/*.test.ts'];
const OWN_SUITES = ['test/{gpu,parity,browser,corpus,soak}/**'];

function suite(name: string, test: TestProjectInlineConfiguration['test']): TestProjectInlineConfiguration {
  // Software adapters compile shaders slowly, and more so on a busy machine.
  return { test: { name, testTimeout: 120_000, hookTimeout: 120_000, ...test } };
}

export default defineConfig({
  base: './',
  build: {
    outDir: 'dist/viewer',
    target: 'es2023',
    // The glTF libraries name these on paths that only Node takes.
    rolldownOptions: { external: ['node:fs', 'node:path'] },
  },
  worker: { format: 'es' },
  test: {
    maxWorkers: 2,
    projects: [
      suite('unit', { include: ['test/**/*.test.ts'], exclude: OWN_SUITES }),
      suite('gpu', { include: GPU_TESTS, isolate: false }),
      suite('llvmpipe', { include: GPU_TESTS, isolate: false, env: { TWINRAY_ADAPTER: 'llvmpipe' } }),
      suite('browser', { include: ['test/browser/**/*.test.ts'] }),
      suite('corpus', { include: ['test/corpus/**/*.test.ts'], isolate: false }),
      suite('soak', { include: ['test/soak/**/*.test.ts'], testTimeout: 1_800_000 }),
    ],
  },
});
