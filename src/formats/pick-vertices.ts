import type { Mesh } from '../geometry/mesh.ts';

type Attributes = Omit<Mesh, 'indices' | 'lines' | 'points'>;

/** The attributes of the listed vertices, in that order. */
export function pickVertices(mesh: Attributes, vertices: ArrayLike<number>): Attributes {
  function pick<Values extends Float32Array | Float64Array>(values: Values, width: number): Values {
    const picked = new (values instanceof Float64Array ? Float64Array : Float32Array)(width * vertices.length);
    for (let i = 0; i < vertices.length; i++) {
      for (let k = 0; k < width; k++) picked[width * i + k] = values[width * vertices[i] + k];
    }
    return picked as Values;
  }
  const { positions, normals, uvs, uvs1, colors, tangents } = mesh;
  return {
    positions: pick(positions, 3),
    normals: normals && pick(normals, 3),
    uvs: uvs && pick(uvs, 2),
    uvs1: uvs1 && pick(uvs1, 2),
    colors: colors && pick(colors, 4),
    tangents: tangents && pick(tangents, 4),
  };
}
