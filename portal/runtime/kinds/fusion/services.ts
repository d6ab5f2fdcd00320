import { firstValueFrom, type Observable, switchMap } from 'rxjs';
import type { AppModules } from '../../../../modules/app/contract.ts';
import { INTERNALS } from '../../../../modules/context/provider.ts';
import type { Source } from '../../../../modules/context/source.ts';
import type { ContextFilter } from '../../../../modules/context/types.ts';

function contextClientOf(source: () => Source, method: string): object {
  const answer = (found: Observable<unknown>): unknown =>
    method.endsWith('$') ? found : firstValueFrom(found);
  return {
    get: (_version: string, { id }: { id: string }) => answer(source().get(id)),
    query: (_version: string, { query }: { query: unknown }) => answer(source().query(query)),
    related: (_version: string, { id, query }: { id: string; query?: { filter?: ContextFilter } }) =>
      answer(
        source()
          .get(id)
          .pipe(switchMap((item) => source().related({ item, filter: query?.filter }))),
      ),
  };
}

const absent = (service: string) => async (): Promise<never> => {
  throw new Error(`Portico has no client for Equinor's ${service} service. Call it with an HTTP client.`);
};

/** `fusion.modules.services`. Its context client answers from the portal's source, whatever kind that is. */
export function servicesFor({ context }: AppModules, onContextClient: () => void): object {
  const source = INTERNALS.get(context)?.source as () => Source;
  return {
    async createContextClient(method = 'json'): Promise<object> {
      onContextClient();
      return contextClientOf(source, method);
    },
    createBookmarksClient: absent('bookmarks'),
    createNotificationClient: absent('notification'),
    createPeopleClient: absent('people'),
  };
}
