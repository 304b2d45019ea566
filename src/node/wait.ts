const NAP_MS = 0.2;
const neverSet = new Int32Array(new SharedArrayBuffer(4));

/**
 * Under Node, Dawn asks after pending work on every turn of the event loop, which takes a core from a software
 * adapter. A nap on each turn gives most of it back.
 */
export async function waitForDevice<Result>(work: Promise<Result>): Promise<Result> {
  let turn = setImmediate(function nap() {
    Atomics.wait(neverSet, 0, 0, NAP_MS);
    turn = setImmediate(nap);
  });
  return work.finally(() => clearImmediate(turn));
}
