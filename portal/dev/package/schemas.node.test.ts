import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jsonSchemas } from './schemas.ts';

const untyped = (schema, path) => [
  ...(Object.keys(schema).length === 0 ? [path] : []),
  ...Object.entries(schema.properties ?? {}).flatMap(([key, field]) => untyped(field, `${path}.${key}`)),
];

test('editors get a type for every key, and none of the runtime’s own keywords', () => {
  const schemas = jsonSchemas();
  assert.deepEqual(
    Object.entries(schemas).flatMap(([name, schema]) => untyped(schema, name)),
    [],
  );
  assert.doesNotMatch(JSON.stringify(schemas), /"(rule|fits)"/);
  assert.equal(schemas.config.properties.context.properties.levels.type, 'array');
  assert.equal(schemas['source-manifest'].properties.requires.additionalProperties.type, 'string');
});
