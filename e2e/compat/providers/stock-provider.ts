import type { KoaContextWithOIDC } from 'oidc-provider';
import { listen } from '../../../portal/dev/site/static-files.ts';
import { button } from '../../support/sign-in-site.ts';
import type { Site } from '../../support/site.ts';
import { ACCOUNTS, type AccountId, API_KEYS, type TestProvider } from './provider.ts';

export interface StockOptions {
  /** Asks for a refresh token, in the way that OpenID Connect Core 11 lays down. */
  offline?: boolean;
  /** Puts the provider on another site than the portal, so that frames get none of its cookies. */
  crossSite?: boolean;
  /** Gives the APIs' scopes only to a request that names this `resource` (RFC 8707). */
  resource?: string;
}

/**
 * `oidc-provider` with its own pages and policies. It is told only what any provider must be: the client, its
 * origin, the scopes and the accounts. So the profile comes from UserInfo alone, and each scope needs consent.
 */
export async function stockProvider(site: Site, { offline, crossSite, resource }: StockOptions = {}) {
  const { default: Provider } = await import('oidc-provider');
  const server = await listen(0, (request, response) => oidc.callback()(request, response));
  const issuer = `http://${crossSite ? '127.0.0.1' : 'localhost'}:${server.port}`;
  const redirectPage = `${site.url}/auth-redirect.html`;
  const apiScopes = API_KEYS.map((key) => `${key}.read`);
  const oidc = new Provider(issuer, {
    clients: [
      {
        client_id: 'portico',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: [redirectPage],
        post_logout_redirect_uris: [redirectPage],
      },
    ],
    clientBasedCORS: (_context, origin) => origin === site.url,
    scopes: ['openid', 'offline_access', ...(resource ? [] : apiScopes)],
    ...(resource && {
      features: {
        resourceIndicators: {
          getResourceServerInfo: () => ({ scope: apiScopes.join(' '), audience: resource }),
        },
      },
    }),
    claims: { profile: ['name', 'roles'] },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({ sub, ...ACCOUNTS[sub as AccountId] }),
    }),
  });
  const grants = new Set<{ destroy(): Promise<void> }>();
  oidc.on('grant.saved', (grant) => grants.add(grant));

  /** Each request as `<route>`, or `token <grant type> <status>`. */
  const log: string[] = [];
  oidc.use(async (context, next) => {
    await next();
    const { route, params } = (context as KoaContextWithOIDC).oidc ?? {};
    if (context.method === 'OPTIONS' || !route) return;
    log.push(route === 'token' ? `token ${String(params?.grant_type)} ${context.status}` : route);
  });

  const provider: TestProvider = {
    auth: {
      clientId: 'portico',
      authority: issuer,
      ...(offline && { scopes: ['offline_access'], authorizeParameters: { prompt: 'consent' } }),
    },
    scopesOf: (key) => [`${key}.read`],
    asksConsent: true,
    async ownerOf(token, key) {
      const found = await oidc.AccessToken.find(token);
      return found?.scopes.has(`${key}.read`) ? found.accountId : undefined;
    },
    async signIn(page, account) {
      await page.getByPlaceholder('Enter any login').fill(account);
      await page.getByPlaceholder('and password').fill('any');
      await button(page, 'Sign-in').click();
      await button(page, 'Continue').click();
    },
    confirmSignOut: (page) => button(page, 'Yes, sign me out').click(),
    async lapse(context) {
      await context.clearCookies({ name: /^_session/ });
      await Promise.all([...grants].map((grant) => grant.destroy()));
    },
  };
  return {
    ...provider,
    log,
    close: () => server.close(),
    /** Edits the answers of one route, to stand for another provider that the standards also allow. */
    vary(route: string, edit: (context: KoaContextWithOIDC & { body: Record<string, unknown> }) => void) {
      oidc.use(async (context, next) => {
        await next();
        if ((context as KoaContextWithOIDC).oidc?.route === route) edit(context as never);
      });
    },
  };
}
