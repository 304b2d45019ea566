// One graph holds all of a surface's formulas and their derivatives. Equal parts are one node, so each is computed once.

import { FUNCTIONS, held, type Operation } from './functions.ts';

/** Arguments are earlier nodes. An operation that takes one has the same in `a` and `b`. */
export type Node =
  | { readonly op: 'constant' | 'variable' | 'parameter'; readonly value: number }
  | { readonly op: Operation; readonly a: number; readonly b: number };

/** Plain data: the nodes that the outputs need, in an order in which they can be computed. */
export interface Program {
  readonly nodes: readonly Node[];
  readonly outputs: readonly number[];
}

const COMMUTING: readonly Operation[] = ['add', 'mul', 'min', 'max'];
const LARGEST_UNROLLED_POWER = 64;

export class Graph {
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, number>();

  constant(value: number): number {
    return this.intern({ op: 'constant', value: held(value) + 0 });
  }

  /** `value` is its place among the variables, or among the parameters. */
  input(op: 'variable' | 'parameter', value: number): number {
    return this.intern({ op, value });
  }

  apply(op: Operation, a: number, b = a): number {
    const [x, y] = [this.valueOf(a), this.valueOf(b)];
    if (x !== undefined && y !== undefined) return this.constant(FUNCTIONS[op](x, y));
    // A constant comes first, and otherwise the earlier node, so that either order gives the same node.
    if (COMMUTING.includes(op) && x === undefined && (y !== undefined || b < a)) return this.apply(op, b, a);
    return this.simplified(op, a, b, x, y) ?? this.intern({ op, a, b });
  }

  valueOf(index: number): number | undefined {
    const node = this.nodes[index];
    return node.op === 'constant' ? node.value : undefined;
  }

  program(outputs: readonly number[]): Program {
    const needed = new Set(outputs);
    for (let index = this.nodes.length - 1; index >= 0; index--) {
      const node = this.nodes[index];
      if (needed.has(index) && 'a' in node) needed.add(node.a).add(node.b);
    }
    const order = [...needed].sort((a, b) => a - b);
    const places = new Map(order.map((index, place) => [index, place]));
    const placeOf = (index: number): number => places.get(index) ?? 0;
    const nodes = order
      .map((index) => this.nodes[index])
      .map((node) => ('a' in node ? { op: node.op, a: placeOf(node.a), b: placeOf(node.b) } : node));
    return { nodes, outputs: outputs.map(placeOf) };
  }

  private intern(node: Node): number {
    const key = Object.values(node).join();
    const index = this.known.get(key) ?? this.nodes.push(node) - 1;
    this.known.set(key, index);
    return index;
  }

  private simplified(op: Operation, a: number, b: number, x?: number, y?: number): number | undefined {
    const first = this.nodes[a];
    switch (op) {
      case 'add':
        return x === 0 ? b : undefined;
      case 'sub':
        return y === 0 ? a : x === 0 ? this.apply('neg', b) : a === b ? this.constant(0) : undefined;
      case 'mul':
        // A square's interval is never negative, where a product's may be.
        return x === 0 ? a : x === 1 ? b : x === -1 ? this.apply('neg', b) : a === b ? this.apply('sqr', a) : undefined;
      case 'div':
        return x === 0 || y === 1 ? a : this.asSinc(a, b);
      case 'neg':
        return first.op === 'neg' ? first.a : undefined;
      case 'pow':
        return y === 0.5 ? this.apply('sqrt', a) : y === undefined ? undefined : this.wholePower(a, y);
      default:
        return undefined;
    }
  }

  private wholePower(base: number, exponent: number): number | undefined {
    if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_UNROLLED_POWER) return undefined;
    if (exponent === 0) return this.constant(1);
    if (exponent === 1) return base;
    const rest = (power: number): number => this.wholePower(base, power) ?? base;
    if (exponent < 0) return this.apply('div', this.constant(1), rest(-exponent));
    return exponent % 2 === 0 ? this.apply('sqr', rest(exponent / 2)) : this.apply('mul', base, rest(exponent - 1));
  }

  /** k·sin(m·r) / (n·r) is smooth through r = 0, and is written so that it has a value and a narrow interval there. */
  private asSinc(top: number, bottom: number): number | undefined {
    const factorings = (index: number): [factor: number, rest: number][] => {
      const node = this.nodes[index];
      const whole: [number, number] = [this.constant(1), index];
      return node.op === 'mul' ? [whole, [node.a, node.b], [node.b, node.a]] : [whole];
    };
    for (const [k, sine] of factorings(top)) {
      const node = this.nodes[sine];
      if (node.op !== 'sin') continue;
      for (const [m, r] of factorings(node.a)) {
        const n = factorings(bottom).find(([, rest]) => rest === r)?.[0];
        if (n === undefined || this.valueOf(r) !== undefined) continue;
        return this.apply('mul', this.apply('div', this.apply('mul', k, m), n), this.apply('sinc', node.a));
      }
    }
    return undefined;
  }
}
