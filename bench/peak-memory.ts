// Prints the most bytes by which the process grows while it loads the file named on the command line.
import { load } from '../src/load.ts';
import { peakGrowth } from './memory.ts';

console.log(await peakGrowth(() => load(process.argv[2])));
