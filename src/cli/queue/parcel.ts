// A scene on its way to a worker. The submitter notes where each path led and what was read there, and the worker
// loads the scene again from those notes alone. So it finds the same files, and can reach no others.

import * as z from 'zod';
import { InputError } from '../../errors.ts';
import type { FileSource } from '../../platform.ts';
import { parseWith } from '../../scene/validate.ts';
import { digestOf } from '../frames/journal.ts';
import { digestSchema } from './protocol.ts';

const manifestSchema = z.strictObject({
  input: z.string(),
  set: z.array(z.string()),
  links: z.array(z.tuple([z.string(), z.string()])),
  files: z.array(z.tuple([z.string(), digestSchema])),
});
export type Manifest = z.output<typeof manifestSchema>;

/** Files by their digests. */
export type Contents = ReadonlyMap<string, Uint8Array>;

export interface Parcel {
  /** The digest of the manifest, which is among the contents. */
  readonly scene: string;
  readonly contents: Contents;
}

const linkOf = (path: string, from: string): string => JSON.stringify([path, from]);

export class Packer implements FileSource {
  private readonly links = new Map<string, string>();
  private readonly digests = new Map<string, string>();
  private readonly contents = new Map<string, Uint8Array>();

  constructor(private readonly files: FileSource) {}

  resolve(path: string, from: string): string {
    const location = this.files.resolve(path, from);
    this.links.set(linkOf(path, from), location);
    return location;
  }

  async read(location: string): Promise<Uint8Array> {
    const bytes = await this.files.read(location);
    const digest = digestOf(bytes);
    this.digests.set(location, digest);
    // A copy, since a reader is free to work in the bytes that it is given.
    if (!this.contents.has(digest)) this.contents.set(digest, new Uint8Array(bytes));
    return bytes;
  }

  pack(input: string, set: string[] = []): Parcel {
    // Files may be read in any order, and the digest must not depend on that.
    const manifest: Manifest = { input, set, links: [...this.links].sort(), files: [...this.digests].sort() };
    const bytes = Buffer.from(JSON.stringify(manifest));
    const scene = digestOf(bytes);
    return { scene, contents: new Map(this.contents).set(scene, bytes) };
  }
}

export function readManifest(bytes: Uint8Array): Manifest {
  try {
    return parseWith(manifestSchema, JSON.parse(new TextDecoder().decode(bytes)), 'manifest');
  } catch (error) {
    throw error instanceof SyntaxError ? new InputError('is not JSON', { at: 'manifest' }) : error;
  }
}

export function filesIn(manifest: Manifest, contents: Contents): FileSource {
  const links = new Map(manifest.links);
  const digests = new Map(manifest.files);
  const absent = (file: string): never => {
    throw new InputError('did not come with the job', { file });
  };
  return {
    resolve: (path, from) => links.get(linkOf(path, from)) ?? absent(path),
    read: async (location) => new Uint8Array(contents.get(digests.get(location) ?? '') ?? absent(location)),
  };
}
