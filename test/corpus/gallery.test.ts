import { test } from 'vitest';
import { expectDevicesToAgree } from '../support/gallery.ts';

// Cusps; a 0/0 peak; and tubes that cross themselves. The soak tests take the whole gallery.
test.each(['stars.json', 'splish.json', 'sweeps.json'])('%s passes compare', (file) => expectDevicesToAgree(file));
