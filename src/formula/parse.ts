// Reads a formula straight into a graph, by recursive descent:
//   formula = sum [ = sum ]                                  only where an equation is wanted
//   sum     = product { (+ | -) product }
//   product = signed { (* | / | % | \\) signed | power }     a power that follows with no sign between is a factor
//   signed  = { + | - } power
//   power   = atom [ ² | ... | ⁹ ] [ ° ] [ ^ signed ]
//   atom    = number | name | name [ ^ number ] ( sum { , sum } ) | ( sum ) | "|" sum "|" | √ signed

import { unknownName } from '../errors.ts';
import { FUNCTIONS, HUGE } from './functions.ts';
import type { Graph } from './graph.ts';
import { Source, type Token } from './tokens.ts';
import {
  CONSTANTS,
  DEFINITIONS,
  FUNCTION_NAMES,
  JUMPING,
  LOGICAL,
  namesRunTogether,
  PRIMITIVES,
  RANDOM,
} from './vocabulary.ts';

export const MAX_DEPTH = 100;
export const MAX_NODES = 2000;

/** The names that one formula may use, besides the built-in ones. They are in lower case. */
export interface Scope {
  readonly names: readonly string[];
  /** Whether functions that jump are allowed. */
  readonly jumps: boolean;
  nodeOf(name: string, fail: (cause: string) => never): number;
}

/** An `equation` may have two sides, and gives the left less the right. */
export function parse(graph: Graph, source: Source, scope: Scope, equation = false): number {
  return new Parser(graph, source, scope).whole(equation);
}

const ARGUMENTS = ['a', 'b', 'c'];
const SUPERSCRIPTS = [...'²³⁴⁵⁶⁷⁸⁹'];

const lettersOf = (word: string): string => [...word].sort().join('');

