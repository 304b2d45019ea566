import { test } from 'vitest';
import { corpusEntries } from '../support/corpus.ts';
import { expectComparePasses } from '../support/corpus-compare.ts';

test.each(corpusEntries())('%s passes compare by trace', (file) => expectComparePasses(file, 'trace'));
