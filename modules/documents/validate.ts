import * as v from 'valibot';
import { isRecord } from '../support/is-record.ts';
import { DocumentError } from './json-document.ts';
import { readFields } from './spelling.ts';

/** Where a value came from, for messages and for resolving its relative URLs. */
export interface Origin {
  /** The file's URL or name. */
  source: string;
  baseUrl?: string;
  /** The path to the value within the file, such as `[2]`. */
  path?: string;
  onWarning?: (warning: DocumentError) => void;
}

export const text = v.pipe(v.string(), v.trim(), v.nonEmpty('should not be empty'));
export const texts = v.array(text);

/**
 * A key that an earlier release did not know, so that users may have one of their own under its name. A value that
 * `fits` refuses gets a warning. It stays in the result, so whoever reads the key must ask `fits` too.
 */
export function newerKey(
  fits: (value: unknown) => boolean,
  rule: string,
): v.OptionalSchema<v.UnknownSchema, undefined> {
  return Object.assign(v.optional(v.unknown()), { newer: { fits, rule } });
}

export function pathTo(parent: string | undefined, key: unknown): string {
  if (typeof key === 'number') return `${parent ?? ''}[${key}]`;
  return parent ? `${parent}.${String(key)}` : String(key);
}

interface Shape {
  entries?: Record<string, Shape>;
  wrapped?: Shape;
  options?: Shape[];
  /** Of a list. */
  item?: Shape;
  /** Of a record. */
  value?: Shape;
  /** From `newerKey`. */
  newer?: { fits(value: unknown): boolean; rule: string };
}

/** A part of a schema, which may be optional or one of several alternatives. */
function partOf<TKey extends 'entries' | 'item' | 'value'>(shape: Shape, key: TKey): Shape[TKey] {
  const inner = shape.wrapped ? [shape.wrapped] : (shape.options ?? []);
  return shape[key] ?? inner.map((option) => partOf(option, key)).find(Boolean);
}

/** Applies `readFields` at every depth that the schema describes, and notes likely typos and other doubts. */
function tidy(shape: Shape, value: unknown, path: string | undefined, typos: string[]): unknown {
  if (shape.newer && value !== undefined && !shape.newer.fits(value)) {
    typos.push(`"${path}" is ignored, since it is not ${shape.newer.rule}.`);
  }
  if (Array.isArray(value)) {
    const item = partOf(shape, 'item');
    return item ? value.map((entry, index) => tidy(item, entry, pathTo(path, index), typos)) : value;
  }
  const fields = partOf(shape, 'entries');
  const each = partOf(shape, 'value');
  if (!(fields ?? each) || !isRecord(value)) return value;
  const read = fields
    ? readFields(value, Object.keys(fields), (key, advice) => typos.push(`"${pathTo(path, key)}" ${advice}`))
    : value;
  const entries = Object.entries(read).map(([key, field]) => {
    const inner = fields && Object.hasOwn(fields, key) ? fields[key] : each;
    return [key, inner ? tidy(inner, field, pathTo(path, key), typos) : field];
  });
  return Object.fromEntries(entries);
}

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  Array: 'a list',
  Object: 'an object',
};

const placeOf = (path: string | undefined): string => (path ? `"${path}"` : 'the content');

function describe(issue: v.BaseIssue<unknown>, parent: string | undefined): string {
  const path = (issue.path ?? []).reduce<string | undefined>((outer, { key }) => pathTo(outer, key), parent);
  // Of a union's alternatives, one that failed deeper down is the one that was meant.
  const deeper = issue.issues?.find((alternative) => alternative.path || alternative.kind === 'validation');
  if (deeper && !Array.isArray(issue.input)) return describe(deeper, path);
  const place = placeOf(path);
  if (issue.input === undefined) return `${place} is missing. Add it.`;
  const kinds = issue.expected?.replace(/\w+/g, (kind) => KINDS[kind] ?? kind).replace(/[()]/g, '');
  const rule = issue.kind === 'schema' ? `should be ${kinds?.replaceAll('|', 'or')}` : issue.message;
  return `${place} ${rule}, but is ${JSON.stringify(issue.input).slice(0, 60)}.`;
}

/** Valibot and other libraries list keys with `for…in`, and fail obscurely on one that every object inherits. */
function refuseExtendedPrototype(): void {
  const [key] = Object.keys(Object.prototype);
  if (key === undefined) return;
  throw new Error(
    `A script on this page has added "${key}" to every object. Hide it, after that script, with: ` +
      `Object.defineProperty(Object.prototype, '${key}', { enumerable: false })`,
  );
}

/** Checks a value that a person wrote. Throws one error that names each faulty field. */
export function validate<TSchema extends v.GenericSchema>(
  schema: TSchema,
  input: unknown,
  origin: Origin,
): v.InferOutput<TSchema> {
  refuseExtendedPrototype();
  if (Array.isArray(input)) {
    throw new DocumentError(origin.source, `${placeOf(origin.path)} should be an object, but is a list.`);
  }
  const typos: string[] = [];
  const result = v.safeParse(schema, tidy(schema as Shape, input, origin.path, typos));
  if (!result.success) {
    const faults = result.issues.map((issue) => describe(issue, origin.path));
    throw new DocumentError(origin.source, [...faults, ...typos].join(' '));
  }
  for (const typo of typos) origin.onWarning?.(new DocumentError(origin.source, typo));
  return result.output;
}

/** Makes a field's URL absolute. Only http and https pass, so `javascript:` never reaches the page. */
export function resolveUrl(url: string, field: string, origin: Origin, base = origin.baseUrl): string {
  const resolved = URL.canParse(url, base) ? new URL(url, base) : undefined;
  if (resolved && /^https?:$/.test(resolved.protocol)) return resolved.href;
  throw new DocumentError(
    origin.source,
    `"${pathTo(origin.path, field)}" should be an http or https URL, but is ${JSON.stringify(url.slice(0, 60))}.`,
  );
}
