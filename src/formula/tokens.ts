import { InputError } from '../errors.ts';

export const MAX_LENGTH = 4000;

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  /** In lower case, and with one spelling for each symbol. */
  readonly text: string;
  readonly offset: number;
}

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<name>π|[\p{L}_](?:(?!π)[\p{L}\d_])*)|\*\*|[<>=!]=|&&|\|\||\S/giu;
const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '**': '^',
    "'": '^',
    '·': '*',
    '×': '*',
    '⋅': '*',
    '÷': '/',
    '−': '-',
    '–': '-',
    '[': '(',
    ']': ')',
    '{': '(',
    '}': ')',
  }),
);
/** Of a long formula, only this much is shown on each side of a fault. */
const SHOWN = 40;

/** A formula's text, and the key that holds it. */
export class Source {
  constructor(
    readonly text: string,
    readonly at: string,
  ) {}

  tokens(): Token[] {
    if (this.text.length > MAX_LENGTH) this.fail(`is longer than ${MAX_LENGTH} characters`, MAX_LENGTH);
    const tokens = Array.from(this.text.matchAll(TOKEN), ({ 0: text, index: offset, groups }): Token => {
      const kind = groups?.number ? 'number' : groups?.name ? 'name' : 'symbol';
      return { kind, text: SPELLINGS.get(text) ?? text.toLowerCase(), offset };
    });
    return [...tokens, { kind: 'end', text: '', offset: this.text.trimEnd().length }];
  }

  /** Shows the formula, with a caret under the fault. */
  fail(cause: string, offset: number): never {
    const start = Math.max(offset - SHOWN, 0);
    const shown = this.text.slice(start, offset + SHOWN).replace(/[\p{C}\p{Z}]/gu, ' ');
    throw new InputError(`${cause}\n    ${shown}\n    ${' '.repeat(offset - start)}^`, { at: this.at });
  }
}
