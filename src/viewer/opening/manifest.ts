/** How `twinray view FILE` tells the page what to open. */
export interface Manifest {
  readonly location: string;
  /** Where each path in each file leads, by the rules of the server's file system. */
  readonly links: { readonly path: string; readonly from: string; readonly location: string }[];
  /** The locations that the server hands out. */
  readonly readable: string[];
}

/** The server adds a meta element of this name to the page. Its content is the file's path, as it was typed. */
export const SERVED_META = 'twinray-file';

export const MANIFEST_ROUTE = '/opened/manifest';
/** An event stream, with a message for each change on disk. */
export const CHANGES_ROUTE = '/opened/changes';

/** Files go by their place in `readable`, so no request holds a path. */
export const servedAt = (index: number): string => `/opened/${index}`;
