import { answer, button, expectAnswer, openPopup, watchPageLoads } from '../../support/sign-in-site.ts';
import { expect } from '../../support/index.ts';
import { localProvider } from './local-provider.ts';
import { skipMinutes, test } from './portal.ts';
import { stockProvider } from './stock-provider.ts';

test('a deep link that looks like an answer takes one trip @firefox', async ({ page, portalAt }) => {
  const portal = await portalAt(localProvider);
  await portal.signIn(page, '/apps/a#state=open');
  await expectAnswer(page, 'a', 'planner');
  expect(page.url()).toBe(`${portal.url}/apps/a#state=open`);
  expect(portal.requests.filter((path) => path.startsWith('/oidc/auth?'))).toHaveLength(1);
});

test("the shell asks for the provider's metadata once, and without waiting for MSAL", async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(localProvider);
  const asked = page.waitForRequest('**/.well-known/*');
  await page.route('**/create-session-*.js', (route) => asked.then(() => route.continue()));
  await page.goto(portal.url, { waitUntil: 'commit' });
  await expect(button(page, 'Planner')).toBeVisible();
  expect(portal.requests.filter((path) => path.includes('.well-known'))).toHaveLength(1);
});

test('claims that are not JSON are named as the fault', async ({ page, portalAt }) => {
  const portal = await portalAt(localProvider);
  await portal.signIn(page, '/');
  const token = page
    .locator('portico-portal')
    .evaluate(({ modules }) => modules.auth.acquireToken({ scopes: ['api://a/.default'], claims: 'acrs' }));
  await expect(token).rejects.toThrow('must be a JSON object');
});

test('a feed with scopes waits for the user for as long as it takes', async ({ page, context, portalAt }) => {
  const portal = await portalAt(localProvider);
  const { config, provider, services } = portal;
  portal.files['/feed.json'] = services.handler('c', () => config.apps);
  portal.files['/portal.config.json'] = {
    ...config,
    apps: { url: '/feed.json', scopes: provider.scopesOf('c') },
  };
  await page.clock.install();
  await portal.signIn(page, '/apps/a');
  await expect(button(page, 'Send to a')).toBeVisible();
  await provider.lapse(context);
  services.revokeTokens();
  await page.reload();
  await expect(button(page, 'Sign in').first()).toBeVisible();
  await page.clock.fastForward('10:00');
  await provider.signIn(await openPopup(page), 'planner');
  await expectAnswer(page, 'a', 'planner');
});

test('two roots with one registration share the prompt, the tokens and the sign-out @firefox', async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(localProvider);
  // The script tag and the shell's bundle are two copies of the package.
  const index = await (await page.request.get(portal.url)).text();
  portal.files['/host.html'] = index.replace(
    /<portico-portal.*<\/portico-portal>/s,
    `<script src="/embed.js"></script><portico-app app="a"></portico-app>
    <portico-root config="portal.config.json"><portico-app app="b"></portico-app></portico-root>`,
  );
  await page.goto(`${portal.url}/host.html`);
  await expect(button(page, 'Sign in')).toHaveCount(2);
  await portal.provider.signIn(await openPopup(page), 'planner');
  await expectAnswer(page, 'a', 'planner');
  await expectAnswer(page, 'b', 'planner');
  const tokenOf = (root: 'tag' | 'element') =>
    page.evaluate(async (which) => {
      const { auth } =
        which === 'tag' ? await window.portico.ready : document.querySelector('portico-root').modules;
      return auth.acquireAccessToken({ scopes: ['api://c/.default'], forceRefresh: true });
    }, root);
  const visits = portal.requests.filter((path) => path.startsWith('/oidc/auth?')).length;
  await Promise.all([tokenOf('tag'), tokenOf('element')]);
  await tokenOf('tag');
  expect(portal.requests.filter((path) => path.startsWith('/oidc/auth?'))).toHaveLength(visits);

  await page.evaluate(() => document.querySelector('portico-root').modules.auth.logout());
  await expect(button(page, 'Sign in')).toHaveCount(2);
  await page.locator('portico-root').evaluate((root) => root.remove());
  await portal.provider.signIn(await openPopup(page), 'viewer');
  await expectAnswer(page, 'a', 'viewer');
});

test.describe('with localStorage', () => {
  test('two tabs that renew at once never use a refresh token twice', async ({ page, context, portalAt }) => {
    const portal = await portalAt((site) => stockProvider(site, { offline: true, crossSite: true }), {
      cacheLocation: 'localStorage',
      scopes: ['offline_access', 'a.read'],
    });
    await portal.signIn(page, '/apps/a');
    const other = await context.newPage();
    await other.goto(`${portal.url}/apps/a`);
    await expectAnswer(other, 'a', 'planner');
    const renew = (tab: typeof page) =>
      tab
        .locator('portico-portal')
        .evaluate(({ modules }) =>
          modules.auth.acquireAccessToken({ scopes: ['a.read'], forceRefresh: true }),
        );
    for (const _ of Array(3)) await Promise.all([renew(page), renew(other)]);
    // One straight after the other, so that neither has to wait for its turn.
    for (const tab of [page, other, page, other]) await renew(tab);
    expect(portal.provider.log.filter((entry) => entry.includes('refresh'))).toEqual(
      Array(10).fill('token refresh_token 200'),
    );
  });

  test("another MSAL client's sign-out on the origin changes nothing", async ({
    page,
    context,
    portalAt,
  }) => {
    const portal = await portalAt(localProvider, { cacheLocation: 'localStorage' });
    await portal.signIn(page, '/apps/a');
    await expectAnswer(page, 'a', 'planner');
    const loads = watchPageLoads(page);
    portal.files['/other.html'] =
      '<!doctype html><script type="module" src="/fixtures/sign-in/other-client.js"></script>';
    const other = await context.newPage();
    await other.goto(`${portal.url}/other.html`);
    await expect(other).toHaveTitle('Signed out');
    await skipMinutes(page, 120);
    await button(page, 'Send to a').click();
    await expect.poll(() => new Set(portal.services.tokens).size).toBe(2);
    await expect(answer(page, 'a')).toHaveText('planner to api://a');
    expect(loads).toEqual([]);
  });
});
