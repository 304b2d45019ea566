import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const inCorpus = (file: string) => join(process.env.TWINRAY_CORPUS ?? '../shared/corpus', file);

/** Each model's path, with its known counts and bounds. */
export const corpusEntries = () => Object.entries(JSON.parse(readFileSync(inCorpus('expected.json'), 'utf8')));
