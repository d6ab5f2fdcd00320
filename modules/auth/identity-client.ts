import type { AuthAccount, AuthInteraction, AuthToken, LoginOptions } from './types.ts';

export type IssuedToken = AuthToken & { account: AuthAccount };

/** The protocol, as a session needs it. Failures are `AuthError`s. */
export interface IdentityClient {
  /** Finishes a redirect that has come back, and returns the account that the browser holds. */
  restore(): Promise<AuthAccount | null>;
  /** Gets a token with no prompt, or null where only the user can help. Also tries when signed out. */
  renew(scopes: string[], forceRefresh: boolean): Promise<IssuedToken | null>;
  /** `onLate` gets the result of a popup that had looked abandoned. */
  popup(options: LoginOptions, onLate: (token: IssuedToken) => void): Promise<IssuedToken>;
  /** Settles only if the page stays or comes back. `unasked` ones are counted, to stop a loop. */
  redirect(options: LoginOptions, unasked?: boolean): Promise<never>;
  /** Brings an open popup to the front. */
  focus(): void;
  /** Does not settle if the page leaves. `onForgotten` runs when the tokens are gone and the page stays. */
  signOut(interaction: AuthInteraction, onForgotten: () => void): Promise<void>;
  /** Tells of a sign-out in another tab that shares the cache, or while this page was in the browser's history. */
  onSignedOutElsewhere?: () => void;
  dispose(): void;
}
