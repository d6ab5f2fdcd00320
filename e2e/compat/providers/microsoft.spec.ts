import type { Page } from '@playwright/test';
import { decodeJwt } from 'jose';
import { answer, button, expectAnswer, openPopup } from '../../support/sign-in-site.ts';
import { expect } from '../../support/index.ts';
import type { Site } from '../../support/site.ts';
import type { Internet } from './internet.ts';
import { objectIdOf, TENANT_ID, VERIFIED_CLAIMS } from './microsoft-directory.ts';
import { microsoftProvider, type Tenant } from './microsoft-provider.ts';
import { accountOf, test } from './portal.ts';

const at = (tenant: Tenant) => (site: Site, internet: Internet) => microsoftProvider(site, internet, tenant);
const entra = at('Entra ID');

/** Asks for a token from the page. The outcome is the token's audience, or the error's message. */
const tokenFor = (page: Page, scope: string) =>
  page.locator('portico-portal').evaluate(
    ({ modules }, scopes) =>
      modules.auth.acquireAccessToken({ scopes }).then(
        (token) => JSON.parse(atob(token.split('.')[1].replaceAll('-', '+').replaceAll('_', '/'))).aud,
        (error) => `${error.reason}: ${error.message}`,
      ),
    [scope],
  );

test("an account has the directory's object id and the ID token's claims, and no token", async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(entra);
  await portal.signIn(page, '/apps/a');
  const oid = objectIdOf('planner');
  const account = await accountOf(page);
  expect(account).toMatchObject({
    id: `${oid}.${TENANT_ID}`,
    localAccountId: oid,
    username: 'planner@fictional.example',
    idTokenClaims: { oid, tid: TENANT_ID },
  });
  expect(JSON.stringify(account)).not.toContain('eyJ');
});

test('External ID signs in on a custom domain', async ({ page, portalAt }) => {
  const portal = await portalAt(at('External ID on a custom domain'));
  await portal.signIn(page, '/apps/a');
  await expectAnswer(page, 'a', 'planner');
});

test('the hint and the extra parameters go where they belong, and tokens are still reused', async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(entra, {
    domainHint: 'fictional.example',
    authorizeParameters: { audience: 'https://api.example/?a=1&b=æ' },
    tokenParameters: { region: 'north & south' },
    clientCapabilities: ['cp1'],
  });
  await portal.signIn(page, '/apps/a');
  await expectAnswer(page, 'a', 'planner');
  await page.reload();
  await expectAnswer(page, 'a', 'planner');
  const [visit] = portal.provider.visits;
  expect(Object.fromEntries(visit)).toMatchObject({
    domain_hint: 'fictional.example',
    audience: 'https://api.example/?a=1&b=æ',
  });
  expect([visit.has('region'), visit.get('claims')]).toEqual([false, expect.stringContaining('cp1')]);
  const sent = portal.provider.tokenRequests.map((body) => [body.get('region'), body.get('audience')]);
  expect(sent).toEqual([
    ['north & south', null],
    ['north & south', null],
  ]);
});

test('two APIs in auth.scopes get one consent for both', async ({ page, portalAt }) => {
  const portal = await portalAt(entra, { scopes: ['api://a/read', 'api://b/read', 'api://a/write'] });
  portal.provider.directory.needConsent = ['a', 'b'];
  await page.goto(portal.url);
  await portal.provider.signIn(page, 'planner');
  await button(page, 'Accept').click();
  await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');
  expect([await tokenFor(page, 'api://a/write'), await tokenFor(page, 'api://b/read')]).toEqual(['a', 'b']);
  expect(portal.provider.visits).toHaveLength(1);
});

for (const [rule, number] of [
  ['notPermitted', 'AADSTS650057'],
  ['notAssigned', 'AADSTS50105'],
] as const) {
  test(`an API that is refused with ${number} fails only its own calls, also after a lapse`, async ({
    page,
    portalAt,
  }) => {
    const portal = await portalAt(entra);
    const { directory } = portal.provider;
    const refusal = new RegExp(`^refused: .*api://b/\\.default.*${number}`);
    directory[rule] = ['b'];
    await portal.signIn(page, '/apps/a');
    expect(await tokenFor(page, 'api://b/.default')).toMatch(refusal);
    await expect(button(page, 'Sign in')).toHaveCount(0);

    directory.lapse();
    const refused = tokenFor(page, 'api://b/.default');
    await expect(button(page, 'Sign in').first()).toBeVisible();
    const tried = page.waitForRequest(/authorize.*api%3A%2F%2Fa/).then((request) => request.response());
    await button(page, 'Send to a').click();
    await tried;
    const popup = await openPopup(page);
    await portal.provider.signIn(popup, 'planner');
    if (rule === 'notAssigned') {
      await expect(popup.getByText(number)).toBeVisible();
      await popup.close();
    }
    await expect(page.getByText('api://b/.default').first()).toBeVisible();
    await button(page, 'Sign in').first().click();
    await expect(answer(page, 'a')).toHaveText('planner to api://a');
    expect(await refused).toMatch(refusal);
    await expect(button(page, 'Sign in')).toHaveCount(0);
  });
}

test("a service's challenge for claims goes to the provider, and its token serves later calls", async ({
  page,
  portalAt,
}) => {
  const portal = await portalAt(entra);
  portal.services.challenge = (token) =>
    decodeJwt(token).acrs
      ? undefined
      : `Bearer realm="", error="insufficient_claims", claims="${btoa(VERIFIED_CLAIMS)}"`;
  await portal.signIn(page, '/apps/a');
  await button(page, 'Send to a').click();
  await button(await openPopup(page), 'Verify').click();
  await expect(answer(page, 'a')).toHaveText('planner to api://a');
  await expectAnswer(page, 'a', 'planner');
  expect(portal.services.tokens).toHaveLength(3);
});

test('the claims that Conditional Access names in a refusal go to the prompt', async ({ page, portalAt }) => {
  const portal = await portalAt(entra);
  portal.provider.directory.needVerification = ['a'];
  await portal.signIn(page, '/apps/a');
  await button(page, 'Send to a').click();
  await button(await openPopup(page), 'Verify').click();
  await expect(answer(page, 'a')).toHaveText('planner to api://a');
  expect(portal.provider.visits.at(-1).get('claims')).toContain('"c1"');
});

test("a call's scopes can take the place of the client's .default", async ({ page, portalAt }) => {
  const portal = await portalAt(entra);
  await portal.signIn(page, '/apps/a');
  const send = (replaceScopes: boolean) =>
    page.locator('portico-portal').evaluate(
      async ({ modules }, init) => {
        const client = await modules.serviceDiscovery.createClient('a');
        return client.json('/notes', init).catch((error) => error.message);
      },
      { method: 'POST', body: { note: '' }, scopes: ['api://a/write'], replaceScopes },
    );
  expect(await send(false)).toContain('AADSTS70011');
  expect(await send(true)).toBe('planner to api://a');
});
