// What the shell keeps belongs to one account and, for the context, to one tab.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { CONTEXT } from '../support/host-page.ts';
import { expect, manifest, pickContext, signIn, test } from '../support/index.ts';
import { builtSite } from '../support/paths.ts';
import { button, signInByPopup, signOut } from '../support/sign-in-site.ts';

const CONFIG = { apps: [manifest('shell/notes')], context: CONTEXT };
const AUTH = { clientId: 'portico', authority: '/oidc' };

const picker = (page: Page) => page.getByRole('button', { name: /^Context/ });
const heading = (page: Page, name: string) => page.getByRole('heading', { name, exact: true });

const remember = (page: Page, account: string, lastContext: string) =>
  page.evaluate(
    ([key, lastContext]) => localStorage.setItem(key, JSON.stringify({ version: 1, lastContext })),
    [`portico.preferences:/:${account}`, lastContext],
  );

/** A portal whose page has a sign-in of its own. `args` are the further arguments of `setTokenProvider`. */
function withOwnTokens(args: string) {
  const files = {
    '/platform.js': `export function configure(configurator) {
      configurator.addConfig({
        module: configurator.modules.find(({ name }) => name === 'auth'),
        configure: (auth) => auth.setTokenProvider(() => 'token', ${args}),
      });
    }`,
  };
  return { config: { ...CONFIG, platform: 'platform.js' }, files };
}

test('the next account gets its own project, in a tab that the last one has left', async ({
  page,
  context,
  serve,
}) => {
  const auth = { ...AUTH, cacheLocation: 'localStorage' };
  const site = await serve({ services: true, config: { ...CONFIG, auth } });
  await signIn(page, `${site.url}/apps/notes/7?context=p1`, 'Viewer');
  await remember(page, 'planner', 'p2');
  const other = await context.newPage();
  await other.goto(`${site.url}/apps/notes/7?context=p1`);
  await other.getByRole('textbox').fill('Half a thought');
  const prompts: string[] = [];
  other.on('dialog', (dialog) => prompts.push(dialog.type()) && void dialog.dismiss());

  await signOut(page);
  await expect(heading(other, 'Welcome')).toBeVisible();
  await signInByPopup(other, 'Planner');
  await expect(picker(other)).toHaveText('Kestrel');
  await expect(other).toHaveURL(`${site.url}/apps/notes?context=p2`);
  await expect(other.getByRole('textbox')).toHaveValue('');
  expect(prompts).toEqual([]);
});

test('so it does if the tab learns of the change only at a reload, or its reload is cancelled', async ({
  page,
  serve,
}) => {
  const account = "{ id: localStorage.who ?? 'viewer', name: 'User', username: 'user', roles: [] }";
  const site = await serve(withOwnTokens(account));
  await page.goto(`${site.url}/apps/notes/7?context=p1`);
  await expect(picker(page)).toHaveText('Blåhval');
  await button(page, 'Account: User').click();
  await expect(page.getByRole('dialog').getByRole('button')).toHaveText(['Inspector']);
  await remember(page, 'planner', 'p2');
  await page.evaluate(() => (localStorage.who = 'planner'));
  await page.reload();
  await expect(page).toHaveURL(`${site.url}/apps/notes?context=p2`);

  await page.getByRole('textbox').fill('For the planner');
  await button(page, 'Notify').click();
  page.on('dialog', (dialog) => void dialog.dismiss());
  await page.locator('portico-portal').evaluate(({ modules }) => {
    addEventListener('beforeunload', (event) => event.preventDefault());
    modules.auth.setTokenProvider(() => 'token', { id: 'viewer', name: 'Next', username: 'next', roles: [] });
  });
  await expect(heading(page, 'The account has changed')).toBeVisible();
  await expect(page.getByText(/For the planner|Kestrel|Inside notes/)).toHaveCount(0);
  await expect(page).toHaveTitle('The account has changed · Portico');
});

test("a sign-out that is cancelled at the browser's prompt leaves nothing open", async ({ page, serve }) => {
  const site = await serve({ services: true, config: { ...CONFIG, auth: AUTH } });
  await signIn(page, `${site.url}/apps/notes?context=p1`);
  await page.evaluate(() => addEventListener('beforeunload', (event) => event.preventDefault()));
  const prompt = page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
  await signOut(page);
  await prompt;
  await expect(heading(page, 'You have signed out')).toBeVisible();
  await expect(page.getByRole('button')).toHaveText(['Continue']);
});

test("a page's own sign-in signs out by its hook, and an unknown user leaves nothing", async ({
  page,
  serve,
}) => {
  const { config, files } = withOwnTokens('undefined, { logout: () => window.onLogout?.() }');
  const site = await serve({ config, files: { ...files, '/bye.html': '<!doctype html><h1>Bye</h1>' } });
  await page.goto(`${site.url}/apps/notes`);
  await pickContext(page, 'Kestrel');
  await button(page, 'Account and settings').click();
  await expect(page.getByRole('dialog').getByRole('button')).toHaveText(['Inspector', 'Sign out']);
  await button(page, 'Sign out').click();
  await expect(heading(page, 'You have signed out')).toBeVisible();

  await button(page, 'Continue').click();
  await expect(page.getByRole('link', { name: 'notes' })).toHaveCount(1);
  await expect(picker(page)).toHaveText('Choose project');
  await page.evaluate(() => (window.onLogout = () => location.assign('/bye.html')));
  await signOut(page);
  await expect(heading(page, 'Bye')).toBeVisible();
});

test('a tab keeps its project through a form, and Back does not forget it', async ({
  page,
  context,
  serve,
}) => {
  const form = '<form slot="actions"><button name="size" value="2">Filter</button></form></portico-portal>';
  const index = readFileSync(join(builtSite(), 'index.html'), 'utf8').replace('</portico-portal>', form);
  const site = await serve({ config: CONFIG, files: { '/': index } });
  await page.goto(site.url);
  await pickContext(page, 'Blåhval');
  await expect(page).toHaveURL(/context=p1/);
  await page.goBack();
  await expect(picker(page)).toHaveText('Choose project');
  await page.reload();
  await expect(picker(page)).toHaveText('Choose project');
  const other = await context.newPage();
  await other.goto(site.url);
  await expect(picker(other)).toHaveText('Blåhval');

  await page.goForward();
  await expect(picker(page)).toHaveText('Blåhval');
  await pickContext(other, 'Kestrel');
  await expect(other).toHaveURL(/context=p2/);
  await button(page, 'Filter').click();
  await expect(page).toHaveURL(`${site.url}/?size=2&context=p1`);
});
