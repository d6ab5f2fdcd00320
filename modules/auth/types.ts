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
  /** The claim that lists the roles, by name or by dotted path, in the ID token or UserInfo. Default: `roles`. */
  rolesClaim?: string;
  /** Whether nobody may go on signed out. Default: true. */
  required?: boolean;
  /** Asked for at sign-in besides `openid` and `profile`, such as `offline_access`. */
  scopes?: string[];
  /** Puts the ID token in the sign-out URL, for a provider that insists on it. Default: false. */
  idTokenHint?: boolean;
  /** Sends users straight to their organisation's own sign-in page, such as `contoso.com`. */
  domainHint?: string;
  /** Added to each visit to the provider's sign-in page, such as Auth0's `{ audience: 'https://api.example' }`. */
  authorizeParameters?: Record<string, string>;
  /** Added to the body of each request to the token endpoint. */
  tokenParameters?: Record<string, string>;
  /** Further hosts of the provider: a custom domain for B2C or External ID, or the host of its issuer. */
  knownAuthorities?: string[];
  /** Told to Entra ID. With `['cp1']`, its APIs may answer with a challenge for further claims. */
  clientCapabilities?: string[];
}

export type AuthInteraction = 'redirect' | 'popup';

/** Which token is wanted. */
export interface TokenRequest {
  scopes: string[];
  /** An OpenID Connect claims request, as JSON, which the token must satisfy. */
  claims?: string;
}

/** A team's own source of access tokens. `forceRefresh` means that a service refused the last one. */
export type TokenProvider = (request: TokenRequest & { forceRefresh: boolean }) => MaybePromise<string>;

export interface TokenProviderOptions {
  /** Ends the page's own sign-in. `auth.logout` calls it, and without it the portal has no Sign out. */
  logout?: () => unknown;
}

/** A user who is signed in. */
export interface AuthAccount {
  id: string;
  name: string;
  username: string;
  roles: string[];
  /** The directory's object id (`oid`), or else the provider's `sub`. A token function's account may have none. */
  localAccountId?: string;
  /** What the ID token says about the user. Claims that change with each token, such as `exp`, are left out. */
  idTokenClaims?: Record<string, unknown>;
}

export interface AcquireTokenOptions {
  request: TokenRequest;
  signal?: AbortSignal;
  /** Passes over the cached token. */
  forceRefresh?: boolean;
  /** With `forceRefresh`: the token that a service has refused. Calls that name the same one share a renewal. */
  refused?: string;
  /** Says that a service has found a scope missing from the cached token. If so, the user is asked, once. */
  lacksScope?: boolean;
}

/** The same options, with the request's members at the top. */
export type FlatTokenOptions = TokenRequest & Omit<AcquireTokenOptions, 'request'>;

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
  request?: Partial<TokenRequest> & { loginHint?: string; prompt?: 'login' | 'consent' | 'select_account' };
  /** Where a redirect comes back to, on this origin. Default: the current URL. */
  returnTo?: string;
}

/** The portal's sign-in, which every app shares. An HTTP client with scopes gets its tokens here by itself. */
export interface IAuthProvider extends IModuleProvider {
  /** Whether there is a client config or a token function. */
  readonly enabled: boolean;
  /** Whether nobody may go on signed out. Never true beside a token function. */
  readonly required: boolean;
  /** Whether tokens come from a token function. Then a user may be there although `account` is null. */
  readonly hasTokenProvider?: boolean;
  /** False if `logout` can do nothing, as beside a token function that came with no `logout`. */
  readonly canLogout?: boolean;
  /**
   * Who is signed in. It stays set when a sign-in lapses, until the user signs out or signs in as someone else.
   *
   * @example
   * const isPlanner = modules.auth.account?.roles.includes('planner');
   */
  readonly account: AuthAccount | null;
  /**
   * `account`, now and at each change.
   *
   * @example
   * modules.auth.account$.subscribe((account) => show(account?.name));
   */
  readonly account$: Observable<AuthAccount | null>;
  /** True while token calls, or a required sign-in, wait for the user. Show a button that calls `login`. */
  readonly interactionRequired: boolean;
  /** `interactionRequired`, now and at each change. */
  readonly interactionRequired$: Observable<boolean>;
  /**
   * An access token, with its expiry and account. It never prompts: where the user is needed, it waits for
   * `login`.
   *
   * @example
   * const { accessToken, expiresOn } = await modules.auth.acquireToken({ scopes: ['api://orders/.default'] });
   */
  acquireToken(options: AcquireTokenOptions | FlatTokenOptions): Promise<AuthToken>;
  /**
   * As `acquireToken`, for the access token alone.
   *
   * @example
   * const token = await modules.auth.acquireAccessToken({ scopes: ['api://orders/.default'] });
   */
  acquireAccessToken(options: AcquireTokenOptions | FlatTokenOptions): Promise<string>;
  /**
   * Prompts the user to sign in. Call it from a click. Calls made while a prompt is open share that prompt.
   *
   * @example
   * button.onclick = () => modules.auth.login();
   */
  login(options?: LoginOptions): Promise<AuthAccount>;
  /**
   * Signs the user out, for the portal and every app.
   *
   * @example
   * button.onclick = () => modules.auth.logout();
   */
  logout(): Promise<void>;
  /**
   * Replaces MSAL as the source of tokens for the whole tree, also for calls that are waiting.
   * `account` says whose tokens they are: for manifests' `roles`, for what is stored, and to tell when the user changes.
   *
   * @example
   * modules.auth.setTokenProvider(({ scopes }) => fetchToken(scopes));
   */
  setTokenProvider(
    provider: TokenProvider,
    account?: AuthAccount | null,
    options?: TokenProviderOptions,
  ): void;
}
