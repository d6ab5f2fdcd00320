import { ValueEmitter } from '../support/value-emitter.ts';
import { abortable } from '../support/async.ts';
import { Tenure } from '../support/tenure.ts';
import { accountChanged, AuthError } from './errors.ts';
import type { IdentityClient, IssuedToken } from './identity-client.ts';
import { missingScopes } from './msal/scopes.ts';
import { keyOf, TokenCache } from './token-cache.ts';
import type {
  AcquireTokenOptions,
  AuthAccount,
  AuthInteraction,
  AuthToken,
  LoginOptions,
  TokenRequest,
} from './types.ts';
import { WaitingCalls } from './waiting-calls.ts';

/** How long a start waits for a silent sign-in. A slower one still counts when it arrives. */
const SILENT_START_MS = 3000;
/** How often a user who is signed in is asked about one API. The first window may have been closed by mistake. */
const PROMPTS_FOR_ONE_API = 2;

/** What a start does when the browser holds no account. */
export type StartFallback = 'redirect' | 'silent' | 'none';

function usable(token: IssuedToken, { scopes }: TokenRequest): IssuedToken {
  if (token.accessToken) return token;
  throw new AuthError(
    'refused',
    `The sign-in provider gave no access token for ${scopes.join(' ')}. Check that the portal's registration may use it.`,
  );
}

/**
 * A page's sign-in with one registration. It decides when to renew, wait and prompt: one renewal at a time,
 * one prompt at a time, and none unasked. Roots from other copies of the package call its public members too.
 */
export class SignIn {
  readonly account$ = new ValueEmitter<AuthAccount | null>(null);
  readonly #client: IdentityClient;
  readonly #tokens = new TokenCache();
  readonly #renewals = new Map<string, Promise<IssuedToken | null>>();
  readonly #waiting = new WaitingCalls();
  /** Whether any token call waits for the user. */
  readonly waiting$ = this.#waiting.any$;
  #queue: Promise<unknown> = Promise.resolve();
  #restoring?: Promise<void>;
  #prompt?: Promise<AuthAccount>;
  #tenure = new Tenure();
  /** Only a prompt can help. Until that is certain, the provider may still have a session for a silent renewal. */
  #isSignedOut = false;

  constructor(client: IdentityClient) {
    this.#client = client;
    client.onSignedOutElsewhere = () => this.#setAccount(null);
    client.onSignedInElsewhere = (account) => {
      this.#setAccount(account);
      this.#waiting.retryAll();
    };
  }

