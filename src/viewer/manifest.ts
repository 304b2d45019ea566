/** How `twinray view FILE` tells the page what to open. It is written into the page as JSON. */
export interface Manifest {
  readonly name: string;
  readonly location: string;
  /** Where each path in each file leads, by the rules of the server's file system. */
  readonly links: { readonly path: string; readonly from: string; readonly location: string }[];
  /** The locations that the server hands out. */
  readonly readable: string[];
}

export const MANIFEST_ID = 'manifest';

/** Files go by their place in `readable`, so no request holds a path. */
export const servedAt = (index: number): string => `/opened/${index}`;
