// npm runs this when it installs twinray from a git URL or a folder, which needs a build, and also after it installs
// a checkout's own dependencies, which does not. Plain JavaScript, because that may have left out the tools.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const root = realpathSync.native(new URL('../..', import.meta.url));
const { npm_config_local_prefix: project, npm_config_global: isGlobal, npm_command: command, ...env } = process.env;
const isForCheckout = project && realpathSync.native(project) === root && isGlobal !== 'true' && command !== 'link';

// npm hands --global on to the install that it runs in its clone, and the two installs then ruin each other.
if (isGlobal === 'true' && env._PACOTE_NO_PREPARE_) {
  console.error('npm cannot build a git URL with --global. Run `npm pack URL`, then `npm install --global FILE.tgz`.');
  process.exit(1);
}

if (!isForCheckout)
  process.exitCode = spawnSync('npm run build', { cwd: root, env, shell: true, stdio: 'inherit' }).status ?? 1;
