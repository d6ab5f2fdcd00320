import { ageOf, type Moment, now } from '../support/clock.ts';
import type { IssuedToken } from './identity-client.ts';
import type { TokenRequest } from './types.ts';

/** A token is renewed for the last fifth of its life, but for no more than the last five minutes. */
const MARGIN_SHARE = 0.2;
const LONGEST_MARGIN_MS = 300_000;

/** Equal for requests that one token serves. */
export function keyOf({ scopes, claims = '' }: TokenRequest): string {
  return `${[...new Set(scopes)].sort().join(' ')}\n${claims}`;
}

/** One account's tokens in memory, so that most calls reach neither MSAL nor storage. */
export class TokenCache {
  readonly #entries = new Map<string, { token: IssuedToken; stored: Moment; usableFor: number }>();

  /** The token, unless it is due for renewal. */
  get(request: TokenRequest): IssuedToken | undefined {
    const entry = this.#entries.get(keyOf(request));
    return entry && ageOf(entry.stored) < entry.usableFor ? entry.token : undefined;
  }

  /** Whether this is the token that is due for renewal, which the browser's storage still holds. */
  isDue(request: TokenRequest, token: IssuedToken): boolean {
    const held = this.#entries.get(keyOf(request))?.token;
    return !!held && !this.get(request) && Number(token.expiresOn) === Number(held.expiresOn);
  }

  set(request: TokenRequest, token: IssuedToken): void {
    const life = Math.max(Number(token.expiresOn) - Date.now(), 0);
    const entry = {
      token,
      stored: now(),
      usableFor: life - Math.min(life * MARGIN_SHARE, LONGEST_MARGIN_MS),
    };
    this.#entries.set(keyOf(request), entry);
    // A service that has asked for claims once wants them of later calls too.
    if (request.claims) this.#entries.set(keyOf({ scopes: request.scopes }), entry);
  }

  /** Forgets a token that a service has refused. */
  delete(request: TokenRequest): void {
    this.#entries.delete(keyOf(request));
    this.#entries.delete(keyOf({ scopes: request.scopes }));
  }

  clear(): void {
    this.#entries.clear();
  }
}
