// npm runs this when it installs twinray from a git URL or a folder, which needs a build, and also after it installs
// a checkout's own dependencies, which does not. Plain JavaScript, because that may have left out the tools.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const root = realpathSync.native(new URL('../..', import.meta.url));
const { npm_config_local_prefix: project, npm_config_global: isGlobal, npm_command: command, ...env } = process.env;
const isForCheckout = project && realpathSync.native(project) === root && isGlobal !== 'true' && command !== 'link';

if (!isForCheckout)
  process.exitCode = spawnSync('npm run build', { cwd: root, env, shell: true, stdio: 'inherit' }).status ?? 1;
