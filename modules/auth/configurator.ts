import type { AuthAccount, AuthClientConfig, AuthInteraction, TokenProvider } from './types.ts';

export interface AuthConfig {
  client?: AuthClientConfig;
  tokenProvider?: TokenProvider;
  account?: AuthAccount | null;
  interaction?: AuthInteraction;
}

export class AuthConfigurator {
  readonly config: AuthConfig = {};

  setClientConfig(client: AuthClientConfig): this {
    this.config.client = client;
    return this;
  }

  /** Takes the place of MSAL, which is then not downloaded. */
  setTokenProvider(provider: TokenProvider, account?: AuthAccount | null): this {
    this.config.account = account;
    this.config.tokenProvider = provider;
    return this;
  }

  /** With `redirect`, the start sends a signed-out user to the provider if sign-in is required. Default: `popup`. */
  setInteraction(interaction: AuthInteraction): this {
    this.config.interaction = interaction;
    return this;
  }
}
