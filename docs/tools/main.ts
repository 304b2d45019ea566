// `npm run docs`: writes the parts of the manual that come from the product.

import { readFileSync, writeFileSync } from 'node:fs';
import { withReference } from './reference.ts';

writeFileSync('docs/scene-file.md', withReference(readFileSync('docs/scene-file.md', 'utf8')));
