import { readdirSync, readFileSync } from 'node:fs';
import { marked, type Token } from 'marked';

export const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => `${folder}/${path.replaceAll('\\', '/')}`);

export const PAGES = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];

/** A page's tokens of these types, at any depth. */
export function tokensOf(page: string, ...types: string[]) {
  const found: Token[] = [];
  marked.walkTokens(marked.lexer(read(page)), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}
