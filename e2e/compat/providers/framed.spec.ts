import { button } from '../../support/sign-in-site.ts';
import { expect } from '../../support/index.ts';
import { localProvider } from './local-provider.ts';
import { microsoftProvider } from './microsoft-provider.ts';
import { test } from './portal.ts';

// Playwright turns storage partitioning off in a list of features, which a later list replaces.
test.use({ chromiumArgs: ['--disable-features=HttpsUpgrades,PaintHolding,Translate'] });

const CASES = [
  { where: 'another site, through a relay', host: '127.0.0.1', https: true, relay: true },
  { where: 'another site, at a provider on plain HTTP', host: '127.0.0.1', https: false, relay: false },
  { where: 'another origin of its own site, with no relay', host: 'localhost', https: true, relay: false },
];

for (const { where, host, https, relay } of CASES) {
  test(`a portal signs in and out when it is framed by ${where}`, async ({
    page,
    context,
    serve,
    portalAt,
  }) => {
    const portal = await portalAt((site, internet) =>
      https ? microsoftProvider(site, internet, 'Entra ID') : localProvider(site),
    );
    const intranet = await serve({
      policy: false,
      files: {
        '/intranet.html': `<!doctype html><iframe src="${portal.url}/apps/a#state=open" width="900" height="600"></iframe>`,
      },
    });
    await page.goto(`${portal.url}/auth-redirect.html`);
    await page.evaluate(() => localStorage.setItem('top-level', 'seen'));
    await page.goto(`${intranet.url.replace('localhost', host)}/intranet.html`);
    const frame = page.frameLocator('iframe');
    const shell = frame.locator('portico-portal');
    expect(await shell.evaluate(() => localStorage.getItem('top-level'))).toBe(
      host === 'localhost' ? 'seen' : null,
    );

    const windowAfter = async (action: Promise<unknown>) =>
      (await Promise.all([context.waitForEvent('page'), action]))[0];
    let popup = await windowAfter(frame.getByRole('button', { name: 'Sign in' }).click());
    if (relay) popup = await windowAfter(button(popup, 'Continue').click());
    await portal.provider.signIn(popup, 'planner');
    await frame.getByRole('button', { name: 'Send to a' }).click();
    await expect(frame.getByLabel('Answer from a')).toHaveText('planner to api://a');
    expect(await shell.evaluate(() => location.hash)).toBe('#state=open');
    await expect.poll(() => context.pages().length).toBe(1);

    await frame.getByRole('button', { name: /^Account/ }).click();
    popup = await windowAfter(frame.getByRole('button', { name: 'Sign out' }).click());
    if (relay) await button(popup, 'Continue').click();
    await expect(frame.getByRole('heading', { name: 'Welcome' })).toBeVisible();
    await expect.poll(() => context.pages().length).toBe(1);
  });
}
