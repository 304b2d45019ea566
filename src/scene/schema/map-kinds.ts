// Apart from the schema, so that the twin's threads start without loading zod.

export const PROJECTIONS = ['planar', 'box', 'sphere', 'cylinder'] as const;
export const SOLIDS = ['checks', 'wood', 'marble', 'noise', 'dimples'] as const;
