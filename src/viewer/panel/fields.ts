import * as z from 'zod';

/** One key of a schema, as JSON Schema describes it, with this project's hints. */
export interface Field extends Pick<z.GlobalMeta, 'description' | 'control' | 'slider' | 'appliesTo'> {
  type?: string;
  default?: unknown;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  prefixItems?: Field[];
  items?: Field;
  anyOf?: Field[];
  const?: unknown;
  properties?: Fields;
  required?: string[];
}

export type Fields = Readonly<Record<string, Field>>;

export function fieldsOf(schema: z.ZodObject): Fields {
  return z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }).properties as Fields;
}

/** The field, then each form that a union allows it. */
export function formsOf(field: Field): Field[] {
  return [field, ...(field.anyOf ?? []).flatMap(formsOf)];
}

export const isNumeric = ({ type }: Field): boolean => type === 'number' || type === 'integer';

/** The fields with these keys, in this order. */
export const only = (fields: Fields, keys: readonly string[]): Fields =>
  Object.fromEntries(keys.filter((key) => key in fields).map((key) => [key, fields[key]]));

export const without = (fields: Fields, keys: readonly string[]): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
