// What an invocation keeps while it walks the trees.

import constants::STACK_SIZE;

/// The link to nothing.
const END = 0xffffffffu;

var<private> stack: array<u32, STACK_SIZE>;
var<private> height: u32;

/// A walk stopped before its end, so its answer must not be used.
var<private> exhausted: bool;
/// For the statistics.
var<private> nodesVisited: u32;
var<private> primitivesTested: u32;

fn push(link: u32) {
  stack[height] = link;
  height++;
}

fn pop() -> u32 {
  height--;
  return stack[height];
}
