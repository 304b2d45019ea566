import { InputError } from '../errors.ts';
import { PictureBudget } from '../formats/limits.ts';
import type { Picture } from '../image/picture.ts';
import type { FileSource } from '../platform.ts';
import { findFile, readGenuine } from './find.ts';

/** The key of a picture that a model or an included scene names. Two files may use one name for different pictures. */
export const pictureKey = (file: string, path: string): string => `${file}#${path}`;

/** The pictures of one scene. Each is decoded once, whatever it is called, and a fault in one is only a warning. */
export class PictureShelf {
  readonly pictures: Map<string, Picture | null>;
  private readonly budget = new PictureBudget();
  private readonly byKey = new Map<string, Promise<Picture | null>>();
  private readonly byLocation = new Map<string, Promise<Picture | null>>();

  constructor(
    private readonly files: FileSource,
    private readonly warn: (message: string) => void,
    known: Readonly<Record<string, Picture | null>> = {},
  ) {
    this.pictures = new Map(Object.entries(known));
  }

  /** Shelves under `key` the picture that the file at `from` names, or holds as `bytes`. Tells if it could be read. */
  async add(key: string, path: string, from: string, bytes?: Uint8Array): Promise<boolean> {
    if (!this.pictures.has(key)) {
      const picture = this.byKey.get(key) ?? (bytes ? this.decode(bytes, `${from}: ${path}`) : this.find(path, from));
      this.byKey.set(key, picture);
      this.pictures.set(key, await picture);
    }
    return this.pictures.get(key) !== null;
  }

  private find(path: string, from: string): Promise<Picture | null> {
    const found = findFile(this.files, path, from, (location) => {
      const picture =
        this.byLocation.get(location) ??
        readGenuine(this.files, location).then((bytes) => this.decode(bytes, location));
      this.byLocation.set(location, picture);
      return picture;
    });
    return found.catch((error) => this.leaveOut(error));
  }

  private async decode(bytes: Uint8Array, name: string): Promise<Picture | null> {
    const { decodePicture } = await import('../formats/decode.ts');
    return decodePicture(bytes, name, this.budget).catch((error) => this.leaveOut(error));
  }

  private leaveOut(error: unknown): null {
    if (!(error instanceof InputError)) throw error;
    this.warn(`${error.message}; drawing without this picture`);
    return null;
  }
}
