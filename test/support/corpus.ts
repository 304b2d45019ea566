import { join } from 'node:path';

export const inCorpus = (file: string) => join(process.env.TWINRAY_CORPUS ?? '../shared/corpus', file);
