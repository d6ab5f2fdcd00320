import { decodeJwt, UnsecuredJWT } from 'jose';
import { answer, button, expectAnswer, openPopup, signOut } from '../../support/sign-in-site.ts';
import { expect, expectAccessible } from '../../support/index.ts';
import type { Site } from '../../support/site.ts';
import { accountOf, openApp, skipMinutes, test, welcome } from './portal.ts';
import { stockProvider } from './stock-provider.ts';

const stock = (site: Site) => stockProvider(site);
const offline = (site: Site) => stockProvider(site, { offline: true });
/** No frame can help here, so whatever works with no prompt has used a refresh token. */
const crossSite = (site: Site) => stockProvider(site, { offline: true, crossSite: true });
const unconfirmed = (page) => page.getByText('has not confirmed the last sign-out');
const resource = 'https://api.example';
const byResource = (site: Site) => stockProvider(site, { offline: true, crossSite: true, resource });
const isRefresh = ({ oidc }) => oidc.params.grant_type === 'refresh_token';

test.describe('a refresh that cannot widen scopes', () => {
  test('leads to a frame, then to a prompt, whose refresh token serves every API so far', async ({
    page,
    portalAt,
  }) => {
    const portal = await portalAt(crossSite);
    const { log } = portal.provider;
    await portal.signIn(page, '/apps/a');
    log.length = 0;
    await button(page, 'Send to a').click();
    await expect(button(page, 'Sign in').first()).toBeVisible();
    expect(log).toEqual(['token refresh_token 400', 'authorization']);
    await button(await openPopup(page), 'Continue').click();
    await expect(answer(page, 'a')).toHaveText('planner to api://a');
    await openApp(page, 'b');
    await portal.firstCall(page, 'b');

    await skipMinutes(page, 120);
    await page.reload();
    await expectAnswer(page, 'b', 'planner');
    await openApp(page, 'a');
    await expectAnswer(page, 'a', 'planner');
  });

  test('is also known by a token without the scope', async ({ page, portalAt }) => {
    const portal = await portalAt(offline);
    portal.provider.vary('token', (context) => {
      if (context.body.error !== 'invalid_scope') return;
      context.status = 200;
      context.body = {
        access_token: 'too-narrow',
        token_type: 'Bearer',
        expires_in: 3600,
        scope: 'openid profile',
      };
    });
    await portal.signIn(page, '/apps/a');
    await portal.firstCall(page, 'a');
    expect(portal.services.tokens).not.toContain('too-narrow');
  });

  test('asks only once for a scope that the provider leaves out of every answer', async ({
    page,
    portalAt,
  }) => {
    const portal = await portalAt(crossSite);
    portal.provider.vary('token', ({ body }) => (body.scope &&= 'openid profile'));
    await portal.signIn(page, '/apps/a');
    await portal.firstCall(page, 'a');
    await page.reload();
    await expectAnswer(page, 'a', 'planner');
  });
});

test('a silent renewal that lacks the scope leads to one prompt, once the service says so', async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(stock);
  await portal.signIn(page, '/apps/a');
  await portal.firstCall(page, 'a');
  let isNarrow = true;
  portal.provider.vary('token', ({ body }) => {
    if (isNarrow) Object.assign(body, { access_token: 'too-narrow', scope: 'openid profile' });
  });
  portal.services.lacksScope = (token) => token === 'too-narrow';
  await skipMinutes(page, 120);
  await button(page, 'Send to a').click();
  await expect(button(page, 'Sign in').first()).toBeVisible();
  expect(portal.services.tokens.at(-1)).toBe('too-narrow');
  isNarrow = false;
  await button(page, 'Sign in').first().click();
  await expect(answer(page, 'a')).toHaveText('planner to api://a');
  await expect(button(page, 'Sign in')).toHaveCount(0);
});

