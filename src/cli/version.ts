import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../node/root.ts';

export const VERSION: string = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version;
