import * as z from 'zod';

export const formula = z
  .union([z.string(), z.number()], { error: 'must be a formula in quotes, or a number' })
  .meta({ control: 'formula' });

const parameter = z.union([
  z.number(),
  z
    .strictObject({ value: z.number(), min: z.number().optional(), max: z.number().optional() })
    .refine(({ value, min = value, max = value }) => min <= value && value <= max, {
      path: ['value'],
      error: 'must lie from min to max',
    }),
]);

/** The keys of anything that has formulas. */
export const formulaKeys = {
  let: z.record(z.string(), formula).optional().describe('Macros: formulas that the others use by name.'),
  parameters: z
    .record(z.string(), parameter)
    .optional()
    .describe('Named numbers, each a number or `{value, min, max}`. Changing one compiles nothing.'),
};

export type FormulaKeys = z.input<z.ZodObject<typeof formulaKeys>>;

/** The time comes first. */
export const parameterNames = ({ parameters = {} }: FormulaKeys): string[] => ['t', ...Object.keys(parameters)];

export function parameterValues({ parameters = {} }: FormulaKeys, time: number): number[] {
  return [time, ...Object.values(parameters).map((given) => (typeof given === 'number' ? given : given.value))];
}
