import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import type { Page } from '@playwright/test';
import { answer, button, openPopup } from '../../support/sign-in-site.ts';
import { test as base, expect, manifest } from '../../support/index.ts';
import { type Site, STRICT_POLICY } from '../../support/site.ts';
import { type Internet, startInternet } from './internet.ts';
import { type AccountId, API_KEYS, type TestProvider } from './provider.ts';

/** The apps' services, which take a token only if the provider says that it is for them. */
class Services {
  /** The token of each request so far. */
  readonly tokens: string[] = [];
  /** Gives a `WWW-Authenticate` header to refuse a token with. */
  challenge = (_token: string, _key: string): string | undefined => undefined;
  /** Says which tokens get a 403 for their scopes. */
  lacksScope = (_token: string) => false;
  readonly #provider: TestProvider;

  constructor(provider: TestProvider) {
    this.#provider = provider;
  }

  /** From now on, each token that has been seen gets a 401. */
  revokeTokens() {
    const revoked = [...this.tokens];
    this.challenge = (token) => (revoked.includes(token) ? 'Bearer error="invalid_token"' : undefined);
  }

  /** `reply` makes the answer for a good token. */
  handler(key: string, reply: (owner: string, request: IncomingMessage) => unknown) {
    return async (request: IncomingMessage, response: ServerResponse) => {
      const token = request.headers.authorization?.replace('Bearer ', '') ?? '';
      this.tokens.push(token);
      const challenge = this.challenge(token, key);
      if (challenge) return response.writeHead(401, { 'www-authenticate': challenge }).end();
      if (this.lacksScope(token))
        return response.writeHead(403, { 'www-authenticate': 'Bearer error="insufficient_scope"' }).end();
      const owner = await this.#provider.ownerOf(token, key);
      if (!owner) return response.writeHead(403).end();
      const body = JSON.stringify(await reply(owner, request));
      return response.writeHead(200, { 'content-type': 'application/json' }).end(body);
    };
  }
}

function setUp<T extends TestProvider>(site: Site, provider: T, auth: object) {
  const services = new Services(provider);
  const config = {
    apps: API_KEYS.map((appKey) =>
      manifest('sign-in/caller', {
        appKey,
        displayName: `App ${appKey}`,
        ...(appKey === 'plans' && { roles: ['planner'] }),
      }),
    ),
    services: API_KEYS.map((key) => ({ key, uri: `/own/${key}`, scopes: provider.scopesOf(key) })),
    auth: { ...provider.auth, ...auth },
  };
  site.files['/portal.config.json'] = config;
  for (const key of API_KEYS) {
    site.files[`/own/${key}/notes`] = services.handler(key, async (owner, request) => {
      const { note } = (await json(request)) as { note: string };
      return `${owner} to api://${key} ${note}`.trim();
    });
  }
  return {
    ...site,
    provider,
    services,
    config,
    async signIn(page: Page, path: string, account: AccountId = 'planner') {
      await page.goto(site.url + path);
      await provider.signIn(page, account);
      await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');
    },
    /** Makes an app's first call, with the consent that its provider may want. */
    async firstCall(page: Page, key: string, account: AccountId = 'planner') {
      await button(page, `Send to ${key}`).click();
      if (provider.asksConsent) await button(await openPopup(page), 'Continue').click();
      await expect(answer(page, key)).toHaveText(`${account} to api://${key}`);
    },
  };
}

export type StartProvider<T = TestProvider> = (site: Site, internet: Internet) => T | Promise<T>;
type PortalAt = <T extends TestProvider>(
  start: StartProvider<T>,
  auth?: object,
) => Promise<ReturnType<typeof setUp<T>>>;

export const test = base.extend<{ portalAt: PortalAt }, { internet: Internet; chromiumArgs: string[] }>({
  chromiumArgs: [[], { option: true, scope: 'worker' }],

  internet: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const internet = await startInternet();
      await use(internet);
      internet.close();
    },
    { scope: 'worker' },
  ],

  /** Firefox cannot be pointed at the mock, so it runs only journeys with the local provider. */
  launchOptions: [
    async ({ launchOptions, browserName, internet, chromiumArgs }, use) => {
      const args = browserName === 'chromium' ? [...internet.chromiumArgs, ...chromiumArgs] : [];
      await use({ ...launchOptions, args: [...(launchOptions.args ?? []), ...args] });
    },
    { scope: 'worker' },
  ],

  /** Starts a portal with four apps that signs in at a provider. `auth` is added to the provider's own config. */
  async portalAt({ serve, internet }, use) {
    const providers: { close?(): unknown }[] = [];
    await use(async (start, auth = {}) => {
      const site = await serve({ services: true, policy: STRICT_POLICY.replace("'self'", "'self' https:") });
      const provider = await start(site, internet);
      providers.push(provider as object);
      return setUp(site, provider, auth);
    });
    for (const provider of providers) await provider.close?.();
  },
});

export const accountOf = (page: Page) =>
  page.locator('portico-portal').evaluate(({ modules }) => modules.auth.account);

export const welcome = (page: Page) => page.getByRole('heading', { name: 'Welcome' });

/** Goes to another app with no page load. */
export async function openApp(page: Page, key: string) {
  await page
    .locator('portico-portal')
    .evaluate(({ modules }, path) => modules.navigation.push(path), `/apps/${key}`);
}

/** Sets the browser's clock to some minutes from now. */
export async function skipMinutes(page: Page, minutes: number) {
  await page.clock.setFixedTime(Date.now() + minutes * 60_000);
}
