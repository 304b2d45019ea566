import { test } from 'vitest';
import { DEVICES } from '../support/devices.ts';
import { expectHainesCounts, HAINES_COUNTS } from '../support/haines.ts';

const cases = Object.keys(HAINES_COUNTS).flatMap((name) => DEVICES.map((device) => [name, device]));

test.each(cases)('%s casts the rays of the published table on the %s', (name, device) =>
  expectHainesCounts(name, device),
);
