import { InputError } from '../errors.ts';
import { Graph, type Program } from './graph.ts';
import { MAX_DEPTH, parse, type Scope } from './parse.ts';
import { Source } from './tokens.ts';

export type Formula = string | number;

export interface Formulas {
  /** Each with the key that holds it, for errors. */
  readonly outputs: readonly (readonly [at: string, formula: Formula])[];
  /** Up to three. */
  readonly variables: readonly string[];
  /** Their values are given when the program runs, in this order, so changing one changes no code. */
  readonly parameters?: readonly string[];
  /** They may use each other, in any order. A macro hides a variable or a parameter of its name. */
  readonly macros?: Readonly<Record<string, Formula>>;
  /** The key path of the object that has `let` and `parameters`. */
  readonly at: string;
  /** Allows `floor` and its kin, as a pattern may. */
  readonly jumps?: boolean;
  /** Allows an output to be `left = right`, which gives their difference. */
  readonly equation?: boolean;
}

/** Names ignore letter case. */
export function compile(formulas: Formulas): Program {
  const { outputs, variables, parameters = [], macros = {}, at, jumps = false, equation } = formulas;
  const graph = new Graph();
  const nodes = new Map<string, number>();
  for (const [index, name] of variables.entries()) nodes.set(name, graph.input('variable', index));
  for (const [index, name] of parameters.entries()) {
    nodes.set(checkedName(name, nodes, `${at}.parameters.${name}`), graph.input('parameter', index));
  }
  const pending = new Map<string, Source>();
  for (const [name, formula] of Object.entries(macros)) {
    const key = `${at}.let.${name}`;
    pending.set(checkedName(name, pending, key), new Source(String(formula), key));
  }

  const open: string[] = [];
  const scope: Scope = {
    names: [...new Set([...nodes.keys(), ...pending.keys()])],
    jumps,
    nodeOf(name, fail) {
      const source = pending.get(name);
      if (!source) return nodes.get(name) ?? 0;
      if (open.includes(name))
        fail(`"${name}" is defined by itself: ${[...open.slice(open.indexOf(name)), name].join(' uses ')}`);
      if (open.push(name) > MAX_DEPTH / 10)
        fail(`macros that are defined further down nest more than ${MAX_DEPTH / 10} deep`);
      const node = parse(graph, source, scope);
      open.pop();
      pending.delete(name);
      nodes.set(name, node);
      return node;
    },
  };
  for (const [name, source] of pending) scope.nodeOf(name, (cause) => source.fail(cause, 0));
  return graph.program(
    outputs.map(([key, formula]) => parse(graph, new Source(String(formula), key), scope, equation)),
  );
}

function checkedName(name: string, taken: ReadonlyMap<string, unknown>, at: string): string {
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
    throw new InputError('a name must be a letter, and then letters and digits', { at });
  if (taken.has(name.toLowerCase()))
    throw new InputError(`is already a name here: "${name.toLowerCase()}" is taken, and letter case does not count`, {
      at,
    });
  return name.toLowerCase();
}
