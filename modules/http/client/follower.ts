import type { Tenure } from '../../support/tenure.ts';
import type { HttpEndpoint } from '../configurator.ts';
import type { IHttpClient } from './types.ts';

/**
 * Keeps a client on its service's current address, until somebody gives it another. `base` is the address that it
 * was made with, if that was known. A path that a subclass or `onCreate` has added to it stays.
 */
export function follower(
  client: IHttpClient,
  base: string,
  locate: () => Promise<HttpEndpoint>,
  present: () => Tenure | undefined,
): () => Promise<void> {
  let { uri, defaultScopes } = client;
  // A copy, since `onCreate` may add scopes of its own to the client's list.
  let located: readonly string[] = [...(defaultScopes ?? [])];
  return async () => {
    const isBelow = base && client.uri.startsWith(base.replace(/\/?$/, '/'));
    if (!isBelow && client.uri !== uri) return;
    const path = isBelow ? client.uri.slice(base.length) : '';
    const tenure = present();
    const found = await locate();
    // The next account may have services at other addresses.
    if (tenure?.ended) return;
    base = found.baseUri ?? '';
    client.uri = uri = base + path;
    if (client.defaultScopes === defaultScopes) {
      const added = defaultScopes?.filter((scope) => !located.includes(scope)) ?? [];
      located = found.defaultScopes ?? [];
      client.defaultScopes = defaultScopes = [...located, ...added];
    }
  };
}
