import type { Observable } from 'rxjs';
import type { IModuleProvider } from '../core/provider.ts';
import type { MaybePromise } from '../core/types.ts';

/** How to reach Microsoft Entra ID or another OpenID Connect provider. */
export interface AuthClientConfig {
  clientId: string;
  /** `https://login.microsoftonline.com/<tenant id>`, or an OpenID Connect issuer. */
  authority: string;
  /** The page that runs the redirect bridge. It must be on this page's origin. */
  redirectUri?: string;
  /** Default: `sessionStorage`, which lasts for the tab. */
  cacheLocation?: 'sessionStorage' | 'localStorage' | 'memoryStorage';
  /** The ID token claim that lists the roles, by name or by dotted path. Default: `roles`. */
  rolesClaim?: string;
  /** Whether nobody may go on signed out. Default: true. */
  required?: boolean;
  /** Asked for at sign-in besides `openid` and `profile`, such as `offline_access`. */
  scopes?: string[];
  /** Puts the ID token in the sign-out URL, for a provider that insists on it. Default: false. */
  idTokenHint?: boolean;
}

export type AuthInteraction = 'redirect' | 'popup';

/** A team's own source of access tokens. `forceRefresh` means that a service refused the last one. */
export type TokenProvider = (request: { scopes: string[]; forceRefresh: boolean }) => MaybePromise<string>;

export interface AuthAccount {
  id: string;
  name: string;
  username: string;
  roles: string[];
}

export interface AcquireTokenOptions {
  request: { scopes: string[] };
  signal?: AbortSignal;
  /** Passes over the cached token. */
  forceRefresh?: boolean;
}

export interface AuthToken {
  accessToken: string;
  scopes: string[];
  /** Null for a token from a token function. */
  expiresOn: Date | null;
  account: AuthAccount | null;
}

export interface LoginOptions {
  /** Default: what the builder's `setInteraction` chose. */
  behavior?: AuthInteraction;
  /** Default: the scopes of the token call that has waited longest. */
  request?: { scopes?: string[]; loginHint?: string; prompt?: 'login' | 'consent' | 'select_account' };
  /** Where a redirect comes back to, on this origin. Default: the current URL. */
  returnTo?: string;
}

export interface IAuthProvider extends IModuleProvider {
  /** Whether there is a client config or a token function. */
  readonly enabled: boolean;
  /** Whether nobody may go on signed out. Never true beside a token function. */
  readonly required: boolean;
  /** Stays set when a sign-in lapses, until the user signs out or signs in as someone else. */
  readonly account: AuthAccount | null;
  readonly account$: Observable<AuthAccount | null>;
  /** True while token calls, or a required sign-in, wait for the user. Show a button that calls `login`. */
  readonly interactionRequired: boolean;
  readonly interactionRequired$: Observable<boolean>;
  /** Never prompts: where the user is needed, it waits for `login`. */
  acquireToken(options: AcquireTokenOptions): Promise<AuthToken>;
  acquireAccessToken(options: AcquireTokenOptions): Promise<string>;
  /** Call it from a click. Calls made while a prompt is open share that prompt. */
  login(options?: LoginOptions): Promise<AuthAccount>;
  logout(): Promise<void>;
  /**
   * Replaces MSAL as the source of tokens for the whole tree, also for calls that are waiting.
   * `account` says whose tokens they are, for manifests' `roles`.
   */
  setTokenProvider(provider: TokenProvider, account?: AuthAccount | null): void;
}
