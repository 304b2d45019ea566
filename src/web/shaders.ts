const FOLDER = '../../shaders/';

export async function loadShaders(): Promise<Record<string, string>> {
  const files = import.meta.glob<string>('../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path.slice(FOLDER.length), text]));
}
