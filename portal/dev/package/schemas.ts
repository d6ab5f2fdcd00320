import { feedAddressSchema } from '../../../modules/app/feed-list.ts';
import { buildSchema, manifestSchema } from '../../../modules/app/manifest.ts';
import { anyText, either, listOf, object, type Schema, text } from '../../../modules/documents/schema.ts';
import { configSchema } from '../../runtime/root/config.ts';

const withProperties = (schema: Schema, properties: Schema['properties']): Schema => ({
  ...schema,
  properties: { ...schema.properties, ...properties },
});

/** Leaves out what only the runtime reads: `rule`, and `fits`, which JSON drops as it is a function. */
function forEditors(title: string, schema: Schema): Schema {
  const whole = { $schema: 'http://json-schema.org/draft-07/schema#', title, ...schema };
  return JSON.parse(JSON.stringify(whole, (key, value: unknown) => (key === 'rule' ? undefined : value)));
}

/** JSON Schemas for editors, by file name, from the schemas that the runtime validates with. */
export function jsonSchemas(): Record<string, Schema> {
  const list = listOf(manifestSchema);
  const apps = either(text, listOf(either(manifestSchema, anyText, feedAddressSchema)), feedAddressSchema);
  const source = withProperties(manifestSchema, { build: { ...buildSchema, required: ['entryPoint'] } });
  return {
    config: forEditors('Portico portal config', withProperties(configSchema, { apps })),
    manifest: forEditors('Portico app manifest', manifestSchema),
    'source-manifest': forEditors("Portico app manifest, beside the app's source", source),
    feed: forEditors('Portico app feed', either(list, object({ value: list }, ['value']))),
  };
}
