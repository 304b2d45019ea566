import type { Band } from '../../backend.ts';
import { sameItems } from '../../prepare/memo.ts';
import { hidesStrokes } from '../../prepare/plan.ts';
import type { Frame, StrokeMesh, Strokes } from '../../prepare/prepared.ts';
import { COVERAGE_RANKS, lineFilterOf } from '../../prepare/strokes.ts';
import type { Gpu } from '../gpu.ts';
import type { Struct } from '../structs.ts';

/** The longest run that one invocation walks. At the widest, that is about 27,000 loop turns. */
const PIECE_PIXELS = 1024;
const MARK_BYTES = 8;

/** Draws lines and points over the film. */
export class StrokePainter {
  private uploaded: Strokes | undefined;
  private places: { firstEnd: number; firstVertex: number }[] = [];
  private count = 0;

  constructor(private readonly gpu: Gpu) {}

  /** Uploads and compiles. The function returned draws a band. */
  async prepare(frame: Frame): Promise<(band: Band) => void> {
    const { gpu } = this;
    const { size, lineWidth, pointSize } = frame.settings;
    const PIECE_BITS = Math.max(Math.ceil(Math.log2(Math.max(...size) / PIECE_PIXELS)), 0);
    const features = {
      [`LINE_${lineFilterOf(frame.settings).toUpperCase().replace('-', '_')}`]: true,
      SECTIONS: frame.sections.length > 0,
      HIDDEN: hidesStrokes(frame),
      COVERAGE_RANKS,
      PIECE_BITS,
      PIECE_PIXELS,
    };
    const [rank, claim, paint] = await Promise.all([
      gpu.kernels.get('strokes/mark', features),
      gpu.kernels.get('strokes/mark', { ...features, CLAIM: true }),
      gpu.kernels.get('strokes/paint', features),
    ]);
    this.update(frame.strokes);
    const fields = { count: this.count, instanceCount: frame.strokes.instances.length, lineWidth, pointSize };
    gpu.resources.uniform('strokes', this.struct('Strokes').pack([fields]));

    return ({ height }) => {
      gpu.resources.reserve('marks', MARK_BYTES * size[0] * height);
      gpu.submit((commands) => {
        commands.clear('marks');
        for (const kernel of [rank, claim]) commands.dispatchItems(kernel, fields.count * 2 ** PIECE_BITS);
        commands.dispatchPixels(paint, size[0], height);
      });
    };
  }

  private struct(name: string): Struct {
    return this.gpu.kernels.struct('strokes/segment', name);
  }

  private update(strokes: Strokes): void {
    const last = this.uploaded;
    if (strokes === last) return;
    this.uploaded = undefined;
    if (!last || !sameItems(strokes.meshes, last.meshes)) this.uploadMeshes(strokes.meshes);

    this.count = 0;
    const records = strokes.instances.map(({ mesh, toWorld, color, opacity, vertexColors }) => {
      const { ends, colors } = strokes.meshes[mesh];
      const firstStroke = this.count;
      this.count += ends.length / 2;
      const painted = vertexColors && colors !== undefined;
      return { toWorld, color: [...color, opacity], firstStroke, vertexColors: painted, ...this.places[mesh] };
    });
    this.gpu.resources.upload('strokeInstances', this.struct('StrokeInstance').pack(records));
    this.uploaded = strokes;
  }

  private uploadMeshes(meshes: readonly StrokeMesh[]): void {
    const { resources } = this.gpu;
    const vertex = this.struct('StrokeVertex');
    let [strokes, vertices] = [0, 0];
    this.places = meshes.map(({ ends, positions }) => {
      const place = { firstEnd: strokes, firstVertex: vertices };
      strokes += ends.length / 2;
      vertices += positions.length / 3;
      return place;
    });
    resources.reserve('strokeEnds', 8 * strokes);
    resources.reserve('strokeVertices', vertex.size * vertices);

    for (const [index, { ends, positions, colors }] of meshes.entries()) {
      const packed = vertex.interleave(positions.length / 3, { position: positions, redGreen: colors });
      resources.write('strokeEnds', 8 * this.places[index].firstEnd, ends);
      resources.write('strokeVertices', vertex.size * this.places[index].firstVertex, packed);
    }
  }
}
