// An app that knows its users by a session cookie of its own, from stock oidc-provider.
import { createHash, randomUUID } from 'node:crypto';
import type { Page } from '@playwright/test';
import { pathOf, sendFile } from '../../../portal/dev/site/static-files.ts';
import { html } from '../../support/host-page.ts';
import { STRICT_POLICY } from '../../support/site.ts';
import { stockProvider } from '../providers/stock-provider.ts';
import { test as base, expect, expectRoute, follow, frameOf, go } from './suite.ts';

/** The address that `stockProvider` registers for its client. */
const CALLBACK = '/auth-redirect.html';

/** The server of such an app. Each page needs a session, for which it runs the code flow. */
function appWithSession(origin: string, issuer: string, line: string) {
  const client = { client_id: 'portico', redirect_uri: origin + CALLBACK };
  const attempts = new Map<string, { verifier: string; from: string }>();
  const sessions = new Map<string, string>();

  function begin(from: string, response) {
    const [state, verifier] = [randomUUID(), randomUUID() + randomUUID()];
    attempts.set(state, { verifier, from });
    const query = new URLSearchParams({
      ...client,
      response_type: 'code',
      scope: 'openid profile',
      state,
      code_challenge: createHash('sha256').update(verifier).digest('base64url'),
      code_challenge_method: 'S256',
    });
    response.writeHead(302, { location: `${issuer}/auth?${query}` }).end();
  }

  async function finish(query: URLSearchParams, response) {
    const { verifier, from } = attempts.get(query.get('state'));
    const grant = {
      ...client,
      grant_type: 'authorization_code',
      code: query.get('code'),
      code_verifier: verifier,
    };
    const tokens = await (
      await fetch(`${issuer}/token`, { method: 'POST', body: new URLSearchParams(grant) })
    ).json();
    const headers = { authorization: `Bearer ${tokens.access_token}` };
    const session = randomUUID();
    sessions.set(session, (await (await fetch(`${issuer}/me`, { headers })).json()).name);
    response
      .writeHead(302, { location: from, 'set-cookie': `app=${session}; Path=/; HttpOnly; SameSite=Lax` })
      .end();
  }

  return (request, response) => {
    const path = pathOf(request);
    if (path === CALLBACK) return finish(new URL(request.url, origin).searchParams, response);
    const name = sessions.get(/\bapp=([\w-]+)/.exec(request.headers.cookie)?.[1]);
    if (!name) return begin(path, response);
    return sendFile(response, '/', html(`<h1>${path} for ${name}</h1><a href="/list">List</a>`, line));
  };
}

const test = base.extend<{ signInAt: (path: string, options: { script: boolean }) => Promise<void> }>({
  /** Opens a deep link with no session, and signs in through the popup. */
  async signInAt({ page, framed, policyViolations }, use) {
    let provider;
    await use(async (path, { script }) => {
      const { url, site } = await framed({
        app: { frame: { signIn: true } },
        // Providers refuse to be framed. This one does not, so the portal's policy refuses it.
        policy: `${STRICT_POLICY}; frame-src http://localhost:*`,
        pages: { '*': (request, response) => app(request, response), '/favicon.ico': '' },
      });
      provider = await stockProvider({ url: site.origin }, { crossSite: true });
      const line = script ? `<script src="${url}/frame.js"></script>` : '';
      const app = appWithSession(site.origin, provider.auth.authority, line);

      await page.goto(`${url}/apps/site${path}`);
      await expect(page.getByText('Site has a sign-in of its own.')).toBeVisible();
      const [popup] = await Promise.all([page.context().waitForEvent('page'), signInButton(page).click()]);
      await provider.signIn(popup, 'planner');
      await expect(popup.getByRole('heading')).toHaveText(`${path} for Planner`);
      await popup.close();
      await page.bringToFront();
      await expect(frameOf(page).getByRole('heading')).toHaveText(`${path} for Planner`);
    });
    await provider?.close();
    expect(policyViolations.splice(0).filter((text) => !text.includes('frame-src'))).toEqual([]);
  },
});

const signInButton = (page: Page) => page.getByRole('button', { name: 'Sign in', exact: true });

test('an app with the script signs in through the popup, and then joins @firefox', async ({
  page,
  signInAt,
}) => {
  await signInAt('/list/7', { script: true });
  await expect(signInButton(page)).toBeHidden();
  await follow(page, 'List');
  await expectRoute(page, '/list', 'Host');
  await go(page, -1);
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list/7 for Planner');
  await page.reload();
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list/7 for Planner');
});

test('an app with no script signs in through the popup, and keeps the button @firefox', async ({
  page,
  signInAt,
}) => {
  await signInAt('/list/7', { script: false });
  await expect(page.getByText('Site has a sign-in of its own.')).toBeHidden();
  await expect(signInButton(page)).toBeVisible();
  await follow(page, 'List');
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list for Planner');
});
