// Cuts a frame's triangles into elements, by halving longest edges. The triangles themselves are still what is drawn.

import { worldNormal } from '../cpu/common/surface.ts';
import { EMPTY_BOUNDS, union } from '../geometry/bounds.ts';
import { transformPoint } from '../geometry/matrix.ts';
import { unpackNormal } from '../geometry/octahedral.ts';
import { add, cross, distance, length, mix, normalize, scale, sub, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import { diagonalOf } from '../prepare/framing.ts';
import { ELEMENT, type Frame } from '../prepare/prepared.ts';

/** Elements share a vertex where they meet smoothly, and so not across a crease. */
export interface Vertex {
  readonly index: number;
  readonly position: Vec3;
  readonly normal: Vec3;
}

export interface Element {
  readonly instance: number;
  readonly triangle: number;
  readonly vertices: readonly Vertex[];
  /** Of each vertex, barycentric in the whole triangle. */
  readonly weights: readonly Vec3[];
  readonly area: number;
  readonly longest: number;
  /** The corner where the longest edge starts. */
  readonly corner: number;
  halves: readonly Element[] | null;
  patch: number;
}

const WHOLE: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** Vertices are one if they agree to this share of the scene's size, and to this much in their normals. */
const WELD = { position: 2 ** -20, normal: 1 / 8 };

export const middleOf = ({ vertices: [a, b, c] }: Element): Vec3 =>
  scale(add(add(a.position, b.position), c.position), 1 / 3);

export class Elements {
  readonly vertices: Vertex[] = [];
  /** For each instance, an element for each triangle. */
  readonly roots: readonly Element[][];
  /** The scene's diagonal. */
  readonly size: number;
  private readonly middles = new Map<number, Vertex>();

  constructor(frame: Frame) {
    this.size = diagonalOf(frame.instances.map(({ bounds }) => bounds).reduce(union, EMPTY_BOUNDS));
    const welded = new Map<string, Vertex>();
    this.roots = frame.instances.map((_, instance) => this.rootsOf(frame, instance, welded));
  }

  halve(element: Element): readonly Element[] {
    const { instance, triangle, vertices, weights, corner: start } = element;
    const end = (start + 1) % 3;
    const [a, b] = [vertices[start], vertices[end]];
    const middle =
      this.between(a, b) ?? this.addVertex(mix(a.position, b.position, 0.5), normalize(add(a.normal, b.normal)));
    this.middles.set(edgeKey(a, b), middle);
    const halfway = mix(weights[start], weights[end], 0.5);
    element.halves = [end, start].map((far) =>
      elementOf(instance, triangle, vertices.with(far, middle), weights.with(far, halfway)),
    );
    return element.halves;
  }

  /** The middle of an edge, if some element has halved it. */
  between(a: Vertex, b: Vertex): Vertex | undefined {
    return this.middles.get(edgeKey(a, b));
  }

  /** As in Solution. */
  trees(): Uint32Array {
    const words: number[] = new Array(this.roots.length).fill(0);
    const linkTo = ({ halves, corner, patch, vertices }: Element): number => {
      if (halves) return words.push(corner, ...halves.map(linkTo)) - 3;
      return ELEMENT + words.push(patch, vertices[0].index, vertices[1].index, vertices[2].index) - 4;
    };
    for (const [instance, roots] of this.roots.entries()) {
      const links = roots.map(linkTo);
      words[instance] = words.length;
      for (const link of links) words.push(link);
    }
    return new Uint32Array(words);
  }

  private rootsOf(frame: Frame, instance: number, welded: Map<string, Vertex>): Element[] {
    const placed = frame.instances[instance];
    const { positions, normals, indices } = frame.meshes[placed.mesh];
    const known: Vertex[] = [];
    const vertexAt = (index: number): Vertex => {
      const position = transformPoint(placed.toWorld, vec3At(positions, index));
      const normal = worldNormal(placed, unpackNormal(normals[index]), ZERO);
      const place = position.map((x) => Math.round(x / (WELD.position * this.size)));
      const key = `${place} ${normal.map((x) => Math.round(x / WELD.normal))}`;
      const vertex = welded.get(key) ?? this.addVertex(position, normal);
      welded.set(key, vertex);
      known[index] = vertex;
      return vertex;
    };
    return Array.from({ length: indices.length / 3 }, (_, triangle) =>
      elementOf(
        instance,
        triangle,
        vec3At(indices, triangle).map((index) => known[index] ?? vertexAt(index)),
        WHOLE,
      ),
    );
  }

  private addVertex(position: Vec3, normal: Vec3): Vertex {
    const vertex = { index: this.vertices.length, position, normal };
    this.vertices.push(vertex);
    return vertex;
  }
}

const edgeKey = (a: Vertex, b: Vertex): number => Math.min(a.index, b.index) * 2 ** 26 + Math.max(a.index, b.index);

function elementOf(instance: number, triangle: number, vertices: readonly Vertex[], weights: readonly Vec3[]): Element {
  const [a, b, c] = vertices.map(({ position }) => position);
  const edges = [distance(a, b), distance(b, c), distance(c, a)];
  const longest = Math.max(...edges);
  const area = length(cross(sub(b, a), sub(c, a))) / 2;
  return {
    instance,
    triangle,
    vertices,
    weights,
    area,
    longest,
    corner: edges.indexOf(longest),
    halves: null,
    patch: 0,
  };
}
