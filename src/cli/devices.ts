import { platform } from '#platform';
import { adapterFrom, DRIVERS } from '../node/adapter.ts';
import { adapterName, isSoftware } from '../platform.ts';

export async function devices(flags: { json?: boolean }): Promise<void> {
  const adapters: { driver: string; name: string; software: boolean }[] = [];
  for (const driver of DRIVERS) {
    const adapter = await adapterFrom(driver);
    if (adapter) adapters.push({ driver, name: adapterName(adapter.info), software: isSoftware(adapter.info) });
  }
  const { cores } = platform.workers;
  if (flags.json) {
    console.log(JSON.stringify({ adapters, cores }));
    return;
  }
  for (const { driver, name } of adapters) console.log(`${driver.padEnd(12)} ${name}`);
  console.log(`${'cpu'.padEnd(12)} the twin, on ${cores} cores`);
  if (adapters.length === 0) console.log(`\nNo WebGPU adapter was found. ${platform.adapterAdvice}`);
  else if (adapters.every(({ software }) => software)) {
    console.log(
      '\nThere is no hardware adapter, so `--device auto` takes the twin. A GPU needs its Vulkan, Metal or D3D12 driver.',
    );
  }
}
