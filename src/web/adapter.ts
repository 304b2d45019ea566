import { isSoftware } from '../platform.ts';

export const adapterAdvice =
  'Use a browser with WebGPU (Chrome or Edge 113, Safari 26, Firefox 141 or later), on https or localhost.';

export async function findAdapter(allowSoftware: boolean): Promise<GPUAdapter | null> {
  const adapter = await navigator.gpu?.requestAdapter({
    featureLevel: 'compatibility',
    powerPreference: 'high-performance',
  });
  return adapter && (allowSoftware || !isSoftware(adapter.info)) ? adapter : null;
}
