// Where frames and bands come from: this machine's renderer, or a queue.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Band, Control, Drawn } from '../../backend.ts';
import type { Image } from '../../image/image.ts';
import type { Renderer } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { renderRows } from '../../still.ts';
import type { Plane } from './pixels.ts';

/** A frame of a sequence, or a band of a still. */
export interface Piece {
  /** For messages, as in "frame 7". */
  readonly name: string;
  readonly settings: RenderSettings;
  readonly size: readonly [width: number, height: number];
  readonly rows?: Band;
  readonly stats?: boolean;
}

export interface Order {
  readonly count: number;
  /** The output needs only this, so an image's other plane may come empty. */
  readonly plane: Plane;
  pieceAt(turn: number): Piece;
}

/** Who drew, for `--json`. */
export interface Credits {
  readonly device: string;
  readonly adapter: string;
  /** How many pieces each worker drew. */
  readonly workers?: Readonly<Record<string, number>>;
}

export interface Source {
  /** What `--resume` holds a later run to. */
  readonly device: string;
  /** Gives the pieces in order, and reports the share of them that is done. */
  draw(order: Order, report: (done: number) => void): AsyncGenerator<Image & Drawn, void>;
  credits(): Credits;
}

export function drawPiece(renderer: Renderer, scene: Scene, piece: Piece, control: Control): Promise<Image & Drawn> {
  const options = { ...piece.settings, ...control, stats: piece.stats };
  return piece.rows ? renderRows(renderer, scene, piece.rows, options) : renderer.render(scene, options);
}

/** Each piece is drawn while the one before is encoded, so two are in memory at most. */
export function localSource(renderer: Renderer, scene: Scene): Source {
  const { device, adapter } = renderer;
  return {
    device,
    credits: () => ({ device, adapter }),
    async *draw({ count, pieceAt }, report) {
      const stop = new AbortController();
      const start = (turn: number) => {
        if (turn === count) return undefined;
        const onProgress = (done: number): void => report((turn + done) / count);
        const drawing = drawPiece(renderer, scene, pieceAt(turn), { signal: stop.signal, onProgress });
        // It may fail before it is awaited.
        drawing.catch(() => {});
        return drawing;
      };
      let next = start(0);
      try {
        for (let turn = 1; next; turn++) {
          const image = await next;
          report(turn / count);
          next = start(turn);
          // The device gets its work before encoding takes this thread.
          await nextTurn();
          yield image;
        }
      } finally {
        stop.abort();
        await next?.catch(() => {});
      }
    },
  };
}
