// Reads a formula straight into a graph, by recursive descent:
//   sum     = product { (+ | -) product }
//   product = signed { (* | / | % | \\) signed | power }     a power that follows with no sign between is a factor
//   signed  = { + | - } power
//   power   = atom { ² | ³ } [ ^ signed ]
//   atom    = number | name | name ( sum { , sum } ) | ( sum )

import { unknownName } from '../errors.ts';
import { FUNCTIONS, HUGE } from './functions.ts';
import type { Graph } from './graph.ts';
import { Source, type Token } from './tokens.ts';
import { CONSTANTS, DEFINITIONS, JUMPING, LOGICAL, PRIMITIVES, RANDOM } from './vocabulary.ts';

export const MAX_DEPTH = 100;
export const MAX_NODES = 2000;

/** The names that one formula may use, besides the built-in ones. They are in lower case. */
export interface Scope {
  readonly names: readonly string[];
  /** Whether functions that jump are allowed. */
  readonly jumps: boolean;
  nodeOf(name: string, fail: (cause: string) => never): number;
}

export function parse(graph: Graph, source: Source, scope: Scope): number {
  return new Parser(graph, source, scope).whole();
}

const ARGUMENTS = ['a', 'b', 'c'];
const SUPERSCRIPTS = ['²', '³'];

class Parser {
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly graph: Graph,
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.tokens = source.tokens();
  }

  whole(): number {
    const node = this.sum();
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
      else if (this.token.kind === 'name' || this.token.text === '(')
        node = this.graph.apply('mul', node, this.power());
      else return node;
    }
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
    for (let mark = this.take(...SUPERSCRIPTS); mark; mark = this.take(...SUPERSCRIPTS)) {
      node = this.graph.apply('pow', node, this.graph.constant(2 + SUPERSCRIPTS.indexOf(mark.text)));
    }
    return this.take('^') ? this.graph.apply('pow', node, this.signed()) : node;
  }

  private atom(): number {
    const { token } = this;
    if (this.take('(')) {
      const node = this.sum();
      this.close(token);
      return node;
    }
    if (token.kind !== 'number' && token.kind !== 'name') this.unexpected('a number, a name or "("');
    this.next++;
    if (token.kind === 'name') return this.named(token);
    if (Number(token.text) > HUGE) this.source.fail(`a number may be at most ${HUGE.toExponential()}`, token.offset);
    return this.graph.constant(Number(token.text));
  }

  private named(token: Token): number {
    const { text: name } = token;
    const fail = (cause: string): never => this.source.fail(cause, token.offset);
    if (this.scope.names.includes(name)) return this.scope.nodeOf(name, fail);
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return this.graph.constant(constant);
    if (PRIMITIVES.has(name) || DEFINITIONS.has(name)) return this.call(token);
    if (RANDOM.includes(name)) fail(`"${name}" gives random numbers, which make no continuous surface`);
    if (LOGICAL.includes(name))
      fail(`"${name}" chooses between values, which makes no continuous surface; try min or max`);
    const functions = this.token.text === '(' ? [...PRIMITIVES.keys(), ...DEFINITIONS.keys()] : [];
    return fail(
      unknownName(
        functions.length > 0 ? 'function' : 'name',
        name,
        functions.length > 0 ? functions : [...this.scope.names, 'pi'],
      ),
    );
  }

  private call(token: Token): number {
    const { text: name } = token;
    this.refuseJump(token);
    const opening = this.take('(') ?? this.source.fail(`${name} needs brackets, as in ${name}(u)`, this.token.offset);
    const given = [this.sum()];
    while (this.take(',')) given.push(this.sum());
    this.close(opening);

    const op = PRIMITIVES.get(name);
    const wanted = op
      ? FUNCTIONS[op].length
      : ARGUMENTS.filter((each) => new RegExp(`(?<![a-z])${each}\\b`).test(DEFINITIONS.get(name) ?? '')).length;
    const takesMany = (op === 'min' || op === 'max') && given.length > 2;
    if (given.length !== wanted && !takesMany) {
      this.source.fail(
        `${name} takes ${wanted} ${wanted === 1 ? 'argument' : 'arguments'}, not ${given.length}`,
        token.offset,
      );
    }
    if (!op) return this.expand(name, given);
    return wanted === 1 ? this.graph.apply(op, given[0]) : given.reduce((a, b) => this.graph.apply(op, a, b));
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
    if (this.take(')')) return;
    if (this.token.kind === 'end') this.source.fail('this bracket is never closed', opening.offset);
    this.unexpected('")"');
  }

  private unexpected(wanted: string): never {
    const { kind, text, offset } = this.token;
    if (kind === 'end') this.source.fail(`ends where ${wanted} should follow`, offset);
    if (/^[<>=!&|#?]/.test(text))
      this.source.fail(`"${text}" compares or chooses, which makes no continuous surface; try min, max or abs`, offset);
    if (text === ',' && this.tokens[this.next + 1].kind === 'number')
      this.source.fail('unexpected ","; decimals take a point', offset);
    return this.source.fail(`expected ${wanted}, not "${text}"`, offset);
  }
}
