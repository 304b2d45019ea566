// The tables of scene-file.md, from the schema.

import * as z from 'zod';
import { keySchema, trackSchema } from '../../src/scene/schema/animation.ts';
import { cameraSchema } from '../../src/scene/schema/camera.ts';
import { lightSchema } from '../../src/scene/schema/lights.ts';
import { materialSchema } from '../../src/scene/schema/materials.ts';
import { objectSchema } from '../../src/scene/schema/objects.ts';
import { sceneSchema, sectionSchema } from '../../src/scene/schema/scene.ts';
import { settingsSchema } from '../../src/scene/schema/settings.ts';
import {
  bumpKeys,
  patternSchema,
  reflectionKeys,
  solidSchema,
  textureSchema,
  valueKeys,
} from '../../src/scene/schema/textures.ts';
import { color } from '../../src/scene/schema/values.ts';

type Description = z.core.JSONSchema.JSONSchema & z.GlobalMeta;
type Keys = Record<string, Description>;

const MARK = '<!-- `npm run docs` writes the rest of this page from the schema. -->';

export function withReference(page: string): string {
  const { factor, base, between } = valueKeys(z.union([color, z.number()]));
  const sections = [
    section('Top level', keysOf(sceneSchema)),
    section('`render`', keysOf(settingsSchema)),
    section('`camera`', keysOf(cameraSchema)),
    ...variants('Lights', 'type', lightSchema.options),
    section('`sections`', keysOf(sectionSchema)),
    section('Materials', keysOf(materialSchema)),
    section('Textures', keysOf(textureSchema.extend({ factor, base }))),
    section('Solid textures', keysOf(solidSchema.extend({ between }))),
    section('Formula textures', keysOf(patternSchema)),
    section('Bump maps', keysOf(z.object(bumpKeys))),
    section('Reflection maps', keysOf(z.object(reflectionKeys))),
    section('`animation`', keysOf(trackSchema)),
    section('Keys of a track', keysOf(keySchema)),
    ...variants('Objects', 'shape', objectSchema.options),
  ];
  return `${page.split(MARK)[0]}${MARK}\n\n${sections.join('\n\n')}\n`;
}

function keysOf(schema: z.ZodType): Keys {
  return z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }).properties as Keys;
}

/** The keys that all variants share, and then each one's own. */
function variants(title: string, tag: string, options: readonly z.ZodType[]): string[] {
  const all = options.map(keysOf);
  const isShared = (key: string): boolean => all.every((keys) => key in keys);
  const pick = (keys: Keys, shared: boolean): Keys =>
    Object.fromEntries(Object.entries(keys).filter(([key]) => key !== tag && isShared(key) === shared));
  return [
    section(title, pick(all[0], true)),
    ...all.map((keys) => `#${section(`\`"${tag}": "${keys[tag].const}"\``, pick(keys, false))}`),
  ];
}

function section(title: string, keys: Keys): string {
  const rows = Object.entries(keys).map(([key, about]) => {
    const fallback = about.default === undefined ? '' : `\`${JSON.stringify(about.default)}\``;
    const only = about.appliesTo ? ` For ${about.appliesTo.join(', ')}.` : '';
    return `| \`${key}\` | ${valuesOf(about)} | ${fallback} | ${about.description ?? ''}${only} |`;
  });
  return [`## ${title}`, '', '| Key | Values | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

function valuesOf(about: Description): string {
  if (about.control === 'color') return 'colour';
  if (about.anyOf) return [...new Set(about.anyOf.map((form) => valuesOf(form as Description)))].join(', or ');
  if (about.enum) return about.enum.map((value) => `\`${value}\``).join(', ');
  if (about.const !== undefined) return `\`${about.const}\``;
  if (about.prefixItems) return `${about.prefixItems.length} numbers`;
  if (about.type === 'number' || about.type === 'integer') return rangeOf(about);
  const names: Record<string, string> = { array: 'list', string: 'text', boolean: '`true`, `false`' };
  return names[String(about.type)] ?? 'object';
}

function rangeOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Description): string {
  if (minimum !== undefined && maximum !== undefined) return `${minimum} to ${maximum}`;
  const limits = { from: minimum, above: exclusiveMinimum, 'up to': maximum, below: exclusiveMaximum };
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return given.map((limit) => limit.join(' ')).join(', ') || 'number';
}