test.describe('a completed prompt that does not bring the scope', () => {
  const scopes = ['offline_access', 'a.read', 'b.read'];

  test('fails its calls, is reported once, and is mended by naming the resource', async ({
    page,
    portalAt,
  }) => {
    const portal = await portalAt(byResource, { scopes });
    await portal.signIn(page, '/apps/a');
    const reports = await page.locator('portico-portal').evaluateHandle((shell) => {
      const messages: string[] = [];
      shell.addEventListener('portico-error', ({ detail }: CustomEvent) =>
        messages.push(detail.error.message),
      );
      return messages;
    });
    const refusal = /did not grant a\.read b\.read.*invalid_scope.*missing requested scopes.*"resource"/;
    await button(page, 'Send to a').click();
    await button(await openPopup(page), 'Continue').click();
    await expect(answer(page, 'a')).toHaveText(refusal);
    await openApp(page, 'b');
    await button(page, 'Send to b').click();
    await expect(answer(page, 'b')).toHaveText(refusal);
    await expect(button(page, 'Sign in')).toHaveCount(0);
    expect(await reports.jsonValue()).toEqual([expect.stringMatching(refusal)]);

    Object.assign(portal.config.auth, {
      authorizeParameters: { prompt: 'consent', resource },
      tokenParameters: { resource },
    });
    await page.goto(`${portal.url}/apps/a`);
    await portal.firstCall(page, 'a');
    await skipMinutes(page, 120);
    await expectAnswer(page, 'a', 'planner');
  });

  for (const [kind, refreshes, evidence] of [
    ['a refresh token', true, 'invalid_scope'],
    ['no refresh token', false, 'the service refused'],
  ] as const) {
    test(`names a mistyped one, and asks no more, with ${kind}`, async ({ page, portalAt }) => {
      const portal = await portalAt((site) => stockProvider(site, { offline: refreshes, crossSite: true }));
      portal.config.services.find(({ key }) => key === 'a').scopes = ['a.raed'];
      portal.services.challenge = () => 'Bearer error="invalid_token"';
      await portal.signIn(page, '/apps/a');
      const refusal = new RegExp(`did not grant a\\.raed.*${evidence}.*spelling`);
      await button(page, 'Send to a').click();
      const popup = await openPopup(page);
      // Without `prompt=consent`, the provider has nothing to ask about a scope that it does not know.
      if (refreshes) await button(popup, 'Continue').click();
      await expect(answer(page, 'a')).toHaveText(refusal);
      await button(page, 'Send to a').click();
      await expect(answer(page, 'a')).toHaveText(refusal);
      await expect(button(page, 'Sign in')).toHaveCount(0);
    });
  }
});

test('refresh answers with no ID token keep the account, and their rotated tokens are kept', async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(crossSite, { scopes: ['offline_access', 'a.read'] });
  portal.provider.vary('token', (context) => isRefresh(context) && delete context.body.id_token);
  await portal.signIn(page, '/apps/a');
  const before = await accountOf(page);
  for (const minutes of [120, 240]) {
    await skipMinutes(page, minutes);
    await expectAnswer(page, 'a', 'planner');
    await page.reload();
    await expectAnswer(page, 'a', 'planner');
  }
  expect(await accountOf(page)).toEqual(before);
  expect(portal.provider.log.filter((entry) => entry.includes('refresh'))).toEqual(
    Array(2).fill('token refresh_token 200'),
  );
});

test("the newest roles outlast a reload where `acr` changes, as Keycloak's does", async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(offline, {
    scopes: ['offline_access', 'a.read'],
    rolesClaim: 'realm_access.roles',
  });
  portal.provider.vary('token', (context) => {
    const [acr, role] = isRefresh(context) ? ['0', 'viewer'] : ['1', 'planner'];
    const claims = { ...decodeJwt(context.body.id_token as string), acr, realm_access: { roles: [role] } };
    context.body.id_token = new UnsecuredJWT(claims).encode();
  });
  await portal.signIn(page, '/apps/a');
  expect((await accountOf(page)).roles).toEqual(['planner']);
  await skipMinutes(page, 120);
  await expectAnswer(page, 'a', 'planner');
  await page.reload();
  await expectAnswer(page, 'a', 'planner');
  expect([(await accountOf(page)).roles, new Set(portal.services.tokens).size]).toEqual([['viewer'], 1]);
});

for (const [what, expires_in] of [
  ['live five minutes', 300],
  ['name no lifetime', undefined],
] as const) {
  test(`tokens that ${what} serve for four`, async ({ page, portalAt }) => {
    const portal = await portalAt(offline, { scopes: ['offline_access', 'a.read'] });
    portal.provider.vary('token', ({ body }) => Object.assign(body, { expires_in }));
    const start = Date.now();
    await page.clock.setFixedTime(start);
    await portal.signIn(page, '/apps/a');
    const tokensBy = async (seconds: number) => {
      await page.clock.setFixedTime(start + seconds * 1000);
      await expectAnswer(page, 'a', 'planner');
      return new Set(portal.services.tokens).size;
    };
    expect([await tokensBy(0), await tokensBy(230), await tokensBy(250), await tokensBy(260)]).toEqual([
      1, 1, 2, 2,
    ]);
  });
}

