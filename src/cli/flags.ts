// Each key under `render` is a flag.

import { type Command, InvalidArgumentError, Option } from 'commander';
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { radiositySettings } from '../scene/schema/radiosity-settings.ts';
import { type RenderSettings, settingsSchema } from '../scene/schema/settings.ts';
import { parseWith } from '../scene/validate.ts';

type Description = z.core.JSONSchema.JSONSchema;

/** What commander gathers from the flags of `addSettingFlags`. */
export type SceneFlags = RenderSettings & { set?: string[] };

const SETTINGS = z.toJSONSchema(settingsSchema, { io: 'input', unrepresentable: 'any' }).properties;

export function addSettingFlags(command: Command, only?: readonly string[]): void {
  command.optionsGroup("Settings (each wins over the scene's):");
  for (const [key, description] of Object.entries(SETTINGS as Record<string, Description>)) {
    if (only && !only.includes(key)) continue;
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const help = helpFor(description);
    if (description.type === 'boolean') {
      command.option(`--${flag}`, help).option(`--no-${flag}`, `The opposite of --${flag}.`);
    } else if (key === 'backdrop') {
      command.option(`--${flag} <path>`, help, (text) => readBackdrop(command, text));
    } else {
      const schema: z.ZodType = settingsSchema.shape[key as keyof RenderSettings];
      command.addOption(new Option(`--${flag} <value>`, help).argParser((text) => readFlag(text, schema)));
    }
  }
  addSetFlag(command);
}

/** What `export` needs to bake radiosity. */
export function addBakingFlags(command: Command): void {
  const device = new Option('--device <kind>', 'where radiosity is solved').choices(['auto', 'gpu', 'cpu']);
  const keys = ['method', ...Object.keys(radiositySettings), 'shadows', 'seed', 'exposure', 'toneMap'];
  addSettingFlags(command.addOption(device), keys);
}

export function addSetFlag(command: Command): void {
  const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
  command.option(
    '--set <key=value>',
    'Changes any other key of the scene, as in camera.fov=30; null removes it. Repeatable.',
    collect,
  );
}

export function settingsIn(flags: SceneFlags): RenderSettings {
  return Object.fromEntries(Object.entries(flags).filter(([key]) => Object.hasOwn(settingsSchema.shape, key)));
}

/** What a value typed in a shell may mean, the likeliest first: JSON, a list such as 1,2,3 or 640x480, or text. */
export function readingsOf(text: string): unknown[] {
  const scalar = (word: string): unknown =>
    word.trim() !== '' && Number.isFinite(Number(word)) ? Number(word) : word.trim();
  const items = text.split(/^\d+[x×]\d+$/i.test(text) ? /[x×]/i : ',').map(scalar);
  const plain = items.length > 1 ? [items, text] : [items[0], text, items];
  try {
    return [JSON.parse(text), ...plain];
  } catch {
    return plain;
  }
}

function readFlag(text: string, schema: z.ZodType): unknown {
  const readings = readingsOf(text);
  const value = readings.find((reading) => schema.safeParse(reading).success) ?? readings[0];
  try {
    parseWith(schema, value);
    return value;
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(error.reason) : error;
  }
}

/** The picture must be among the scene's keys when it is loaded, so the flag also acts as a `--set`. */
function readBackdrop(command: Command, text: string): unknown {
  const backdrop = text.startsWith('{') ? readFlag(text, settingsSchema.shape.backdrop) : { texture: text };
  const earlier: string[] = command.getOptionValue('set') ?? [];
  command.setOptionValue('set', [...earlier, `render.backdrop=${JSON.stringify(backdrop)}`]);
  return backdrop;
}

function helpFor({ description, enum: own, anyOf, minimum, maximum, default: fallback }: Description): string {
  const choices = own ?? anyOf?.[0].enum;
  const range = choices?.join(', ') ?? (maximum === undefined ? undefined : `${minimum} to ${maximum}`);
  const notes = [range, fallback === undefined ? undefined : `default ${fallback}`].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join('; ')})` : `${description}`;
}
