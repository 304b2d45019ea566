/** The address of each file under `scenes/`, by its path from the project's root. */
export const BUNDLED: ReadonlyMap<string, string> = new Map(
  Object.entries(
    import.meta.glob<string>('/scenes/**/*', { query: '?url&no-inline', import: 'default', eager: true }),
  ).map(([path, address]) => [path.slice(1), address]),
);

export const FIRST_EXAMPLE = 'scenes/formula-patterns.json';

export const EXAMPLES = [...BUNDLED.keys()].filter((path) => path.endsWith('.json'));
