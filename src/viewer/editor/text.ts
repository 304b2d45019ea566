import { createScanner, getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { block, counterparts, entriesOf, isList, isRecord, isSame, written } from './json.ts';

/**
 * The text of a scene file. Given an earlier text, it rewrites only the values that differ, so that comments and
 * layout survive. (jsonc-parser's `modify` spreads each line that it touches, and drops a neighbour's comment.)
 */
export function textOf(keys: SceneFile, earlier = ''): string {
  const value = { ...keys, assets: undefined };
  const errors: ParseError[] = [];
  const root = parseTree(earlier, errors, { allowTrailingComma: true });
  if (!root?.children?.length || errors.length > 0) return `${block(value, '\n')}\n`;
  return earlier.slice(0, root.offset) + rewritten(earlier, root, value) + earlier.slice(endOf(root));
}

/** A member of an object or a list, with the spaces and comments that belong to it, but no comma. */
interface Member {
  readonly lead: string;
  readonly body: string;
  readonly trail: string;
}

const endOf = ({ offset, length }: Node): number => offset + length;
const startsLine = (lead: string): boolean => /^\r?\n/.test(lead);

function rewritten(text: string, node: Node, value: unknown): string {
  if (isSame(getNodeValue(node), value)) return text.slice(node.offset, endOf(node));
  const children = node.children ?? [];
  const keepsKind = node.type === 'array' ? isList(value) : isRecord(value);
  if (children.length === 0 || !keepsKind) return written(value, marginAt(text, node.offset));

  const starts = [node.offset + 1, ...children.map(endOf)];
  const gaps = starts.map((start, i) => splitGap(text.slice(start, children[i]?.offset ?? endOf(node) - 1)));
  const margin = marginAt(text, children[children.length - 1].offset);
  const newLead = startsLine(gaps[children.length - 1].lead) ? margin : ' ';
  const kept = (i: number, body: string): Member => ({ lead: gaps[i].lead, body, trail: gaps[i + 1].trail });
  const added = (body: string): Member => ({ lead: newLead, body, trail: '' });

  let members: Member[];
  if (isList(value)) {
    const items = Array.from(value);
    members = counterparts(children.map(getNodeValue), items).map((old, i) =>
      old < 0 ? added(written(items[i], margin)) : kept(old, rewritten(text, children[old], items[i])),
    );
  } else {
    const wanted = new Map(entriesOf(value as object));
    members = children.flatMap(({ offset, children: [key, member] = [] }, i) => {
      if (!wanted.has(key.value)) return [];
      return kept(i, text.slice(offset, member.offset) + rewritten(text, member, wanted.get(key.value)));
    });
    for (const child of children) wanted.delete(child.children?.[0].value);
    for (const [key, member] of wanted) members.push(added(`${JSON.stringify(key)}: ${written(member, margin)}`));
  }
  return text[node.offset] + joined(members, gaps[0], gaps[children.length], margin) + text[endOf(node) - 1];
}

function joined(members: readonly Member[], opening: Gap, closing: Gap, margin: string): string {
  let text = opening.trail;
  let trail = opening.trail;
  // Whatever follows a line comment needs a line of its own.
  const safe = (lead: string): string => (trail.includes('//') && !startsLine(lead) ? margin + lead.trimStart() : lead);
  for (const [i, member] of members.entries()) {
    const takesFirstPlace = i === 0 && !startsLine(member.lead) && member.lead.trim() === '';
    const lead = takesFirstPlace ? (/\s*$/.exec(opening.lead)?.[0] ?? '') : member.lead || ' ';
    text += safe(lead) + member.body + (i < members.length - 1 || closing.hasComma ? ',' : '') + member.trail;
    trail = member.trail;
  }
  return members.length > 0 || `${text}${closing.lead}`.trim() ? text + safe(closing.lead) : '';
}

/** What lies between two members: the rest of the first one's line, and what leads to the second. */
interface Gap {
  readonly trail: string;
  readonly lead: string;
  readonly hasComma: boolean;
}

function splitGap(gap: string): Gap {
  const scanner = createScanner(gap);
  const tokens: string[] = [];
  while (scanner.getPosition() < gap.length) {
    scanner.scan();
    tokens.push(gap.slice(scanner.getTokenOffset(), scanner.getPosition()));
  }
  const lineEnd = tokens.findIndex(startsLine);
  const cut = lineEnd >= 0 ? lineEnd : tokens.indexOf(',') + 1;
  const textIn = (run: string[]): string => run.filter((token) => token !== ',').join('');
  return { trail: textIn(tokens.slice(0, cut)), lead: textIn(tokens.slice(cut)), hasComma: tokens.includes(',') };
}

/** A line break, and the indent of the line that holds an offset. */
function marginAt(text: string, offset: number): string {
  const start = text.lastIndexOf('\n', offset) + 1;
  return (text[start - 2] === '\r' ? '\r\n' : '\n') + /^[ \t]*/.exec(text.slice(start, offset))?.[0];
}
