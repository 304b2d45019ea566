import { readdirSync } from 'node:fs';
import { test } from 'vitest';
import { expectDevicesToAgree, GALLERY } from '../support/gallery.ts';

test.each(readdirSync(GALLERY))('%s passes compare', (file) => expectDevicesToAgree(file));
