import { MODEL_READERS } from '../formats/models.ts';
import { extensionOf } from '../formats/names.ts';

const SCENE_EXTENSIONS = ['json', 'jsonc'];

export const isSceneFile = (location: string): boolean => SCENE_EXTENSIONS.includes(extensionOf(location));
export const isModelFile = (location: string): boolean => MODEL_READERS.has(extensionOf(location));

const listed = (extensions: Iterable<string>): string => [...extensions].map((extension) => `.${extension}`).join(', ');

export const KNOWN_KINDS = `models end in ${listed(MODEL_READERS.keys())} and scenes in ${listed(SCENE_EXTENSIONS)}`;
