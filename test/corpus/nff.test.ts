import { test } from 'vitest';
import { expectHainesCounts } from '../support/haines.ts';

test.each([
  ['tetra', 'gpu'],
  ['tetra', 'cpu'],
  ['mount', 'gpu'],
])('%s casts the rays of the published table on the %s', (name, device) => expectHainesCounts(name, device));
