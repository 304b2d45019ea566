// A link is "#v1=", then JSON, deflated and in base64url. It holds the whole scene, so it outlives changes to an example.

import * as z from 'zod';
import { InputError } from '../../errors.ts';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { checkScene } from '../../scene/validate.ts';
import { outlookSchema } from './outlook.ts';

const PREFIX = '#v1=';
const MOST_BYTES = 2 ** 25;

const linkSchema = outlookSchema.extend({
  kind: z.enum(['example', 'served', 'files']),
  path: z.string(),
  keys: z.unknown(),
});

export type Link = z.output<typeof linkSchema> & { keys: SceneFile };

export async function writeLink(link: Link): Promise<string> {
  const { deflateSync, strFromU8, strToU8 } = await import('fflate');
  const base64 = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(link)), { level: 9 }), true));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export async function readLink(hash: string): Promise<Link> {
  const { inflateSync, strFromU8, strToU8 } = await import('fflate');
  const file = 'the link';
  if (!hash.startsWith(PREFIX)) throw new InputError('is not one that this version of twinray can open', { file });
  try {
    const bytes = strToU8(atob(hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/')), true);
    const link = linkSchema.parse(JSON.parse(strFromU8(inflateSync(bytes, { out: new Uint8Array(MOST_BYTES) }))));
    return { ...link, keys: checkScene(link.keys) };
  } catch (error) {
    throw new InputError(error instanceof InputError ? error.message : 'is damaged or cut short', { file });
  }
}
