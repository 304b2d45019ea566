/** Examples that only another suite can run: the line or block, the file that runs its like, and the words that do. */
export const ELSEWHERE: [example: RegExp, file: string, words: string][] = [
  [/^npm test$/, '.ci/run', 'npm test'],
  [/^npm run build$/, 'package.json', '"prepack": "npm run build"'],
  [/^npm (pack|install \S*twinray\S*tgz)$/, 'test/package/packed.test.ts', "npm(['pack'"],
  [/^npm install git\+/, 'test/package/git.test.ts', "npm(['install', `git+"],
  [/^redis-server /, 'test/support/farm.ts', "new Started('redis-server'"],
  [/ --queue redis:/, 'test/queue/outputs.test.ts', 'frames and a banded still from two workers have the local bytes'],
];
