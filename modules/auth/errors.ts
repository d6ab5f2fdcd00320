import { brand } from '../support/brand.ts';

export type AuthErrorReason =
  /** A setting is missing or wrong, here or in the provider's registration. */
  | 'config'
  | 'unreachable'
  /** The provider answered with an error, which `code` holds. */
  | 'refused'
  | 'cancelled'
  | 'popup-blocked'
  /** The account that the call was made for has signed out or been replaced. */
  | 'account-changed'
  | 'redirect-loop'
  | 'failed';

/** Signing in, or getting a token, failed. It never holds a token. */
export class AuthError extends Error {
  static {
    brand(this, 'AuthError');
  }
  override name = 'AuthError';
  declare readonly reason: AuthErrorReason;
  /** The provider's or MSAL's own error code, such as `invalid_scope`. */
  declare readonly code?: string;

  constructor(reason: AuthErrorReason, message: string, options?: ErrorOptions & { code?: string }) {
    super(message, options);
    this.reason = reason;
    this.code = options?.code;
  }
}

export function accountChanged(): AuthError {
  return new AuthError(
    'account-changed',
    'The account that this call was made for is no longer signed in. Sign in and try again.',
  );
}
