/** Examples that only another suite can run: the line or block, the file that runs its like, and the words that do. */
export const ELSEWHERE: [example: RegExp, file: string, words: string][] = [
  [/^npm test$/, '.ci/run', 'npm test'],
  [/^npm run build$/, '.ci/run', 'npm run build'],
  [/^npm (pack|install \S*twinray\S*)$/, '.ci/run', 'npm run build'],
  [/^redis-server /, 'test/support/farm.ts', "new Started('redis-server'"],
  [/ --queue redis:/, 'test/queue/outputs.test.ts', 'frames and a banded still from two workers have the local bytes'],
];
