#!/usr/bin/env node
import { run } from './program.ts';

// npm runs a script in the package's folder, but paths were typed where the user stood.
const { npm_lifecycle_event: script, npm_package_name: owner, INIT_CWD: typedIn } = process.env;
if (owner === 'twinray' && (script === 'twinray' || script === 'start') && typedIn) process.chdir(typedIn);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await run(process.argv.slice(2));
