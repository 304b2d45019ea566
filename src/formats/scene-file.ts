import { findNodeAtLocation, type ParseError, parse, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError, type Place } from '../errors.ts';
import type { SceneFile } from '../scene/schema/scene.ts';
import { checkScene } from '../scene/validate.ts';
import { decodeText } from './text.ts';

const OPTIONS = { allowTrailingComma: true };

/** The scene's keys as they were written, with no defaults filled in. */
export function readSceneFile(bytes: Uint8Array, file: string): SceneFile {
  const text = decodeText(bytes);
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, OPTIONS);
    if (errors.length === 0) return checkScene(value);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('is nested too deeply', { file });
    throw error instanceof InputError ? new InputError(error.reason, placeOfKey(bytes, file, error.place.at)) : error;
  }
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  throw new InputError(`not valid JSON: ${cause.toLowerCase()}`, { file, ...positionOf(text, errors[0].offset) });
}

/** Where a key path lies in a scene file; for a missing key, where its parent does. */
export function placeOfKey(bytes: Uint8Array, file: string, at?: string): Place {
  const text = decodeText(bytes);
  let node = parseTree(text, [], OPTIONS);
  for (const [key, index] of at?.matchAll(/\[(\d+)\]|[^.[]+/g) ?? []) {
    const child = node && findNodeAtLocation(node, [index ? Number(index) : key]);
    if (!child) break;
    node = child;
  }
  const start = node?.parent?.type === 'property' ? node.parent : node;
  return { file, at, ...positionOf(text, start?.offset ?? 0) };
}

function positionOf(text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
