import { SERVED_META } from './manifest.ts';

/** Where a scene comes from. It is plain data, so that a worker can open it and a browser can keep it. */
export type Source =
  /** By its path from the project's root. */
  | { readonly kind: 'example'; readonly path: string }
  /** The file that `twinray view` was given. */
  | { readonly kind: 'served'; readonly path: string }
  /** What was dropped or picked. `path` is the one to open; without it the likeliest is taken. */
  | { readonly kind: 'files'; readonly path?: string; readonly files: Readonly<Record<string, Blob>> };

export const idOf = ({ kind, path }: Pick<Source, 'kind' | 'path'>): string => `${kind}:${path}`;

export function servedSource(): Source | undefined {
  const path = document.querySelector<HTMLMetaElement>(`meta[name="${SERVED_META}"]`)?.content;
  return path === undefined ? undefined : { kind: 'served', path };
}