class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;
  /** Between bars, the next bar that could be either closes them. */
  private inBars = false;

  constructor(
    private readonly graph: Graph,
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.tokens = source.tokens();
  }

  whole(equation: boolean): number {
    const left = this.sum();
    const node = equation && this.take('=', '==') ? this.graph.apply('sub', left, this.sum()) : left;
    this.take(';');
    if (this.token.kind !== 'end') this.unexpected('an operator');
    return node;
  }

  private get token(): Token {
    return this.tokens[this.next];
  }

  private take(...symbols: string[]): Token | undefined {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text) ? this.tokens[this.next++] : undefined;
  }

  private sum(): number {
    let node = this.product();
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-')) {
      node = this.graph.apply(sign.text === '+' ? 'add' : 'sub', node, this.product());
    }
    return node;
  }

  private product(): number {
    let node = this.signed();
    for (;;) {
      const sign = this.take('*', '/', '%', '\\');
      if (sign) node = this.combine(sign, node, this.signed());
      else if (this.startsFactor()) node = this.graph.apply('mul', node, this.power());
      else return node;
    }
  }

  private startsFactor(): boolean {
    const { kind, text } = this.token;
    return kind === 'name' || text === '(' || text === '√' || (text === '|' && !this.inBars);
  }

  private combine(sign: Token, a: number, b: number): number {
    this.refuseJump(sign);
    if (sign.text === '*') return this.graph.apply('mul', a, b);
    if (this.graph.valueOf(b) === 0) this.source.fail('divides by zero', sign.offset);
    if (sign.text === '%') return this.expand('mod', [a, b]);
    const quotient = this.graph.apply('div', a, b);
    return sign.text === '/' ? quotient : this.graph.apply('floor', quotient);
  }

  private signed(): number {
    if (++this.depth > MAX_DEPTH) this.source.fail(`nests more than ${MAX_DEPTH} deep`, this.token.offset);
    if (this.graph.nodes.length > MAX_NODES)
      this.source.fail(`has more than ${MAX_NODES} operations`, this.token.offset);
    const sign = this.take('+', '-');
    const node = sign ? this.signed() : this.power();
    this.depth--;
    return sign?.text === '-' ? this.graph.apply('neg', node) : node;
  }

  private power(): number {
    let node = this.atom();
    const superscript = this.superscript();
    if (superscript !== undefined) node = this.graph.apply('pow', node, superscript);
    if (this.take('°')) node = this.expand('dg2rd', [node]);
    return this.take('^') ? this.graph.apply('pow', node, this.signed()) : node;
  }

  private superscript(): number | undefined {
    const mark = this.take(...SUPERSCRIPTS);
    return mark && this.graph.constant(2 + SUPERSCRIPTS.indexOf(mark.text));
  }

  private atom(): number {
    const { token } = this;
    if (this.take('(', '|')) {
      const node = this.inside(token);
      this.close(token);
      return token.text === '|' ? this.graph.apply('abs', node) : node;
    }
    if (this.take('√')) return this.graph.apply('sqrt', this.signed());
    if (token.kind !== 'number' && token.kind !== 'name') this.unexpected('a number, a name or "("');
    this.next++;
    if (token.kind === 'name') return this.named(token);
    if (Number(token.text) > HUGE) this.source.fail(`a number may be at most ${HUGE.toExponential()}`, token.offset);
    return this.graph.constant(Number(token.text));
  }

  private inside(opening: Token): number {
    const { inBars } = this;
    this.inBars = opening.text === '|';
    const node = this.sum();
    this.inBars = inBars;
    return node;
  }

  private named(token: Token): number {
    const { text: name } = token;
    const fail = (cause: string): never => this.source.fail(cause, token.offset);
    if (this.scope.names.includes(name)) return this.scope.nodeOf(name, fail);
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return this.graph.constant(constant);
    if (FUNCTION_NAMES.includes(name)) {
      const exponent = this.exponentOfFunction();
      const node = this.call(token);
      return exponent === undefined ? node : this.graph.apply('pow', node, exponent);
    }
    if (RANDOM.includes(name)) fail(`"${name}" gives random numbers, which make no continuous surface`);
    if (LOGICAL.includes(name))
      fail(`"${name}" chooses between values, which makes no continuous surface; try min or max`);
    const factors = namesRunTogether(name, this.scope.names) ?? fail(this.unknown(name));
    // Each becomes a token of its own, so that in xy^2 only y is squared.
    const offsetOf = (index: number): number => token.offset + factors.slice(0, index).join('').length;
    this.tokens.splice(--this.next, 1, ...factors.map((text, i) => ({ ...token, text, offset: offsetOf(i) })));
    return this.atom();
  }

  private unknown(name: string): string {
    if (this.token.text === '(') {
      // Two letters swapped is a likelier slip than one changed: cso is cos, not csc.
      const anagrams = FUNCTION_NAMES.filter((each) => lettersOf(each) === lettersOf(name));
      return unknownName('function', name, anagrams.length > 0 ? anagrams : FUNCTION_NAMES);
    }
    const bare = FUNCTION_NAMES.find((each) => this.scope.names.some((value) => name === each + value));
    if (bare) return `${bare} needs brackets, as in ${bare}(${name.slice(bare.length)})`;
    const known = [...this.scope.names, 'pi'];
    // Any short name is near any other, so a guess would mislead.
    if (name.length > 2) return unknownName('name', name, known);
    return `unknown name "${name}"; use one of ${known.slice(0, 24).join(', ')}, or add it to "let" or "parameters"`;
  }

  /** As in sin^2(u). Not -1, which some read as the inverse function. */
  private exponentOfFunction(): number | undefined {
    if (!this.take('^')) return this.superscript();
    if (this.token.kind !== 'number')
      this.source.fail('only a plain number may go here; write sin(u)^-1, or asin(u)', this.token.offset);
    return this.atom();
  }

  private call(token: Token): number {
    const { text: name } = token;
    this.refuseJump(token);
    const opening = this.take('(') ?? this.source.fail(`${name} needs brackets, as in ${name}(u)`, this.token.offset);
    const given = [this.inside(opening)];
    while (this.take(',')) given.push(this.inside(opening));
    this.close(opening);

    const op = PRIMITIVES.get(name);
    const wanted = op
      ? FUNCTIONS[op].length
      : ARGUMENTS.filter((each) => new RegExp(`(?<![a-z])${each}\\b`).test(DEFINITIONS.get(name) ?? '')).length;
    const takesMany = ['min', 'max', 'hypot'].includes(name) && given.length > 2;
    if (given.length !== wanted && !takesMany) {
      this.source.fail(
        `${name} takes ${wanted} ${wanted === 1 ? 'argument' : 'arguments'}, not ${given.length}`,
        token.offset,
      );
    }
    if (name === 'hypot') return this.graph.apply('sqrt', this.sumOfSquares(given));
    if (!op) return this.expand(name, given);
    return wanted === 1 ? this.graph.apply(op, given[0]) : given.reduce((a, b) => this.graph.apply(op, a, b));
  }

  private sumOfSquares(nodes: readonly number[]): number {
    return nodes.map((node) => this.graph.apply('sqr', node)).reduce((a, b) => this.graph.apply('add', a, b));
  }

  private expand(name: string, given: readonly number[]): number {
    const scope = { names: ARGUMENTS, jumps: true, nodeOf: (each: string) => given[ARGUMENTS.indexOf(each)] };
    return parse(this.graph, new Source(DEFINITIONS.get(name) ?? '', this.source.at), scope);
  }

  private refuseJump({ text, offset }: Token): void {
    if (!this.scope.jumps && JUMPING.includes(text))
      this.source.fail(`"${text}" jumps, which would tear the surface`, offset);
  }

  private close(opening: Token): void {
    const [closing, kind] = opening.text === '|' ? ['|', 'bar'] : [')', 'bracket'];
    if (this.take(closing)) return;
    if (this.token.kind === 'end') this.source.fail(`this ${kind} is never closed`, opening.offset);
    this.unexpected(`"${closing}"`);
  }

  private unexpected(wanted: string): never {
    const { kind, text, offset } = this.token;
    if (kind === 'end') this.source.fail(`ends where ${wanted} should follow`, offset);
    if (text === ')' && wanted === 'an operator') this.source.fail('this bracket was never opened', offset);
    if (/^[<>=!&|#?]/.test(text))
      this.source.fail(`"${text}" compares or chooses, which makes no continuous surface; try min, max or abs`, offset);
    if (text === ',' && this.tokens[this.next + 1].kind === 'number')
      this.source.fail('unexpected ","; decimals take a point', offset);
    return this.source.fail(`expected ${wanted}, not "${text}"`, offset);
  }
}
