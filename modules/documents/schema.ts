/**
 * The part of JSON Schema that Portico's formats use. Editors get these objects as they are, and `validate` reads
 * them in the same pass that mends stray spaces and finds misspelt keys.
 */
export interface Schema {
  type?: 'string' | 'number' | 'boolean' | 'array' | 'object';
  /** `validate` takes the first alternative of the value's type. */
  anyOf?: Schema[];
  enum?: string[];
  /** A text with this, or with `pattern`, is trimmed first. */
  minLength?: 1;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  /** Other keys are kept. */
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema;
  /** Keys are trimmed. */
  propertyNames?: Schema;
  /** Not JSON Schema: what the value should be, in words, for `pattern` and `fits`. */
  rule?: string;
  /** Not JSON Schema: a further remedy, if a required value is missing. */
  ifMissing?: string;
  /**
   * Not JSON Schema: for a key that an earlier release did not know, so that users may have one of their own under
   * its name. A value that this refuses gets a warning. It stays in the result, so whoever reads it must ask too.
   */
  fits?: (value: unknown) => boolean;
}

export const anyText: Schema = { type: 'string' };
export const text: Schema = { type: 'string', minLength: 1 };
export const flag: Schema = { type: 'boolean' };

export const listOf = (items: Schema): Schema => ({ type: 'array', items });
export const recordOf = (additionalProperties: Schema): Schema => ({ type: 'object', additionalProperties });
export const oneOf = (...values: string[]): Schema => ({ type: 'string', enum: values });
export const either = (...anyOf: Schema[]): Schema => ({ anyOf });

export function object(properties: Record<string, Schema>, required: string[] = []): Schema {
  return { type: 'object', properties, required };
}

export const texts = listOf(text);
