import * as z from 'zod';
import { sceneSchema } from '../../src/scene/schema/scene.ts';

/** What editors complete scene files from. Draft 7 is the one that all of them read. */
export function sceneJsonSchema(): object {
  const schema = z.toJSONSchema(sceneSchema, {
    target: 'draft-7',
    io: 'input',
    reused: 'ref',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      for (const panelHint of ['control', 'slider', 'appliesTo']) delete jsonSchema[panelHint];
    },
  });
  // The two permissions are VS Code's keywords.
  return { title: 'twinray scene', allowComments: true, allowTrailingCommas: true, ...schema };
}
