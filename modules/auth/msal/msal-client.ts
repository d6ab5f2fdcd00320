import {
  type AccountInfo,
  type AuthenticationResult,
  EventType,
  type PopupEvent,
  type PopupRequest,
  PublicClientApplication,
} from '@azure/msal-browser';
import { AuthError } from '../errors.ts';
import type { IdentityClient, IssuedToken } from '../identity-client.ts';
import { AFTER_SIGN_OUT_KEY } from '../sign-out-key.ts';
import type { AuthAccount, AuthInteraction, LoginOptions } from '../types.ts';
import { toAccount } from './account.ts';
import { needsUser, toAuthError } from './failures.ts';
import { Network } from './network.ts';
import { watchPopup } from './popup-watch.ts';
import { forgetRedirects, isRedirectUnderWay, noteRedirect, returnAddress } from './redirects.ts';
import { type CheckedConfig, toMsalConfiguration } from './settings.ts';
import { followOtherTabs, inTurnWithOtherTabs } from './shared-cache.ts';

/** The session runs one prompt at a time, so MSAL's own lock can only be left over from an abandoned one. */
function releaseInteractionLock(): void {
  try {
    sessionStorage.removeItem('msal.interaction.status');
  } catch {
    // With no storage, no lock outlives a page.
  }
}

/** The tree's one MSAL instance. */
export class MsalClient implements IdentityClient {
  onSignedOutElsewhere?: () => void;
  readonly #config: CheckedConfig;
  readonly #lifetime = new AbortController();
  readonly #network = new Network();
  #connection?: Promise<PublicClientApplication>;
  /** Held here, because another tab can change the active account of a shared cache. */
  #account?: AccountInfo;
  #popup?: Window;

  constructor(config: CheckedConfig) {
    this.#config = config;
  }

  restore(): Promise<AuthAccount | null> {
    return this.#use(async (msal) => {
      // Only after a redirect of ours: MSAL would also take a host page's own sign-in response from the URL.
      if (isRedirectUnderWay()) await this.#finishRedirect(msal);
      if (!this.#account) return null;
      forgetRedirects();
      return toAccount(this.#account, this.#config.rolesClaim);
    });
  }

  renew(scopes: string[], forceRefresh: boolean): Promise<IssuedToken | null> {
    return this.#use(async (msal) => {
      const account = this.#account;
      const request = { scopes: this.#scopesOrSignIn(scopes), account };
      // MSAL adds its hidden frame to the body, which a script in the head can be ahead of.
      while (!document.body) await new Promise((resolve) => setTimeout(resolve, 20));
      try {
        const result = await (account
          ? inTurnWithOtherTabs(this.#config, () => msal.acquireTokenSilent({ ...request, forceRefresh }))
          : msal.ssoSilent(request));
        const current = this.#account?.homeAccountId;
        if (current ? current === result.account.homeAccountId : !account)
          return await this.#adopt(msal, result);
        // The user has signed out meanwhile, or someone else has signed in at the provider. Switching to that
        // account unasked would cost this user their edits.
        await msal.clearCache({ account: result.account });
      } catch (error) {
        if (!needsUser(error)) throw error;
      }
      return null;
    });
  }

  popup(options: LoginOptions, onLate: (token: IssuedToken) => void): Promise<IssuedToken> {
    return this.#use(async (msal) => {
      releaseInteractionLock();
      const answer = msal
        .acquireTokenPopup(this.#promptRequest(options))
        .then((result) => this.#adopt(msal, result));
      const token = await this.#unlessAbandoned(answer);
      if (token) return token;
      answer.then(onLate, () => {});
      throw new AuthError('cancelled', 'The sign-in window was closed before sign-in finished. Try again.');
    });
  }

