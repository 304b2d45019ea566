// Prints the most bytes by which the process grows while it loads the file named on the command line.
import { load } from '../src/load.ts';
import { memoryDuring } from './memory.ts';

const { before, peak } = await memoryDuring(() => load(process.argv[2]));
console.log(peak - before);