test.describe('UserInfo', () => {
  test('that is down costs the roles only until it is back', async ({ page, portalAt }) => {
    const portal = await portalAt(stock);
    let down = true;
    portal.provider.vary('userinfo', (context) => down && (context.status = 503));
    const warning = page.waitForEvent('console', (message) => message.text().includes('name and roles'));
    await portal.signIn(page, '/apps/a');
    expect((await warning).text()).toContain('503');
    expect(await accountOf(page)).toMatchObject({ name: 'planner', roles: [] });
    down = false;
    await page.goto(`${portal.url}/apps/plans`);
    await expect(button(page, 'Send to plans')).toBeVisible();
  });

  test("that refuses an API's token is told apart from a wrong rolesClaim", async ({ page, portalAt }) => {
    const portal = await portalAt(byResource, {
      scopes: ['a.read'],
      authorizeParameters: { resource },
      tokenParameters: { resource },
      rolesClaim: 'groups',
    });
    const warnings: string[] = [];
    page.on('console', (message) => message.text().includes('Portico') && warnings.push(message.text()));
    await portal.signIn(page, '/');
    expect(warnings).toEqual([
      expect.stringMatching(/answered 403.*refuses a token that is for an API/),
      expect.stringMatching(/no claim "groups".*The ID token has: .*\broles\b/),
    ]);
  });

  test('is not believed about another user', async ({ page, portalAt }) => {
    const portal = await portalAt(stock);
    portal.provider.vary('userinfo', ({ body }) => (body.sub = 'someone-else'));
    await portal.signIn(page, '/apps/a');
    expect((await accountOf(page)).roles).toEqual([]);
  });
});

test.describe('a sign-out ends on the welcome page', () => {
  test('at a provider that cannot end its session, and the next sign-in asks who it is', async ({
    page,
    portalAt,
  }) => {
    const portal = await portalAt(stock);
    portal.provider.vary('discovery', ({ body }) => delete body.end_session_endpoint);
    await portal.signIn(page, '/apps/a');
    await Promise.all([page.waitForEvent('load'), signOut(page)]);
    await expect(welcome(page)).toBeVisible();
    await page.reload();
    await expect(welcome(page)).toBeVisible();
    await expect((await openPopup(page)).getByPlaceholder('Enter any login')).toBeVisible();
  });

  test('at a provider that returns no state, by redirect and by popup', async ({ page, portalAt }) => {
    const portal = await portalAt(stock);
    const { provider, url } = portal;
    provider.vary('end_session_confirm', (context) => context.redirect(`${url}/auth-redirect.html`));
    await portal.signIn(page, '/apps/a');
    await signOut(page);
    await provider.confirmSignOut(page);
    await expect(welcome(page)).toBeVisible();
    expect(page.url()).toBe(`${url}/`);

    portal.files['/host.html'] =
      '<!doctype html><script src="/embed.js"></script><portico-app app="a"></portico-app>';
    await page.goto(`${url}/host.html`);
    await provider.signIn(await openPopup(page), 'planner');
    await expect(button(page, 'Send to a')).toBeVisible();
    const opened = page.waitForEvent('popup');
    const signedOut = page.evaluate(async () => (await window.portico.ready).auth.logout());
    await provider.confirmSignOut(await opened);
    await signedOut;
    expect((await opened).isClosed()).toBe(true);
  });

  test('with a warning while the provider is down, and no tab gets in on its session afterwards', async ({
    page,
    context,
    portalAt,
  }) => {
    const portal = await portalAt(offline);
    const { provider, url } = portal;
    await portal.signIn(page, '/apps/a');
    provider.vary('end_session', (answer) => Object.assign(answer, { status: 503, body: 'Unavailable' }));
    await signOut(page);
    await expect(page.getByText('Unavailable')).toBeVisible();
    await page.goBack();
    await expect(unconfirmed(page)).toBeVisible();
    await page.close();

    const next = await context.newPage();
    await next.goto(`${url}/apps/b`);
    await expect(unconfirmed(next)).toBeVisible();
    await expectAccessible(next);
    const popup = await openPopup(next);
    await provider.signIn(popup, 'planner');
    await portal.firstCall(next, 'b');
    await skipMinutes(next, 120);
    provider.log.length = 0;
    await expectAnswer(next, 'b', 'planner');
    expect(provider.log).toContain('token refresh_token 200');

    const later = await context.newPage();
    await later.goto(`${url}/apps/a`);
    await button(later, 'Continue').click();
    await expect(button(later, 'Send to a')).toBeVisible();
  });

  test('when the user goes back from the question', async ({ page, portalAt }) => {
    const portal = await portalAt(stock);
    await portal.signIn(page, '/apps/a');
    await signOut(page);
    await expect(button(page, 'Yes, sign me out')).toBeVisible();
    await page.goBack();
    await expect(welcome(page)).toBeVisible();
  });
});

