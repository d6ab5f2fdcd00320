import type { Configuration } from '@azure/msal-browser';
import { AuthError } from '../errors.ts';
import type { AuthClientConfig } from '../types.ts';

export type CheckedConfig = AuthClientConfig & { redirectUri: string };

export const NETWORK_TIMEOUT_MS = 30_000;
/** MSAL's own minute is too short for a password and a second factor. */
const POPUP_TIMEOUT_MS = 600_000;
const LOOPBACK = /^(localhost|\[::1]|127(\.\d+){3})$/;
const ENTRA_ID =
  /^login\.(microsoftonline\.(com|us)|microsoft\.com|windows\.net|partner\.microsoftonline\.cn)$|\.(ciam|b2c)login\.com$/;

export function secureUrl(what: string, text: string, base?: string): URL {
  const url = URL.canParse(text, base) ? new URL(text, base) : undefined;
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname))) return url;
  throw new AuthError(
    'config',
    `${what} is "${text}", but must be an https: URL. Plain HTTP is allowed only for localhost, 127.0.0.1 and [::1].`,
  );
}

/** Refuses what cannot work or is not safe, before anything is sent. `pageUrl` is absent outside a page. */
export function checkClientConfig(config: AuthClientConfig, pageUrl?: string): CheckedConfig {
  if (!pageUrl || typeof window === 'undefined') {
    throw new AuthError(
      'config',
      'MSAL needs a browser page. Elsewhere, give tokens with setTokenProvider(fn).',
    );
  }
  if (!config.clientId) {
    throw new AuthError(
      'config',
      'auth.clientId is missing. Copy it from the registration at your provider.',
    );
  }
  const authority = secureUrl('auth.authority', config.authority).href.replace(/\/$/, '');
  if (!config.redirectUri) {
    throw new AuthError(
      'config',
      "Sign-in needs a redirect page on this page's origin. Serve a copy of auth-redirect.html and name it in " +
        'data-redirect-uri (in code: redirectUri), or give your own tokens with portico.setTokenProvider(fn).',
    );
  }
  const redirect = secureUrl('The redirect page', config.redirectUri, pageUrl);
  const { origin } = new URL(pageUrl);
  if (redirect.origin !== origin) {
    throw new AuthError(
      'config',
      `The redirect page ${redirect.href} is not on this page's origin. Serve a copy of it on ${origin}, and name that.`,
    );
  }
  return { ...config, authority, redirectUri: redirect.href };
}

async function fetchMetadata(authority: string): Promise<string> {
  const url = `${authority}/.well-known/openid-configuration`;
  let metadata: Record<string, unknown>;
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(NETWORK_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`it answered ${response.status}`);
    metadata = await response.json();
    if (!metadata.authorization_endpoint) throw new Error('it names no authorization_endpoint');
  } catch (cause) {
    const fault = cause instanceof SyntaxError ? 'it is not JSON' : (cause as Error).message;
    throw new AuthError(
      'unreachable',
      `The sign-in provider did not give its settings at ${url} (${fault}). ` +
        `Check that it is running, that auth.authority is right, and that it allows requests from ${location.origin}.`,
      { cause },
    );
  }
  for (const [key, value] of Object.entries(metadata)) {
    if (key.endsWith('_endpoint')) secureUrl(`The ${key} in ${url}`, String(value));
  }
  return JSON.stringify(metadata);
}

export async function toMsalConfiguration(config: CheckedConfig): Promise<Configuration> {
  const authority = new URL(config.authority);
  const entra = ENTRA_ID.test(authority.hostname);
  // MSAL's own look-up refuses an http: authority, and lower-cases the path, which not every provider forgives.
  const metadata = entra ? '' : await fetchMetadata(config.authority);
  return {
    auth: {
      clientId: config.clientId,
      authority: config.authority.replace(/^http:/, 'https:'),
      authorityMetadata: metadata,
      // MSAL asks Microsoft about any host that is not listed here.
      knownAuthorities: entra && authority.hostname.startsWith('login.') ? [] : [authority.host],
      redirectUri: config.redirectUri,
      postLogoutRedirectUri: config.redirectUri,
      ...(!entra && { OIDCOptions: { defaultScopes: ['openid', 'profile', ...(config.scopes ?? [])] } }),
    },
    cache: { cacheLocation: config.cacheLocation ?? 'sessionStorage' },
    system: {
      protocolMode: entra ? 'AAD' : 'OIDC',
      allowPlatformBroker: false,
      popupBridgeTimeout: POPUP_TIMEOUT_MS,
    },
  };
}
