// In a site's build, this stands in for look-ups.ts. See portal/tools/vite/lazy-parts.ts.
import type { Observable } from 'rxjs';
import { lazyPart } from '../support/lazy-part.ts';
import type * as part from './look-ups.ts';
import { answerOf, lookupOf } from './answer.ts';
import type { Source } from './source.ts';

const load = lazyPart('its code for looking contexts up', () => import('./look-ups.ts'));

export const createSource: typeof part.createSource = (...args) => {
  let source: Source | undefined;
  const ask = <T>(lookUp: (loaded: Source) => Observable<T>): Observable<T> => {
    if (source) return lookUp(source);
    return lookupOf(async (signal) => {
      const loaded = await load();
      return answerOf(lookUp((source ??= loaded.createSource(...args))), signal);
    });
  };
  return {
    get: (id) => ask((loaded) => loaded.get(id)),
    query: (parameters) => ask((loaded) => loaded.query(parameters)),
    related: (relation) => ask((loaded) => loaded.related(relation)),
  };
};

export const findItem: typeof part.findItem = async (...args) => (await load()).findItem(...args);

/** Whoever needs the code gets the failure. */
export const prepareSource: typeof part.prepareSource = () => void load().catch(() => {});