test("a sign-out reaches a tab that was away, but not another account's tab or a later sign-in", async ({
  page,
  context,
  portalAt,
}) => {
  const portal = await portalAt(offline, { scopes: ['offline_access', 'a.read'] });
  const [away, viewer] = [await context.newPage(), await context.newPage()];
  for (const [tab, account] of [
    [viewer, 'viewer'],
    [away, 'planner'],
    [page, 'planner'],
  ] as const) {
    await context.clearCookies();
    await portal.signIn(tab, '/apps/a', account);
  }
  await away.goto('about:blank');
  await signOut(page);
  await portal.provider.confirmSignOut(page);
  await portal.provider.signIn(page, 'planner');
  await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');

  await away.goBack();
  await expect(welcome(away)).toBeVisible();
  expect(await away.evaluate(() => JSON.stringify(sessionStorage))).not.toContain('refreshtoken');
  await expectAnswer(viewer, 'a', 'viewer');
  await page.goto(`${portal.url}/apps/a`);
  await expectAnswer(page, 'a', 'planner');
});

test("a token endpoint's 503 fails calls as unreachable, only while it lasts", async ({ page, portalAt }) => {
  const portal = await portalAt(offline, { scopes: ['offline_access', 'a.read'] });
  await portal.signIn(page, '/apps/a');
  const outcome = () =>
    page.locator('portico-portal').evaluate(({ modules }) =>
      modules.auth.acquireAccessToken({ scopes: ['a.read'], forceRefresh: true }).then(
        () => 'token',
        (error) => error.reason,
      ),
    );
  let requests = 0;
  const failFor = (times: number, more = {}) =>
    page.route(
      '**/token?*',
      (route) => {
        requests++;
        const headers = {
          'access-control-allow-origin': '*',
          'access-control-expose-headers': 'retry-after',
          ...more,
        };
        return route.fulfill({ status: 503, headers, json: { error: 'busy' } });
      },
      { times },
    );

  await failFor(2);
  expect([await outcome(), await outcome(), await outcome()]).toEqual([
    'unreachable',
    'unreachable',
    'token',
  ]);
  await failFor(1, { 'retry-after': '60' });
  expect([await outcome(), await outcome(), requests]).toEqual(['unreachable', 'unreachable', 3]);
  await skipMinutes(page, 2);
  expect(await outcome()).toBe('token');
});

test('remembered metadata spares a reload the wait, and gives way to the fresh answer', async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(offline, { scopes: ['offline_access', 'a.read'] });
  await portal.signIn(page, '/apps/a');
  portal.provider.vary('discovery', ({ body }) => (body.token_endpoint += '?moved=1'));
  let release: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/.well-known/*', (route) => released.then(() => route.continue()));
  await page.reload();
  await expectAnswer(page, 'a', 'planner');

  portal.services.revokeTokens();
  const refresh = page.waitForRequest('**/token?*');
  await button(page, 'Send to a').click();
  release();
  expect((await refresh).url()).toContain('moved=1');
  await expect(answer(page, 'a')).toHaveText('planner to api://a');
});

test('a provider that confirms a sign-out, by redirect or by popup, ends the warning in other tabs', async ({
  page,
  context,
  portalAt,
}) => {
  const portal = await portalAt(stock, { cacheLocation: 'localStorage' });
  const { provider, url } = portal;
  await portal.signIn(page, '/apps/a');
  const other = await context.newPage();
  await other.goto(`${url}/apps/a`);
  await expect(button(other, 'Send to a')).toBeVisible();
  await signOut(page);
  await expect(unconfirmed(other)).toBeVisible();
  await provider.confirmSignOut(page);
  await expect(unconfirmed(other)).toBeHidden();
  await expect(welcome(other)).toBeVisible();

  portal.files['/host.html'] =
    '<!doctype html><script src="/embed.js"></script><portico-app app="a"></portico-app>';
  await expect(page.getByPlaceholder('Enter any login')).toBeVisible();
  await page.goto(`${url}/host.html`);
  await provider.signIn(await openPopup(page), 'planner');
  await expect(button(other, 'Send to a')).toBeVisible();
  const opened = page.waitForEvent('popup');
  const signedOut = page.evaluate(async () => (await window.portico.ready).auth.logout());
  await expect(unconfirmed(other)).toBeVisible();
  await provider.confirmSignOut(await opened);
  await signedOut;
  await expect(unconfirmed(other)).toBeHidden();
  await expect(welcome(other)).toBeVisible();
});
