import type { Page } from '@playwright/test';
import { decodeJwt } from 'jose';
import {
  APP_KEYS,
  answer,
  button,
  expectAnswer,
  lapse,
  note,
  openHostPage,
  openPopup,
  sendTogether,
  signInByPopup,
  signInSite,
  signOut,
  watchPageLoads,
  watchTokenEndpoint,
} from '../support/sign-in-site.ts';
import { reportsOf } from '../support/host-page.ts';
import { expect, expectAccessible, signIn, test } from '../support/index.ts';

const HOUR = 3_600_000;

/** Whether any script that the page has fetched so far holds MSAL. */
function watchForMsal(page: Page) {
  const scripts: Promise<string>[] = [];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  return async () => (await Promise.all(scripts)).some((code) => code.includes('acquireTokenSilent'));
}

const visitsToProvider = (site: { requests: string[] }) =>
  site.requests.filter((path) => path.startsWith('/oidc/auth?')).length;

test.describe('the portal', () => {
  test('comes back to the exact deep link after sign-in @firefox', async ({ page, serve }) => {
    const site = await signInSite(serve);
    const link = `${site.url}/apps/a/item/7?q=1#notes`;
    await signIn(page, link);
    await expectAnswer(page, 'a', 'planner');
    expect(page.url()).toBe(link);

    await page.reload();
    await expectAnswer(page, 'a', 'planner');
    expect(visitsToProvider(site)).toBe(1);
  });

  test('keeps the roles through a reload', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/plans`);
    await expectAnswer(page, 'plans', 'planner');
    await page.reload();
    await expectAnswer(page, 'plans', 'planner');
    const roles = await page.locator('portico-portal').evaluate(({ modules }) => modules.auth.account.roles);
    expect(roles).toEqual(['planner', 'viewer']);
  });

  test('sends each local service a token of its own, and they answer 401 or 403 otherwise', async ({
    page,
    portal,
    request,
  }) => {
    const discovery = page.waitForResponse('**/api/services');
    await signIn(page, portal.url, 'Viewer');
    expect((await discovery).status()).toBe(200);
    const authorization = (await (await discovery).request().headerValue('authorization')) as string;
    expect(decodeJwt(authorization.slice('Bearer '.length))).toMatchObject({
      sub: 'viewer',
      aud: 'api://discovery',
    });

    const handover = `${portal.url}/api/handover/projects/any/steps`;
    const token = await page
      .locator('portico-portal')
      .evaluate((shell) =>
        shell.modules.auth.acquireAccessToken({ request: { scopes: ['api://handover/.default'] } }),
      );
    expect((await request.get(handover)).status()).toBe(401);
    expect((await request.get(handover, { headers: { authorization } })).status()).toBe(401);
    expect((await request.get(handover, { headers: { authorization: `Bearer ${token}` } })).status()).toBe(
      403,
    );
  });

  test('downloads MSAL only when auth is configured', async ({ page, serve }) => {
    const site = await signInSite(serve);
    const hasMsal = watchForMsal(page);
    site.files['/portal.config.json'] = { ...site.config, auth: undefined };
    await page.goto(`${site.url}/apps/a`);
    await button(page, 'Send to a').click();
    await expect(answer(page, 'a')).toContainText('Add "auth" to the config');
    expect(site.notes.tokens).toEqual([]);
    expect(await hasMsal()).toBe(false);

    site.files['/portal.config.json'] = { ...site.config, auth: { ...site.config.auth, required: false } };
    await page.reload();
    await expect(button(page, 'Send to a')).toBeVisible();
    expect(await hasMsal()).toBe(true);
  });

  test('hides an app from an account without its role, and refuses its deep link', async ({
    page,
    serve,
  }) => {
    const site = await signInSite(serve);
    await signIn(page, site.url, 'Viewer');
    await expect(page.getByRole('link', { name: /App a/ }).first()).toBeVisible();
    await expect(page.getByRole('link', { name: /Plans/ })).toHaveCount(0);

    await page.goto(`${site.url}/apps/plans/7`);
    await expect(page.getByText(/role.*planner|planner.*role/).first()).toBeVisible();
    expect(site.requests).not.toContain('/fixtures/sign-in/caller.js');
  });

  test('retries a 401 once with a renewed token', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/a`);
    await expectAnswer(page, 'a', 'planner');
    site.notes.revokeTokens();
    await expectAnswer(page, 'a', 'planner');
    const [first, refused, renewed] = site.notes.tokens;
    expect(refused).toBe(first);
    expect(renewed).not.toBe(first);

    site.notes.refuses = () => true;
    await button(page, 'Send to a').click();
    await expect(answer(page, 'a')).toContainText('401');
    expect(site.notes.tokens).toHaveLength(5);
  });

  test('signs in after a sign-in was abandoned or cancelled', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await page.goto(`${site.url}/apps/a`);
    await expect(button(page, 'Planner')).toBeVisible();
    await page.goto(`${site.url}/apps/b`);
    await button(page, 'Cancel').click();
    await expect(page.getByText('access_denied')).toBeVisible();
    expect(visitsToProvider(site)).toBe(2);

    await page.reload({ waitUntil: 'commit' });
    await button(page, 'Planner').click();
    await expectAnswer(page, 'b', 'planner');
  });

  test('lets Back leave the provider, and then offers a button', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await page.goto(`${site.url}/apps/a`);
    await expect(button(page, 'Planner')).toBeVisible();
    await page.goBack();
    await signInByPopup(page, 'Planner');
    await expectAnswer(page, 'a', 'planner');
  });

  test('renews in a frame that boots no portal, once the refresh token is refused', async ({
    page,
    serve,
  }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/a`);
    await expect(button(page, 'Send to a')).toBeVisible();
    const framed: string[] = [];
    page.on('request', (request) => {
      if (request.frame() !== page.mainFrame()) framed.push(new URL(request.url()).pathname);
    });
    await page.route(
      '**/oidc/token*',
      (route) => route.fulfill({ status: 400, json: { error: 'invalid_grant' } }),
      { times: 1 },
    );
    await expectAnswer(page, 'a', 'planner');
    expect(framed).toEqual(['/oidc/auth', '/auth-redirect.html', '/auth-redirect.js']);
    await expect(page.locator('iframe')).toHaveCount(0);
  });

  test('asks for a sign-in that lapses during an edit, and then sends the edit @firefox', async ({
    page,
    context,
    serve,
  }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/a`);
    await expectAnswer(page, 'a', 'planner');
    const loads = watchPageLoads(page);
    await note(page, 'a').fill('half a thought');
    await lapse(context, site);
    site.notes.revokeTokens();

    await button(page, 'Send to a').click();
    await expect(button(page, 'Sign in').first()).toBeVisible();
    expect(context.pages()).toHaveLength(1);
    await signInByPopup(page, 'Planner');
    await expect(answer(page, 'a')).toHaveText('planner to api://a half a thought');
    await expect(note(page, 'a')).toHaveValue('half a thought');
    await expect(button(page, 'Sign in')).toHaveCount(0);
    expect(loads).toEqual([]);
  });

  test("never sends one account's edit as another", async ({ page, context, serve }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/a`);
    await note(page, 'a').fill('mine');
    await lapse(context, site);
    await button(page, 'Send to a').click();
    await Promise.all([page.waitForEvent('load'), signInByPopup(page, 'Viewer')]);
    await expect(note(page, 'a')).toHaveValue('');
    await expectAnswer(page, 'a', 'viewer');
    expect(site.notes.tokens).toHaveLength(1);
  });

  test('keeps nothing of one account for the next', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await signIn(page, `${site.url}/apps/plans`);
    await expectAnswer(page, 'plans', 'planner');
    await signOut(page);
    await button(page, 'Viewer').click();

    await expect(page.getByRole('link', { name: /App a/ }).first()).toBeVisible();
    expect(page.url()).toBe(`${site.url}/`);
    await expect(page.getByText(/Plan(s|ner)/)).toHaveCount(0);
    expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain('planner');
    await page.getByRole('link', { name: /App a/ }).first().click();
    await expectAnswer(page, 'a', 'viewer');
  });

  test('shares a sign-in and a sign-out between tabs with localStorage', async ({ page, context, serve }) => {
    const site = await signInSite(serve, { cacheLocation: 'localStorage' });
    await signIn(page, `${site.url}/apps/a`);
    const other = await context.newPage();
    await other.goto(`${site.url}/apps/b`);
    await expectAnswer(other, 'b', 'planner');
    await expectAnswer(page, 'a', 'planner');
    expect(visitsToProvider(site)).toBe(1);

    await signOut(page);
    await expect(button(page, 'Viewer')).toBeVisible();
    await expect(button(await openPopup(other), 'Viewer')).toBeVisible();
  });

  test('shows no token in a URL, log, error or event', async ({ page, context, serve }) => {
    const site = await signInSite(serve);
    const exchanges = watchTokenEndpoint(context);
    const seen: string[] = [];
    context.on('console', (message) => seen.push(message.text()));
    context.on('weberror', (failure) => seen.push(String(failure.error().stack)));
    context.on('request', (request) => seen.push(request.url()));
    page.on('framenavigated', (frame) => seen.push(frame.url()));
    await signIn(page, `${site.url}/apps/a`);
    await page.locator('portico-portal').evaluate(({ modules: { auth, app, event, http } }) => {
      const plain = (_key: string, value: unknown) =>
        value instanceof Error ? [Object.entries(value), value.stack, value.cause] : value;
      for (const stream of [auth.account$, app.error$, event.event$, http.activity$]) {
        stream.subscribe((record) => console.log('record', JSON.stringify(record?.detail ?? record, plain)));
      }
    });

    site.notes.refuses = () => true;
    await button(page, 'Send to a').click();
    await expect(answer(page, 'a')).toContainText('401');
    const quoteToken = (route) =>
      route.fulfill({
        status: 400,
        json: {
          error: 'invalid_request',
          error_description: `bad ${new URLSearchParams(route.request().postData()).get('refresh_token')}`,
        },
      });
    await page.route('**/oidc/token*', quoteToken, { times: 1 });
    await button(page, 'Send to a').click();
    await expect(answer(page, 'a')).toContainText('invalid_request');
    seen.push(await answer(page, 'a').innerText());
    await signOut(page);
    await expect(button(page, 'Viewer')).toBeVisible();

    const tokens = exchanges
      .flatMap(({ got }) => [got.access_token, got.id_token, got.refresh_token])
      .filter(Boolean);
    expect(tokens.length).toBeGreaterThanOrEqual(9);
    expect(seen.join()).toMatch(/record.*api:\/\/a/);
    expect(seen.filter((text) => tokens.some((token) => text.includes(token)))).toEqual([]);
  });

  test('returns to its own origin only', async ({ page, serve }) => {
    const site = await signInSite(serve);
    const elsewhere = await serve();
    await page.goto(`${site.url}/apps/a`);
    await expect(button(page, 'Planner')).toBeVisible();
    // The local provider shares the portal's origin, and so its storage.
    const replaced = await page.evaluate((url) => {
      const key = Object.keys(sessionStorage).find((name) => name.endsWith('request.origin'));
      if (key) sessionStorage.setItem(key, url);
      return key;
    }, elsewhere.url);
    expect(replaced).toBeDefined();
    await button(page, 'Planner').click();
    await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');
    expect(page.url()).toBe(`${site.url}/`);

    const login = page
      .locator('portico-portal')
      .evaluate(({ modules }, returnTo) => modules.auth.login({ returnTo }), elsewhere.url);
    await expect(login).rejects.toThrow(`must be an address on ${site.url}`);
    expect(elsewhere.requests).toEqual([]);
  });

  test('refuses plain HTTP for a provider that is not on loopback', async ({ page, serve }) => {
    const site = await signInSite(serve, { authority: 'http://id.invalid/oidc' });
    const attempts: string[] = [];
    await page.route('*://id.invalid/**', (route) =>
      route.abort().then(() => attempts.push(route.request().url())),
    );
    await page.goto(site.url);
    await expect(page.getByText('Plain HTTP is allowed only for localhost')).toBeVisible();
    expect(attempts).toEqual([]);
  });

  test('names a provider that is down, and signs in once it is back', async ({ page, serve }) => {
    const site = await signInSite(serve);
    const discovery = '/oidc/.well-known/openid-configuration';
    site.files[discovery] = (_request, response) => response.writeHead(503).end();
    const loads = watchPageLoads(page);
    await page.goto(site.url);
    await expect(page.getByText(`${site.url}${discovery} (it answered 503)`)).toBeVisible();
    expect(loads).toHaveLength(1);

    delete site.files[discovery];
    await signIn(page, site.url);
  });

  test('names a token endpoint that is down, and does not redirect again', async ({ page, serve }) => {
    const site = await signInSite(serve);
    site.files['/oidc/token'] = (request) => request.destroy();
    await page.goto(site.url);
    await button(page, 'Planner').click();
    await expect(page.getByText(`${site.url}/oidc could not be reached`)).toBeVisible();
    expect(visitsToProvider(site)).toBe(1);
  });

  test('names a wrong client id', async ({ page, serve }) => {
    const site = await signInSite(serve, { clientId: 'protico' });
    await page.goto(site.url);
    await expect(page.getByText('No application has the client id protico')).toBeVisible();
    expect(visitsToProvider(site)).toBe(1);
  });

  test('stops when the redirect page keeps losing the answer', async ({ page, serve }) => {
    const site = await signInSite(serve);
    site.files['/auth-redirect.js'] = `location.replace('/');`;
    await page.goto(site.url);
    await button(page, 'Planner').click();
    await expect(page.getByText('never finished')).toBeVisible();
    expect(visitsToProvider(site)).toBe(3);
  });
});

test.describe('the script tag', () => {
  test('offers a button that signs in by popup, and leaves the page where it is @firefox', async ({
    page,
    serve,
  }) => {
    const site = await signInSite(serve);
    const url = await openHostPage(page, site);
    const loads = watchPageLoads(page);
    await signInByPopup(page, 'Viewer');
    await expectAnswer(page, 'a', 'viewer');
    expect([page.url(), await page.title(), loads]).toEqual([url, 'Host', []]);
  });

  test('offers the sign-in in the picker too, whose search then goes on', async ({ page, portal }) => {
    await page.goto(`${portal.hostUrl}/existing-page/`);
    await page.getByRole('button', { name: /^Context/ }).click();
    const panel = page.getByRole('dialog', { name: 'Choose a context' });
    await page.keyboard.type('Ørnefjæra Water');
    await expect(panel).toContainText('Sign in to search contexts');
    await expectAccessible(page);
    const [popup] = await Promise.all([
      page.waitForEvent('popup'),
      panel.getByRole('button', { name: 'Sign in' }).click(),
    ]);
    await button(popup, 'Viewer').click();
    await expect(panel.getByRole('option').first()).toContainText('Ørnefjæra Water Works');
    await expect(panel.getByRole('combobox')).toBeFocused();
    await expect(button(page, 'Sign in')).toHaveCount(0);
  });

  test('signs the sample page in silently when the provider has a session', async ({
    page,
    context,
    portal,
  }) => {
    await signIn(page, portal.url);
    const host = await context.newPage();
    await host.goto(`${portal.hostUrl}/existing-page/`);
    await expect(host.locator('portico-app').first()).toHaveAttribute('state', 'ready');
    expect(await host.evaluate(async () => (await window.portico.ready).auth.account?.name)).toBe('Planner');
    expect(context.pages()).toHaveLength(2);
  });

  test("uses the page's token function, with no MSAL and no provider", async ({ page, serve }) => {
    const site = await signInSite(serve);
    const hasMsal = watchForMsal(page);
    const script = `portico.setTokenProvider(({ scopes, forceRefresh }) => scopes[0].slice(0, 7) + (forceRefresh ? '-new' : ''))`;
    site.notes.refuses = (token) => token === 'api://b';
    await openHostPage(page, site, { script });
    await sendTogether(page);
    await expect(answer(page, 'a')).toHaveText('api://a to any');
    await expect(answer(page, 'b')).toHaveText('api://b-new to any');
    expect(await hasMsal()).toBe(false);
    expect(site.requests.filter((path) => path.startsWith('/oidc'))).toEqual([]);
  });

  test('names both remedies where the page has no redirect page, and takes a late token function', async ({
    page,
    serve,
  }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site, { redirectPage: false });
    await button(page, 'Sign in').first().click();
    await expect(page.getByText(/data-redirect-uri.*setTokenProvider/)).toBeVisible();

    await page.evaluate(() => window.portico.setTokenProvider(() => 'late'));
    await button(page, 'Send to a').click();
    await expect(answer(page, 'a')).toHaveText('late to any');
  });

  for (const missing of ['/auth-redirect.html', '/auth-redirect.js']) {
    test(`names a missing ${missing} once the popup is closed`, async ({ page, serve }) => {
      const site = await signInSite(serve);
      await openHostPage(page, site);
      await expect(button(page, 'Sign in').first()).toBeVisible();
      site.files[missing] = null;
      const popup = await openPopup(page);
      await button(popup, 'Planner').click();
      await popup.waitForURL(/auth-redirect\.html/);
      await popup.close();
      await expect(page.getByText(`${missing} answered 404. Serve copies`)).toBeVisible();
      expect(await reportsOf(page)).toEqual([expect.stringContaining(`${missing} answered 404`)]);
    });
  }

  test('signs in after the popup was closed', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site);
    const popup = await openPopup(page);
    await expect(button(popup, 'Planner')).toBeVisible();
    await popup.close();
    await expect(page.getByText('The sign-in window was closed')).toBeVisible();
    await signInByPopup(page, 'Planner');
    await expectAnswer(page, 'a', 'planner');
  });

  test('shows one prompt for three apps, and gives each its own scopes', async ({ page, context, serve }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site);
    await signInByPopup(page, 'Planner');
    await expect(button(page, 'Send to a')).toBeVisible();
    await lapse(context, site);
    await sendTogether(page);

    let popups = 0;
    page.on('popup', () => popups++);
    const popup = await openPopup(page);
    await button(page, 'Sign in').last().click();
    await button(popup, 'Planner').click();
    for (const key of APP_KEYS) await expect(answer(page, key)).toHaveText(`planner to api://${key}`);
    expect(popups).toBe(1);
  });

  test('renews tokens that expire together, each with the newest refresh token', async ({
    page,
    context,
    serve,
  }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site);
    await signInByPopup(page, 'Planner');
    for (const key of APP_KEYS) await expectAnswer(page, key, 'planner');
    const exchanges = watchTokenEndpoint(context);
    const visits = visitsToProvider(site);

    await page.clock.setFixedTime(Date.now() + 2 * HOUR);
    await sendTogether(page);
    for (const key of APP_KEYS) await expect(answer(page, key)).toHaveText(`planner to api://${key}`);
    expect(new Set(site.notes.tokens).size).toBe(6);
    await expect.poll(() => exchanges.length).toBe(3);
    const sent = exchanges.map((exchange) => exchange.sent.get('refresh_token'));
    expect(new Set(sent).size).toBe(3);
    expect(visitsToProvider(site)).toBe(visits);
  });

  test('forgets an account that signed out while the page was in the history', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site);
    await signInByPopup(page, 'Planner');
    await expect(note(page, 'a')).toBeVisible();
    // Playwright turns the back-forward cache off, so the page is told what a return from it would tell.
    await page.evaluate(() => {
      sessionStorage.clear();
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    });
    await expect(note(page, 'a')).toHaveCount(0);
    await expect(button(page, 'Sign in')).toHaveCount(APP_KEYS.length);
  });

  test('signs out by popup, and remounts the apps for the next account', async ({ page, serve }) => {
    const site = await signInSite(serve);
    await openHostPage(page, site);
    await signInByPopup(page, 'Planner');
    await expectAnswer(page, 'a', 'planner');
    await note(page, 'a').fill('mine');
    await page.evaluate(async () => (await window.portico.ready).auth.logout());
    await expect(note(page, 'a')).toHaveCount(0);
    await signInByPopup(page, 'Viewer');
    await expectAnswer(page, 'a', 'viewer');
  });
});

test("the provider's pages are accessible in light and dark, and load nothing from outside", async ({
  page,
  portal,
}) => {
  const origins = new Set<string>();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(portal.url);
  await expect(button(page, 'Planner')).toBeVisible();
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
  expect([...origins]).toEqual([portal.url]);
});
