import { InteractionRequiredAuthError, AuthError as MsalError, ServerError } from '@azure/msal-browser';
import { messageOf } from '../../core/errors.ts';
import { AuthError, type AuthErrorReason } from '../errors.ts';
import type { CheckedConfig } from './settings.ts';

/** What a silent attempt ends in when the sign-in has lapsed, or when the browser keeps cookies from frames. */
const LAPSES = [
  'invalid_grant',
  'timed_out',
  'no_account_error',
  'account_selection_required',
  'authority_mismatch',
];

export function needsUser(error: unknown): boolean {
  return (
    error instanceof InteractionRequiredAuthError ||
    (error instanceof MsalError && LAPSES.includes(error.errorCode))
  );
}

/** Some providers quote the token that they refuse. */
function redact(text: string): string {
  return text.replace(/eyJ[\w.-]+|[\w-]{40,}[\w.-]*/g, '[removed]');
}

function explain(error: MsalError, config: CheckedConfig): [AuthErrorReason, string] {
  const { errorCode: code } = error;
  const answer = `${code}: ${error.errorMessage}`;
  switch (code) {
    case 'user_cancelled':
    case 'interaction_in_progress_cancelled':
      return ['cancelled', 'Sign-in was left before it finished. Try again.'];
    case 'timed_out':
      return [
        'cancelled',
        `Sign-in did not come back in time. Try again, and check that ${config.redirectUri} is served.`,
      ];
    case 'popup_window_error':
    case 'empty_window_error':
      return [
        'popup-blocked',
        'The browser blocked the sign-in window. Allow popups for this site, and try again.',
      ];
    case 'endpoints_resolution_error':
    case 'network_error':
    case 'no_network_connectivity':
    case 'server_error':
    case 'temporarily_unavailable':
      return [
        'unreachable',
        `The sign-in provider at ${config.authority} could not be reached (${code}). Check the connection, ` +
          `auth.authority, and that the provider allows requests from ${location.origin}.`,
      ];
    case 'invalid_client':
    case 'unauthorized_client':
      return [
        'config',
        `The sign-in provider does not accept the client id "${config.clientId}" (${answer}). ` +
          'Check auth.clientId, and that it is registered as a single-page application.',
      ];
    case 'block_iframe_reload':
    case 'block_nested_popups':
      return ['config', `${config.redirectUri} served the portal. It must serve auth-redirect.html.`];
    case 'in_mem_redirect_unavailable':
      return [
        'config',
        'Signing in by redirect cannot work with "memoryStorage". Choose another auth.cacheLocation.',
      ];
  }
  return error instanceof ServerError || error instanceof InteractionRequiredAuthError
    ? [
        'refused',
        `The sign-in provider refused (${answer}). Check the scopes, and the account's access to "${config.clientId}".`,
      ]
    : ['failed', `Sign-in with ${config.authority} failed (${answer}).`];
}

/** Turns whatever MSAL threw into an error that names the cause and holds no token. */
export function toAuthError(error: unknown, config: CheckedConfig): AuthError {
  if (error instanceof AuthError) return error;
  if (!(error instanceof MsalError)) {
    return new AuthError('failed', `Sign-in with ${config.authority} failed: ${redact(messageOf(error))}`, {
      cause: error,
    });
  }
  for (const key of ['message', 'errorMessage', 'stack'] as const) error[key] = redact(error[key] ?? '');
  return new AuthError(...explain(error, config), { cause: error, code: error.errorCode });
}
