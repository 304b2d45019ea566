import { findNodeAtLocation, type Node, type ParseError, parse, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError, type Place } from '../errors.ts';
import { checkTracks } from '../scene/animation/animate.ts';
import type { SceneFile } from '../scene/schema/scene.ts';
import { checkScene } from '../scene/validate.ts';
import { decodeText } from './text.ts';

const OPTIONS = { allowTrailingComma: true };
const DECIMAL_POINT = 'a number seems to have a decimal comma; write 0.5, not 0,5';

/** The scene's keys as they were written, with no defaults filled in. */
export function readSceneFile(bytes: Uint8Array, file: string): SceneFile {
  const text = decodeText(bytes);
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, OPTIONS);
    if (errors.length === 0) return checkTracks(checkScene(value));
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('is nested too deeply', { file });
    if (!(error instanceof InputError)) throw error;
    const hint = hasDecimalCommas(text, error) ? `; ${DECIMAL_POINT}` : '';
    throw new InputError(error.reason + hint, placeOfKey(bytes, file, error.place.at));
  }
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  const { offset } = errors[0];
  const isDecimalComma =
    /^\d,\d/.test(text.slice(offset - 2, offset + 1)) || /^\d,0\d/.test(text.slice(offset - 3, offset + 1));
  const reason = isDecimalComma ? DECIMAL_POINT : cause.toLowerCase();
  throw new InputError(`not valid JSON: ${reason}`, { file, ...positionOf(text, offset) });
}

/** In a list, "0,5" is two numbers. It was meant as one if other commas of the list have a space after them. */
function hasDecimalCommas(text: string, { place }: InputError): boolean {
  const node = nodeAt(text, place.at);
  const list = node?.type === 'array' ? node : node?.parent;
  const written = list?.type === 'array' ? text.slice(list.offset, list.offset + list.length) : '';
  return !/[."]/.test(written) && /\d,\d/.test(written) && /\d,\s/.test(written);
}

/** Where a key path lies in a scene file; for a missing key, where its parent does. */
export function placeOfKey(bytes: Uint8Array, file: string, at?: string): Place {
  const text = decodeText(bytes);
  const node = nodeAt(text, at);
  const start = node?.parent?.type === 'property' ? node.parent : node;
  return { file, at, ...positionOf(text, start?.offset ?? 0) };
}

function nodeAt(text: string, at?: string): Node | undefined {
  let node = parseTree(text, [], OPTIONS);
  for (const [key, index] of at?.matchAll(/\[(\d+)\]|[^.[]+/g) ?? []) {
    const child = node && findNodeAtLocation(node, [index ? Number(index) : key]);
    if (!child) break;
    node = child;
  }
  return node;
}

function positionOf(text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