  /** Each root calls this as it starts. */
  async start(fallback: StartFallback): Promise<void> {
    await (this.#restoring ??= this.#restore());
    if (this.account$.value) return;
    if (fallback === 'none' || this.#client.hasSignedOut) this.#setAccount(null);
    else if (fallback === 'redirect') await this.#sharePrompt(() => this.#client.redirect({}, true));
    else await abortable(this.#renew({ scopes: [] }, false), AbortSignal.timeout(SILENT_START_MS));
  }

  cachedToken(request: TokenRequest): AuthToken | undefined {
    return this.#tokens.get(request);
  }

  async acquireToken({
    request,
    signal,
    forceRefresh = false,
    lacksScope,
  }: AcquireTokenOptions): Promise<AuthToken> {
    const tenure = this.#tenure;
    const mayUseCache = !forceRefresh || lacksScope;
    for (;;) {
      const { round } = this.#waiting;
      let token = (mayUseCache && this.#tokens.get(request)) || (await this.#renew(request, !mayUseCache));
      // A renewal cannot widen what was granted, but the user can, unless the latest prompt has tried that.
      const isNarrow = lacksScope && token && missingScopes(request.scopes, token.scopes).length > 0;
      if (isNarrow && !this.#client.isInDoubt(request)) token = null;
      // If somebody signed in or out during the renewal, its "no" is out of date, and there is nothing to wait for.
      if (!token && round === this.#waiting.round) {
        token = (await this.#waiting.wait(request, signal)) ?? null;
      }
      if (tenure !== this.#tenure) throw accountChanged();
      if (token) return request.scopes.length > 0 ? usable(token, request) : token;
    }
  }

  login(options: LoginOptions): Promise<AuthAccount> {
    return this.#sharePrompt(() => this.#ask(options));
  }

  async logout(interaction: AuthInteraction): Promise<void> {
    this.#tokens.clear();
    // This waits in the queue, so that a renewal which is under way cannot put tokens back afterwards.
    await this.#enqueue(() =>
      this.account$.value ? this.#client.signOut(interaction, () => this.#setAccount(null)) : undefined,
    );
  }

  dispose(): void {
    this.#tokens.clear();
    this.#client.dispose();
  }

  async #restore(): Promise<void> {
    try {
      const account = await this.#client.restore();
      if (account) this.#setAccount(account);
    } catch (error) {
      this.#restoring = undefined;
      throw error;
    }
  }

  /** A provider that rotates refresh tokens takes a second use of one for theft, so renewals never overlap. */
  #enqueue<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #renew(request: TokenRequest, forceRefresh: boolean): Promise<IssuedToken | null> {
    const key = `${forceRefresh} ${keyOf(request)}`;
    if (forceRefresh) this.#tokens.delete(request);
    const renewal =
      this.#renewals.get(key) ??
      this.#enqueue(() => this.#renewNow(request, forceRefresh)).finally(() => this.#renewals.delete(key));
    this.#renewals.set(key, renewal);
    return renewal;
  }

  async #renewNow(request: TokenRequest, forceRefresh: boolean): Promise<IssuedToken | null> {
    if (this.#isSignedOut) return null;
    const { scopes, claims } = request;
    const tenure = this.#tenure;
    // Storage is asked first even for a token that is due, since another tab may have renewed it.
    let token = await this.#client.renew(scopes, forceRefresh, claims);
    if (token && this.#tokens.isDue(request, token)) token = await this.#client.renew(scopes, true, claims);
    if (tenure !== this.#tenure) return null;
    if (token) this.#keep(request, token);
    else if (!this.account$.value) this.#setAccount(null);
    return token;
  }

  #sharePrompt(prompt: () => Promise<AuthAccount>): Promise<AuthAccount> {
    if (this.#prompt) this.#client.focus();
    return (this.#prompt ??= prompt().finally(() => (this.#prompt = undefined)));
  }

  async #ask(options: LoginOptions): Promise<AuthAccount> {
    const given = options.request;
    const waiting = given?.scopes ? undefined : this.#nextRequest();
    const request = { ...waiting, ...given, scopes: given?.scopes ?? waiting?.scopes ?? [] };
    if (options.behavior === 'redirect') return this.#client.redirect({ ...options, request });

    // The caller of `login` has gone by the time a late answer comes. Waiting calls hear of its failure themselves.
    const onLate = (token: IssuedToken): void => void this.#accept(request, token).catch(() => {});
    try {
      return await this.#accept(request, await this.#client.popup({ ...options, request }, onLate));
    } catch (error) {
      this.#onPromptFailure(request, error);
      throw error;
    }
  }

  /** Gives a prompt's token to the calls that wait for it, or fails them if the prompt has not helped. */
  async #accept(request: TokenRequest, token: IssuedToken): Promise<AuthAccount> {
    if (this.#client.isInDoubt(request)) {
      this.#setAccount(token.account);
      const tenure = this.#tenure;
      const refusal = await this.#enqueue(() => this.#client.findRefusal(request));
      if (tenure !== this.#tenure) throw accountChanged();
      if (refusal) {
        this.#waiting.refuse(request, refusal);
        this.#waiting.retryAll();
        throw refusal;
      }
    }
    this.#keep(request, token);
    this.#waiting.serve(request, token);
    this.#waiting.retryAll();
    return token.account;
  }

  /**
   * What the next prompt asks for. If a signed-out user has left a prompt unanswered, its API may be the obstacle,
   * so the next one asks for nothing and is a plain sign-in.
   */
  #nextRequest(): TokenRequest | undefined {
    const call = this.#waiting.next;
    return call?.unanswered && !this.#client.isSignInAlive ? undefined : call?.request;
  }

  /** One API that the provider will not allow must neither hold up the others, nor ask for the user for ever. */
  #onPromptFailure(request: TokenRequest, error: unknown): void {
    const reason = error instanceof AuthError ? error.reason : undefined;
    if (reason === 'popup-blocked' || reason === 'unreachable') return;
    const unanswered = this.#waiting.passOver(request);
    const hopeless = this.#client.isSignInAlive && unanswered >= PROMPTS_FOR_ONE_API;
    if (reason === 'refused' || hopeless) this.#waiting.refuse(request, error);
  }

  #keep(request: TokenRequest, token: IssuedToken): void {
    this.#setAccount(token.account);
    this.#tokens.set(request, token);
  }

  #setAccount(account: AuthAccount | null): void {
    const previous = this.account$.value;
    const tenure = this.#tenure;
    this.#tenure = tenure.after(account);
    this.#isSignedOut = !account;
    if (tenure !== this.#tenure) {
      // The calls that were waiting wake up, find that their account has left, and fail.
      this.#tokens.clear();
      this.#waiting.retryAll();
    }
    if (JSON.stringify(previous) !== JSON.stringify(account)) this.account$.next(account);
  }
}
