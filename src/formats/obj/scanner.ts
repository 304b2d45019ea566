import { InputError } from '../../errors.ts';
import { decodeNarrow, narrowText } from '../text.ts';

const [LF, CR, SPACE, HASH, MINUS, PLUS, DOT, SLASH, BACKSLASH, ZERO] = Array.from('\n\r #-+./\\0', (c) =>
  c.charCodeAt(0),
);
/** Whole numbers of this many digits are exact in a double, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const NOT_FINITE = /^[-+]?(nan|inf|1\.#(inf|ind|qnan|snan))/i;

/** Reads the statements of an OBJ or MTL file from its bytes. The common cases make no strings. */
export class Scanner {
  line = 1;
  private at = 0;
  private readonly bytes: Uint8Array;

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

  fail(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.line });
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
    return length === 1 ? String.fromCharCode(bytes[at] | 32) : String.fromCharCode(bytes[at] | 32, bytes[at + 1] | 32);
  }

  word(): string {
    const start = this.at;
    while (!this.endsWord()) this.at++;
    return decodeNarrow(this.bytes.subarray(start, this.at));
  }

  /** The rest of the statement. A name may start with "#". */
  rest(): string {
    const words: string[] = [];
    while (this.more() || (words.length === 0 && this.peek() === HASH)) words.push(this.word());
    return words.join(' ');
  }

  number(): number {
    if (!this.more()) this.fail('a number is missing');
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
    if (count > 0 && count <= EXACT_DIGITS && this.endsWord()) return (sign * value) / POWERS_OF_TEN[decimals];
    this.at = start;
    return this.unusualNumber();
  }

  /** An index into a list that has `count` entries so far, counted from 0. */
  index(count: number, kind: string): number {
    const start = this.at;
    const written = this.sign() * this.digits(0);
    if (this.at === start || !(this.endsWord() || this.peek() === SLASH)) {
      this.at = start;
      this.fail(`"${this.word().slice(0, 40)}" is not a ${kind} index`);
    }
    const index = written < 0 ? count + written : written - 1;
    if (index < 0 || index >= count)
      this.fail(`there is no ${kind} ${written}; the file has ${count} so far, counted from 1`);
    return index;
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
    if (Number.isNaN(value) && !NOT_FINITE.test(word)) this.fail(`"${word.slice(0, 40)}" is not a number`);
    return value;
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