  redirect(options: LoginOptions, unasked = false): Promise<never> {
    return this.#use(async (msal) => {
      const redirectStartPage = returnAddress(options.returnTo);
      noteRedirect(unasked, this.#config.redirectUri);
      // Left by a sign-out that never came back.
      sessionStorage.removeItem(AFTER_SIGN_OUT_KEY);
      releaseInteractionLock();
      await msal.acquireTokenRedirect({ ...this.#promptRequest(options), redirectStartPage });
      throw new AuthError('cancelled', 'The page did not go to the sign-in provider. Try again.');
    });
  }

  focus(): void {
    this.#popup?.focus();
  }

  signOut(interaction: AuthInteraction, onForgotten: () => void): Promise<void> {
    return this.#use(async (msal) => {
      const { clientId, idTokenHint } = this.#config;
      const account = this.#account;
      this.#account = undefined;
      const request = {
        account,
        idTokenHint: idTokenHint ? account?.idToken : undefined,
        // Lets the provider check the return address with no ID token in the URL.
        extraQueryParameters: { client_id: clientId },
      };
      releaseInteractionLock();
      try {
        if (interaction === 'popup') {
          await this.#unlessAbandoned(msal.logoutPopup(request));
        } else {
          sessionStorage.setItem(AFTER_SIGN_OUT_KEY, document.baseURI);
          await msal.logoutRedirect(request);
        }
      } finally {
        // Also when the provider is down or the popup is blocked: this browser forgets the account.
        await msal.clearCache({ account });
        onForgotten();
      }
    });
  }

  dispose(): void {
    this.#lifetime.abort();
    this.#popup?.close();
  }

  async #use<T>(work: (msal: PublicClientApplication) => Promise<T>): Promise<T> {
    try {
      this.#connection ??= this.#connect().catch((error: unknown) => {
        this.#connection = undefined;
        throw error;
      });
      return await work(await this.#connection);
    } catch (error) {
      throw toAuthError(error, this.#config);
    }
  }

  async #connect(): Promise<PublicClientApplication> {
    const { system, ...settings } = await toMsalConfiguration(this.#config);
    const msal = new PublicClientApplication({
      ...settings,
      system: { ...system, networkClient: this.#network },
    });
    await msal.initialize();
    this.#account = msal.getActiveAccount() ?? undefined;
    this.#listen(msal);
    return msal;
  }

  #listen(msal: PublicClientApplication): void {
    const signedOut = (): void => {
      this.#account = undefined;
      this.onSignedOutElsewhere?.();
    };
    const listener = msal.addEventCallback(({ eventType, payload }) => {
      if (eventType === EventType.POPUP_OPENED) this.#popup = (payload as PopupEvent).popupWindow;
      // MSAL passes on other tabs' events where they share its cache.
      if (eventType === EventType.LOGOUT_SUCCESS && this.#account) signedOut();
    });
    // Back can bring a page out of the browser's memory as it was before a sign-out.
    const onShow = ({ persisted }: PageTransitionEvent): void => {
      const homeAccountId = this.#account?.homeAccountId;
      if (persisted && !(homeAccountId && msal.getAccount({ homeAccountId }))) signedOut();
    };
    const { signal } = this.#lifetime;
    addEventListener('pageshow', onShow, { signal });
    followOtherTabs(this.#config, signal);
    signal.addEventListener('abort', () => listener && msal.removeEventCallback(listener));
  }

  async #finishRedirect(msal: PublicClientApplication): Promise<void> {
    try {
      // The bridge has already gone to the return address, and has checked it. MSAL would go there unchecked.
      const result = await msal.handleRedirectPromise({ navigateToLoginRequestUrl: false });
      if (result) await this.#adopt(msal, result);
    } catch (error) {
      forgetRedirects();
      // Someone who was signed in already, and declined a further prompt, goes on as before.
      if (!this.#account) throw error;
    }
  }

  #scopesOrSignIn(scopes: string[] = []): string[] {
    return scopes.length > 0 ? scopes : ['openid', 'profile', ...(this.#config.scopes ?? [])];
  }

  #promptRequest({ request }: LoginOptions): PopupRequest {
    return { ...request, scopes: this.#scopesOrSignIn(request?.scopes) };
  }

  #unlessAbandoned<T>(answer: Promise<T>): Promise<T | undefined> {
    let stop: () => void;
    const abandoned = new Promise<undefined>((resolve) => {
      stop = watchPopup(
        () => this.#popup,
        () => this.#network.pending > 0,
        () => resolve(undefined),
      );
    });
    return Promise.race([answer, abandoned]).finally(() => {
      stop();
      this.#popup = undefined;
    });
  }

  async #adopt(msal: PublicClientApplication, result: AuthenticationResult): Promise<IssuedToken> {
    const { accessToken, scopes, expiresOn, account } = result;
    const previous = this.#account;
    this.#account = account;
    if (previous?.homeAccountId !== account.homeAccountId) {
      if (previous) await msal.clearCache({ account: previous });
      msal.setActiveAccount(account);
    }
    return { accessToken, scopes, expiresOn, account: toAccount(account, this.#config.rolesClaim) };
  }
}
