import { vec4d } from 'wgpu-matrix';
import { sub, type Vec2, type Vec3 } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { ProbedRay } from '../../probe/probe.ts';

const SVG = 'http://www.w3.org/2000/svg';

/** Draws rays over the picture. Its coordinates are shares of the picture's width and height. */
export class RayOverlay {
  private readonly svg = document.createElementNS(SVG, 'svg');

  constructor(picture: HTMLElement) {
    this.svg.id = 'probe-rays';
    this.svg.ariaHidden = 'true';
    this.svg.setAttribute('viewBox', '0 0 1 1');
    this.svg.setAttribute('preserveAspectRatio', 'none');
    picture.append(this.svg);
  }

  clear(): void {
    this.svg.replaceChildren();
  }

  drawRays(frame: Frame, rays: readonly ProbedRay[]): void {
    for (const { kind, from, to, hit } of rays) {
      const className = `ray-${kind}${kind === 'shadow' && hit !== null ? ' blocked' : ''}`;
      const stretch = visiblePart(frame, from, to);
      const end = hit === null ? undefined : visiblePart(frame, to, to);
      if (stretch) this.addLine(className, ...stretch);
      if (end) this.addLine(`${className} end`, ...end);
    }
  }

  mark(point: Vec2): void {
    for (const part of ['mark-rim', 'mark']) this.addLine(part, point, point);
  }

  /** A line without length is a dot, which stays round however the picture is stretched. */
  private addLine(className: string, [x1, y1]: Vec2, [x2, y2]: Vec2): void {
    const line = document.createElementNS(SVG, 'line');
    for (const [name, value] of Object.entries({ class: className, x1, y1, x2, y2 }))
      line.setAttribute(name, String(value));
    this.svg.append(line);
  }
}

/** Clips a segment of the scene to the sides of the view and its near plane. */
function visiblePart({ camera, origin, settings }: Frame, from: Vec3, to: Vec3): [Vec2, Vec2] | undefined {
  const [width, height] = settings.size;
  const [a, b] = [from, to].map((point) => vec4d.transformMat4([...sub(point, origin), 1], camera.toClip));
  const planes = [
    [0, 0, -1, 1],
    [1, 0, 0, width / 2],
    [-1, 0, 0, width / 2],
    [0, 1, 0, height / 2],
    [0, -1, 0, height / 2],
  ];
  let [start, end] = [0, 1];
  for (const plane of planes) {
    const [atA, atB] = [vec4d.dot(plane, a), vec4d.dot(plane, b)];
    if (atA < 0 && atB < 0) return undefined;
    if (atA < 0) start = Math.max(start, atA / (atA - atB));
    if (atB < 0) end = Math.min(end, atA / (atA - atB));
  }
  const shown = (t: number): Vec2 => {
    const [x, y, , w] = vec4d.lerp(a, b, t);
    return [0.5 + x / w / width, 0.5 + y / w / height];
  };
  return start <= end ? [shown(start), shown(end)] : undefined;
}
