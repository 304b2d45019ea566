export const isWebAddress = (location: string): boolean => /^https?:\/\//i.test(location);

/** The last part of a path or web address. */
export function fileName(location: string): string {
  const path = isWebAddress(location) ? location.replace(/[?#].*/, '') : location;
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** In lower case, without the dot. */
export const extensionOf = (location: string): string => /\.(\w+)$/.exec(fileName(location))?.[1].toLowerCase() ?? '';

/** Names that are equal in this form are one name on Windows or macOS. */
export const folded = (name: string): string => name.normalize().toLowerCase();
