import type { Operation } from './functions.ts';
import { Graph, type Program } from './graph.ts';

/** The outputs, and then all their derivatives by the first variable, by the second, and so on. */
export function withDerivatives({ nodes, outputs }: Program, variables: number): Program {
  const graph = new Graph();
  const copies: number[] = [];
  for (const node of nodes) {
    if ('a' in node) copies.push(graph.apply(node.op, copies[node.a], copies[node.b]));
    else copies.push(node.op === 'constant' ? graph.constant(node.value) : graph.input(node.op, node.value));
  }
  const derivatives = Array.from({ length: variables }, (_, variable) => {
    const slopes: number[] = [];
    for (const [index, node] of nodes.entries()) {
      if ('a' in node)
        slopes.push(
          slopeOf(graph, node.op, copies[index], [copies[node.a], copies[node.b]], [slopes[node.a], slopes[node.b]]),
        );
      else slopes.push(graph.constant(Number(node.op === 'variable' && node.value === variable)));
    }
    return outputs.map((output) => slopes[output]);
  });
  return graph.program([...outputs.map((output) => copies[output]), ...derivatives.flat()]);
}

/** The chain rule for f = op(a, b). At a crease it gives the mean of the two sides. */
function slopeOf(graph: Graph, op: Operation, f: number, [a, b]: number[], [da, db]: number[]): number {
  const of = (name: Operation, x: number, y?: number): number => graph.apply(name, x, y);
  const mul = (x: number, y: number): number => of('mul', x, y);
  const [zero, half, one, two] = [0, 0.5, 1, 2].map((value) => graph.constant(value));
  if (da === zero && db === zero) return zero;
  switch (op) {
    case 'add':
    case 'sub':
    case 'neg':
      return of(op, da, db);
    case 'mul':
      return of('add', mul(da, b), mul(a, db));
    case 'div':
      return of('div', of('sub', da, mul(f, db)), b);
    case 'min':
    case 'max':
      return mul(
        half,
        of(op === 'max' ? 'add' : 'sub', of('add', da, db), mul(of('sign', of('sub', a, b)), of('sub', da, db))),
      );
    case 'pow':
    case 'spow': {
      const lower = of('pow', op === 'pow' ? a : of('abs', a), of('sub', b, one));
      return of('add', mul(mul(b, lower), da), mul(mul(f, of('ln', of('abs', a))), db));
    }
    case 'atan2':
      return of('div', of('sub', mul(b, da), mul(a, db)), of('add', of('sqr', a), of('sqr', b)));
    case 'abs':
      return mul(of('sign', a), da);
    case 'sign':
    case 'floor':
      return zero;
    case 'sqr':
      return mul(mul(two, a), da);
    case 'sqrt':
      // Below 0 the root is flat, and its sign is 0.
      return of('div', mul(of('sign', f), da), mul(two, f));
    case 'exp':
      return mul(f, da);
    case 'ln':
      return of('div', mul(of('sign', of('max', a, zero)), da), a);
    case 'sin':
      return mul(of('cos', a), da);
    case 'cos':
      return of('neg', mul(of('sin', a), da));
    case 'tanh':
      return mul(of('sub', one, of('sqr', f)), da);
    case 'sinc':
      return mul(of('dsinc', a), da);
    case 'dsinc':
      return mul(of('sub', of('neg', of('sinc', a)), of('div', mul(two, f), a)), da);
  }
}
