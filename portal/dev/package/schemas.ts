import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { feedAddressSchema } from '../../../modules/app/feed-list.ts';
import { manifestSchema } from '../../../modules/app/manifest.ts';
import { createConfigSchema } from '../../runtime/root/config.ts';

const described = (schema: v.GenericSchema, text: string): v.GenericSchema =>
  v.optional(v.pipe(schema, v.description(text)));

// The runtime only warns of another shape under these names, so its schemas take any. Editors get the right one.
const appSchema = v.looseObject({
  ...manifestSchema.entries,
  requires: described(
    v.record(v.string(), v.string()),
    'The modules that the app needs, each with a range of versions',
  ),
  resetOnContextChange: described(
    v.boolean(),
    'Mounts the app anew at its start page when it follows to another item',
  ),
});

function configSchema(): v.GenericSchema {
  type Entries = { context: v.OptionalSchema<v.LooseObjectSchema<v.ObjectEntries, undefined>, undefined> };
  const runtime = createConfigSchema(v.union([appSchema, v.string(), feedAddressSchema]));
  const { entries } = runtime as unknown as { entries: Entries };
  const levels = described(v.array(v.string()), 'The types of a hierarchy, from the top down');
  return v.looseObject({
    ...entries,
    platform: described(v.string(), 'The URL of the platform file, which ends in .js or .mjs'),
    environment: described(v.record(v.string(), v.unknown()), "The platform's own settings"),
    context: v.optional(v.looseObject({ ...entries.context.wrapped.entries, levels })),
  });
}

/** JSON Schemas for editors, by file name, from the schemas that the runtime validates with. */
export function jsonSchemas(): Record<string, JsonSchema> {
  const convert = (title: string, schema: v.GenericSchema): JsonSchema => ({
    title,
    ...toJsonSchema(schema, { ignoreActions: ['trim'] }),
  });
  const list = v.array(appSchema);
  const { entries } = appSchema;
  const source = v.looseObject({ ...entries, build: v.partial(entries.build, ['version']) });
  return {
    config: convert('Portico portal config', configSchema()),
    manifest: convert('Portico app manifest', appSchema),
    'source-manifest': convert("Portico app manifest, beside the app's source", source),
    feed: convert('Portico app feed', v.union([list, v.looseObject({ value: list })])),
  };
}
