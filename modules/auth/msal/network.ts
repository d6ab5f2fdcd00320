import {
  type INetworkModule,
  type NetworkRequestOptions,
  type NetworkResponse,
  ServerError,
} from '@azure/msal-browser';
import { ageOf, type Moment, now } from '../../support/clock.ts';
import { isTransient, retryDelay } from '../../support/retry.ts';
import { NETWORK_TIMEOUT_MS } from './metadata-request.ts';

/** For a provider that does not say. A token that ends sooner gets a 401, and is renewed then. */
const ASSUMED_LIFETIME_SECONDS = 300;

interface TokenAnswer {
  access_token?: string;
  id_token?: string;
  expires_in?: number;
}

/** MSAL's requests, with a time limit, and with what MSAL needs of an answer where the standards ask for less. */
export class Network implements INetworkModule {
  /** How many requests are under way. */
  pending = 0;
  readonly #tokenParameters: Record<string, string>;
  readonly #currentIdToken: () => string | undefined;
  #outage?: { error: Error; began: Moment; length: number };

  constructor(tokenParameters: Record<string, string>, currentIdToken: () => string | undefined) {
    this.#tokenParameters = tokenParameters;
    this.#currentIdToken = currentIdToken;
  }

  sendGetRequestAsync<T>(url: string, options?: NetworkRequestOptions): Promise<NetworkResponse<T>> {
    return this.#send(url, { headers: options?.headers });
  }

  /** MSAL posts to the token endpoint alone. Its own `extraParameters` would also go to the sign-in page. */
  async sendPostRequestAsync<T>(url: string, options?: NetworkRequestOptions): Promise<NetworkResponse<T>> {
    const body = new URLSearchParams(options?.body);
    for (const [name, value] of Object.entries(this.#tokenParameters)) body.set(name, value);
    // Read before sending, since a popup may bring another account meanwhile.
    const idToken = body.get('grant_type') === 'refresh_token' ? this.#currentIdToken() : undefined;
    const response = await this.#send<T & TokenAnswer>(url, {
      method: 'POST',
      headers: options?.headers,
      body,
    });
    const answer: TokenAnswer = response.body;
    if (answer.access_token) {
      answer.expires_in ??= ASSUMED_LIFETIME_SECONDS;
      // A refresh need not bring an ID token, but without one MSAL files the new tokens under no account.
      answer.id_token ||= idToken;
    }
    return response;
  }

  async #send<T>(url: string, init: RequestInit): Promise<NetworkResponse<T>> {
    if (this.#outage && ageOf(this.#outage.began) < this.#outage.length) throw this.#outage.error;
    this.pending++;
    try {
      const response = await fetch(url, { ...init, signal: AbortSignal.timeout(NETWORK_TIMEOUT_MS) });
      if (isTransient({ response })) throw this.#noteOutage(response);
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: await response.json(),
      };
    } finally {
      this.pending--;
    }
  }

  /** Given the answer itself, MSAL would refuse the same request for a minute, however soon the provider is back. */
  #noteOutage(response: Response): Error {
    const fault = new ServerError('temporarily_unavailable', '', `it answered ${response.status}`);
    const error = Object.assign(fault, { response });
    if (response.headers.has('retry-after')) {
      this.#outage = { error, began: now(), length: retryDelay(error, 0, { delay: 0 }) };
    }
    return error;
  }
}
