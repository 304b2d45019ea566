import { InputError } from '../../errors.ts';
import { checkCount } from '../limits.ts';
import type { GltfJson } from './schema.ts';

/** Checks that the nodes form trees, and not too deep ones. */
export function checkHierarchy({ nodes }: GltfJson, file: string): void {
  checkCount('nodes', nodes.length, { file, at: 'nodes' });
  const parents = new Map<number, number>();
  for (const [parent, { children }] of nodes.entries()) {
    for (const child of children) {
      const other = parents.get(child) ?? parent;
      if (other !== parent) {
        const cause = `nodes[${child}] is already a child of nodes[${other}]; nodes must form a tree, with no cycle`;
        throw new InputError(cause, { file, at: `nodes[${parent}].children` });
      }
      parents.set(child, parent);
    }
  }

  const reached = new Set<number>();
  let level = [...nodes.keys()].filter((node) => !parents.has(node));
  for (let depth = 1; level.length > 0; depth++) {
    checkCount('levels of nesting', depth, { file, at: `nodes[${level[0]}]` });
    for (const node of level) reached.add(node);
    level = level.flatMap((node) => [...new Set(nodes[node].children)]);
  }

  // What no root reaches hangs from a cycle, and climbing leads into it.
  let node = nodes.findIndex((_, i) => !reached.has(i));
  if (node < 0) return;
  for (let step = 0; step < nodes.length; step++) node = parents.get(node) ?? node;
  throw new InputError('is its own ancestor: the nodes form a cycle', { file, at: `nodes[${node}]` });
}
