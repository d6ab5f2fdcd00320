import type { INetworkModule, NetworkRequestOptions, NetworkResponse } from '@azure/msal-browser';
import { NETWORK_TIMEOUT_MS } from './settings.ts';

/** MSAL's requests, with a time limit: one that hung would hold up every renewal behind it. */
export class Network implements INetworkModule {
  /** How many requests are under way. */
  pending = 0;

  sendGetRequestAsync<T>(url: string, options?: NetworkRequestOptions): Promise<NetworkResponse<T>> {
    return this.#send(url, { headers: options?.headers });
  }

  sendPostRequestAsync<T>(url: string, options?: NetworkRequestOptions): Promise<NetworkResponse<T>> {
    return this.#send(url, { method: 'POST', headers: options?.headers, body: options?.body });
  }

  async #send<T>(url: string, init: RequestInit): Promise<NetworkResponse<T>> {
    this.pending++;
    try {
      const response = await fetch(url, { ...init, signal: AbortSignal.timeout(NETWORK_TIMEOUT_MS) });
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: await response.json(),
      };
    } finally {
      this.pending--;
    }
  }
}
