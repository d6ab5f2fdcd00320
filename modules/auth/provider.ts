import type { Observable } from 'rxjs';
import { brand } from '../support/brand.ts';
import { abortable } from '../support/async.ts';
import { BaseModuleProvider, type IModuleProvider } from '../core/provider.ts';
import { TENURE, type Tenure, tenureOf } from '../support/tenure.ts';
import { VERSION } from '../support/version.ts';
import { AuthError } from './errors.ts';
import type {
  AcquireTokenOptions,
  AuthAccount,
  AuthToken,
  FlatTokenOptions,
  IAuthProvider,
  LoginOptions,
  TokenProvider,
  TokenProviderOptions,
} from './types.ts';

/** What a provider is a view of: the tree's sign-in for the root, and the parent's provider for a child. */
export interface AuthSource
  extends Omit<IAuthProvider, keyof IModuleProvider | 'acquireToken' | 'acquireAccessToken'> {
  acquireToken(options: AcquireTokenOptions): Promise<AuthToken>;
}

function requestIn(options: AcquireTokenOptions | FlatTokenOptions): AcquireTokenOptions['request'] {
  const { scopes, claims } = (options as AcquireTokenOptions | undefined)?.request ?? Object(options);
  if (Array.isArray(scopes)) return { scopes: [...scopes], ...(claims && { claims }) };
  throw new AuthError('config', "Give a token's scopes as a list: { scopes: ['api://orders/.default'] }.");
}

/** One instance's view of the tree's sign-in. Its streams and token calls end with the instance. */
export class AuthProvider extends BaseModuleProvider implements IAuthProvider {
  static {
    brand(this, 'AuthProvider');
  }
  readonly #source: AuthSource;

  /** With a `tenure`, it serves that account alone, and stays that account's while its instance ends. */
  constructor(source: AuthSource, onDispose?: () => void, tenure?: Tenure) {
    super({ version: VERSION, config: source });
    TENURE.set(this, () => tenure ?? tenureOf(source));
    this.#source = source;
    if (onDispose) this._addTeardown(onDispose);
  }

  get enabled(): boolean {
    return this.#source.enabled;
  }

  get required(): boolean {
    return this.#source.required;
  }

  get hasTokenProvider(): boolean | undefined {
    return this.#source.hasTokenProvider;
  }

  get canLogout(): boolean | undefined {
    return this.#source.canLogout;
  }

  get account(): AuthAccount | null {
    return tenureOf(this).account as AuthAccount | null;
  }

  get account$(): Observable<AuthAccount | null> {
    return this._own(this.#source.account$);
  }

  get interactionRequired(): boolean {
    return this.#source.interactionRequired;
  }

  get interactionRequired$(): Observable<boolean> {
    return this._own(this.#source.interactionRequired$);
  }

  async acquireToken(options: AcquireTokenOptions | FlatTokenOptions): Promise<AuthToken> {
    const request = requestIn(options);
    const tenure = tenureOf(this);
    const call = new AbortController();
    const withdraw = this._addTeardown(() => call.abort());
    try {
      call.signal.throwIfAborted();
      options.signal?.throwIfAborted();
      tenure.signal.throwIfAborted();
      const token = this.#source.acquireToken({ ...options, request, signal: call.signal });
      return await tenure.limit(abortable(abortable(token, call.signal), options.signal));
    } catch (error) {
      call.abort();
      throw error;
    } finally {
      withdraw();
    }
  }

  async acquireAccessToken(options: AcquireTokenOptions | FlatTokenOptions): Promise<string> {
    return (await this.acquireToken(options)).accessToken;
  }

  login(options?: LoginOptions): Promise<AuthAccount> {
    return this.#source.login(options);
  }

  logout(): Promise<void> {
    return this.#source.logout();
  }

  setTokenProvider(
    provider: TokenProvider,
    account?: AuthAccount | null,
    options?: TokenProviderOptions,
  ): void {
    this.#source.setTokenProvider(provider, account, options);
  }
}
