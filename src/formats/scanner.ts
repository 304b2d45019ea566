import { InputError, type Place } from '../errors.ts';
import { decodeNarrow, narrowText } from './text.ts';

const [LF, CR, SPACE, HASH, MINUS, PLUS, DOT, SLASH, BACKSLASH, ZERO, E] = Array.from('\n\r #-+./\\0e', (c) =>
  c.charCodeAt(0),
);
/** Whole numbers of this many digits are exact in a double, so one division rounds correctly. */
const EXACT_DIGITS = 15;
/** So are these powers. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LOWER_CASE = 32;
/** No name or number is longer, and a file without blanks must not become one string. */
const MAX_TEXT = 65536;
const NOT_FINITE = /^[-+]?(nan|inf|1[.,]#(inf|ind|qnan|snan))/i;

/** A word of the user's, fit for a message. */
export const quote = (word: string): string => JSON.stringify(word.slice(0, 40));

/** Reads the statements of a text format from its bytes. The common cases make no strings. */
export class Scanner {
  line = 1;
  at = 0;
  /** The file as `narrowText` gives it. */
  readonly bytes: Uint8Array;

  constructor(
    bytes: Uint8Array,
    private readonly file: string,
  ) {
    const text = narrowText(bytes);
    this.bytes = new Uint8Array(text.buffer, text.byteOffset, text.length);
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  fail(reason: string): never {
    throw new InputError(reason, this.place);
  }

  /** Skips blanks and continued line ends, and tells whether the statement goes on. */
  more(): boolean {
    for (;;) {
      const byte = this.peek();
      if (byte > SPACE && byte !== BACKSLASH) return byte !== HASH;
      if (byte === LF || byte === CR) return false;
      if (byte <= SPACE) this.at++;
      else if (this.isContinued()) this.nextLine();
      else return true;
    }
  }

  /** Moves to the next word, on whichever line, and tells whether there is one. */
  seekWord(): boolean {
    while (!this.done && !this.more()) this.nextLine();
    return !this.done;
  }

  nextLine(): void {
    while (this.peek() !== LF && this.peek() !== CR) this.at++;
    this.at += this.peek() === CR && this.bytes[this.at + 1] === LF ? 2 : 1;
    this.line++;
  }

  /** The statement's first word, in lower case; empty on a blank line. */
  keyword(): string {
    if (!this.more()) return '';
    const { bytes, at } = this;
    const length = bytes[at + 1] <= SPACE ? 1 : bytes[at + 2] <= SPACE ? 2 : 0;
    if (length === 0) return this.word().toLowerCase();
    this.at += length;
    const first = bytes[at] | LOWER_CASE;
    return length === 1 ? String.fromCharCode(first) : String.fromCharCode(first, bytes[at + 1] | LOWER_CASE);
  }

  word(): string {
    const start = this.at;
    while (!this.endsWord()) this.at++;
    return this.textFrom(start);
  }

  /** Steps over the next word if it is this one, in either case. `word` holds only lower-case letters. */
  accept(word: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if ((bytes[at + i] | LOWER_CASE) !== word.charCodeAt(i)) return false;
    if (bytes[at + word.length] > SPACE) return false;
    this.at += word.length;
    return true;
  }

  /** The rest of the statement with its blanks, for paths. Only after an extension does "#" start a comment. */
  verbatim(): string {
    let text = '';
    while (this.more() || this.peek() === HASH) {
      const start = this.at;
      while (this.peek() !== LF && this.peek() !== CR && !(this.peek() === BACKSLASH && this.isContinued())) this.at++;
      text += this.textFrom(start);
    }
    return text.replace(/(\.\w{2,5}"?)\s+#.*/s, '$1').trim();
  }

  /** The rest of the statement. A name may start with "#". */
  rest(): string {
    const words: string[] = [];
    while (this.more() || (words.length === 0 && this.peek() === HASH)) words.push(this.word());
    return words.join(' ');
  }

  number(): number {
    if (!this.more()) this.fail(this.done ? 'the file is cut off where a number should be' : 'a number is missing');
    const start = this.at;
    const sign = this.sign();
    const first = this.at;
    let value = this.digits(0);
    let count = this.at - first;
    let decimals = 0;
    if (this.peek() === DOT) {
      const point = ++this.at;
      value = this.digits(value);
      decimals = this.at - point;
      count += decimals;
    }
    const power = this.exponent() - decimals;
    if (count > 0 && count <= EXACT_DIGITS && Math.abs(power) < POWERS_OF_TEN.length && this.endsWord()) {
      return power > 0 ? sign * value * POWERS_OF_TEN[power] : (sign * value) / POWERS_OF_TEN[-power];
    }
    this.at = start;
    return this.unusualNumber();
  }

  /** A whole number, which a slash may follow. */
  index(kind: string): number {
    const start = this.at;
    const written = this.sign() * this.digits(0);
    if (this.at > start && (this.endsWord() || this.peek() === SLASH)) return written;
    this.at = start;
    this.fail(`${quote(this.word())} is not a ${kind} index`);
  }

  /** Steps over a slash, and tells whether an index follows it. */
  slash(): boolean {
    if (this.peek() !== SLASH) return false;
    this.at++;
    return this.peek() !== SLASH && !this.endsWord();
  }

  private unusualNumber(): number {
    const word = this.word();
    const value = Number(word.replace(/,(?=\d)/, '.'));
    if (Number.isNaN(value) && !NOT_FINITE.test(word)) this.fail(`${quote(word)} is not a number`);
    return value;
  }

  private textFrom(start: number): string {
    return decodeNarrow(this.bytes.subarray(start, Math.min(this.at, start + MAX_TEXT)));
  }

  /** Zero if there is none, and NaN if it has no digits. */
  private exponent(): number {
    if ((this.peek() | LOWER_CASE) !== E) return 0;
    this.at++;
    const sign = this.sign();
    const first = this.at;
    const value = this.digits(0);
    return this.at > first ? sign * value : Number.NaN;
  }

  private peek(): number {
    return this.at < this.bytes.length ? this.bytes[this.at] : LF;
  }

  private sign(): number {
    const byte = this.peek();
    if (byte === MINUS || byte === PLUS) this.at++;
    return byte === MINUS ? -1 : 1;
  }

  private digits(before: number): number {
    const { bytes } = this;
    let { at } = this;
    let value = before;
    for (; at < bytes.length && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
      value = 10 * value + (bytes[at] - ZERO);
    this.at = at;
    return value;
  }

  private endsWord(): boolean {
    const byte = this.peek();
    return byte <= SPACE || (byte === BACKSLASH && this.isContinued());
  }

  private isContinued(): boolean {
    let next = this.at + 1;
    while (this.bytes[next] === SPACE) next++;
    return this.bytes[next] === LF || this.bytes[next] === CR;
  }
}
