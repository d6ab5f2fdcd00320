import { DocumentError } from '../documents/json-document.ts';
import { serviceOverridesKey } from './overrides.ts';
import { type Service, toService } from './service.ts';

/** Applies the service's entry in `text`, the stored overrides. A faulty one is reported, and changes nothing. */
export function withOverride(
  service: Service,
  text: string,
  onError: (error: Error) => void,
): Service | Promise<Service> {
  const ignore = (problem: string): Service => {
    onError(new DocumentError(serviceOverridesKey, problem));
    return service;
  };
  let overrides: Record<string, { url?: unknown; scopes?: unknown } | null> | null;
  try {
    overrides = JSON.parse(text);
  } catch {
    return ignore('is not JSON. Correct it, or remove it from sessionStorage.');
  }
  const override = overrides && Object.hasOwn(overrides, service.key) && overrides[service.key];
  if (!override) return service;
  const { url, scopes } = override;
  const result =
    (url ?? scopes) != null &&
    toService({ ...service, uri: url ?? service.uri, scopes: scopes ?? service.scopes, overridden: true });
  if (typeof result === 'object') return result;
  return ignore(`"${service.key}" is ignored. It needs an http(s) "url", or "scopes" as a list of text.`);
}
