import { DocumentError } from './json-document.ts';
import type { Schema } from './schema.ts';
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

export function pathTo(parent: string | undefined, key: unknown): string {
  if (typeof key === 'number') return `${parent ?? ''}[${key}]`;
  return parent ? `${parent}.${String(key)}` : String(key);
}

const KINDS = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

interface Findings {
  faults: string[];
  /** Likely typos, and other things that do not stop the value from being used. */
  doubts: string[];
}

function typeOf(value: unknown): string {
  return Array.isArray(value) ? 'array' : value === null || Number.isNaN(value) ? 'none' : typeof value;
}

/** The rule that a value breaks, if any. What it holds is not looked at. */
function brokenRule(schema: Schema, value: unknown): string | undefined {
  const { type, anyOf, minLength, pattern, minimum = -Infinity, maximum = Infinity } = schema;
  const given = typeOf(value);
  if (anyOf) return `be ${anyOf.map((option) => KINDS[option.type as keyof typeof KINDS]).join(' or ')}`;
  if (schema.enum && !schema.enum.includes(value as string)) return `be "${schema.enum.join('" or "')}"`;
  // PHP and Lua write an empty object as an empty list.
  if (type && type !== given && !(type === 'object' && given === 'array')) return `be ${KINDS[type]}`;
  if (minLength && !value) return 'not be empty';
  if (pattern && !new RegExp(pattern).test(value as string)) return schema.rule;
  if (type === 'number' && (value as number) < minimum) return `be at least ${minimum}`;
  return type === 'number' && (value as number) > maximum ? `be at most ${maximum}` : undefined;
}

function readObject(schema: Schema, input: object, path: string | undefined, findings: Findings): object {
  const { properties, required, additionalProperties = {}, propertyNames } = schema;
  const onTypo = (key: string, advice: string): unknown =>
    findings.doubts.push(`"${pathTo(path, key)}" ${advice}`);
  const known = Object.keys(properties ?? {});
  const fields = new Map(Object.entries(properties ? readFields(input, known, onTypo) : input));
  fields.delete('__proto__');
  const entries = [...new Set([...known, ...fields.keys()])].flatMap((key) => {
    const [value, field] = [fields.get(key), pathTo(path, key)];
    const inner = known.includes(key) ? (properties?.[key] as Schema) : additionalProperties;
    if (value === undefined && required?.includes(key))
      findings.faults.push(`"${field}" is missing. Add it.${inner.ifMissing ? ` ${inner.ifMissing}` : ''}`);
    if (value === undefined) return [];
    return [[propertyNames ? key.trim() : key, read(inner, value, field, findings)]];
  });
  return Object.fromEntries(entries);
}

function read(given: Schema, input: unknown, path: string | undefined, findings: Findings): unknown {
  const schema = given.anyOf?.find(({ type }) => type === typeOf(input)) ?? given;
  const { items, minLength, pattern, fits } = schema;
  if (fits) {
    if (!fits(input)) findings.doubts.push(`"${path}" is ignored, since it is not ${schema.rule}.`);
    return input;
  }
  const value = typeof input === 'string' && (minLength ?? pattern) ? input.trim() : input;
  const rule = brokenRule(schema, value);
  if (rule) {
    findings.faults.push(`${placeOf(path)} should ${rule}, but is ${JSON.stringify(value)?.slice(0, 60)}.`);
    return value;
  }
  if (items)
    return Array.from(value as unknown[], (item, index) => read(items, item, pathTo(path, index), findings));
  return schema.type === 'object' ? readObject(schema, value as object, path, findings) : value;
}

const placeOf = (path: string | undefined): string => (path ? `"${path}"` : 'the content');

/** Some libraries list keys with `for…in`, and fail obscurely on one that every object inherits. */
function refuseExtendedPrototype(): void {
  const [key] = Object.keys(Object.prototype);
  if (key === undefined) return;
  throw new Error(
    `A script on this page has added "${key}" to every object. Hide it, after that script, with: ` +
      `Object.defineProperty(Object.prototype, '${key}', { enumerable: false })`,
  );
}

/** Checks a value that a person wrote, and gives a tidy copy. Throws one error that names each faulty field. */
export function validate<T>(schema: Schema, input: unknown, origin: Origin): T {
  refuseExtendedPrototype();
  if (Array.isArray(input)) {
    throw new DocumentError(origin.source, `${placeOf(origin.path)} should be an object, but is a list.`);
  }
  const { faults, doubts }: Findings = { faults: [], doubts: [] };
  const output = read(schema, input, origin.path, { faults, doubts });
  if (faults.length > 0) throw new DocumentError(origin.source, [...faults, ...doubts].join(' '));
  for (const doubt of doubts) origin.onWarning?.(new DocumentError(origin.source, doubt));
  return output as T;
}

/** Whether `validate` would find no fault. */
export function isValid(schema: Schema, input: unknown): boolean {
  const findings: Findings = { faults: [], doubts: [] };
  read(schema, input, undefined, findings);
  return findings.faults.length === 0;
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
