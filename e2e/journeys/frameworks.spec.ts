import type { Page } from '@playwright/test';
import { builtApp, deploy, outletsFor } from '../support/built-apps.ts';
import { CONTEXT, html, openHost } from '../support/host-page.ts';
import { expect, test } from '../support/index.ts';
import { STRICT_POLICY } from '../support/site.ts';

const setProps = (page: Page, props: object) =>
  page.locator('portico-app').evaluateAll((outlets, value) => {
    for (const outlet of outlets) Object.assign(outlet, { props: value });
  }, props);

test('a React app and a Vue app share one context, and take props @firefox', async ({ page, serve }) => {
  const { apps, files } = deploy({ react: builtApp('react'), vue: builtApp('vue') });
  const site = await serve({
    config: { apps, context: CONTEXT },
    files: {
      ...files,
      '/host.html': html(`<script src="/embed.js"></script>${outletsFor(['react', 'vue'])}`),
    },
    // Vue makes a Trusted Types policy of its own as it loads.
    policy: `${STRICT_POLICY} vue`,
  });
  await page.goto(`${site.url}/host.html`);
  const headings = page.getByRole('heading');
  await expect(headings).toHaveText(['Hello, nowhere', 'Hello, nowhere']);

  await page.getByRole('button', { name: 'Go to the first project' }).click();
  await expect(headings).toHaveText(['Hello, North quay', 'Hello, Blåhval']);
  await page.getByRole('button', { name: 'Go to the ridge' }).click();
  await expect(headings).toHaveText(['Hello, Ridge mast', 'Hello, Kestrel']);

  await page.getByRole('button', { name: 'Clicks: 0' }).click();
  await setProps(page, { greeting: 'Welcome' });
  await expect(headings).toHaveText(['Welcome, Ridge mast', 'Welcome, Kestrel']);
  await expect(page.getByRole('button', { name: 'Clicks: 1' })).toBeVisible();
  expect(site.requests.filter((path) => /\/(lit|rxjs)-/.test(path))).toEqual([]);
});

test('two React apps share React, and one that throws fails alone', async ({ page, serve }) => {
  const built = builtApp('react');
  const { apps, files } = deploy({ sound: built, broken: built });
  const body = `${outletsFor(['sound'])}<portico-app app="broken" props='{"broken":true}'></portico-app>`;
  const site = await openHost({ page, serve }, body, { apps, context: CONTEXT }, files);

  await expect(page.locator('[app=broken]')).toHaveAttribute('state', 'error');
  await expect(page.locator('[app=broken]')).toContainText('The component is broken.');
  await page.getByRole('button', { name: 'Clicks: 0' }).click();
  await expect(page.getByRole('button', { name: 'Clicks: 1' })).toBeVisible();
  expect(site.requests.filter((path) => path.includes('/react-'))).toHaveLength(1);
});

test('a React app that throws later gives way to its error, and can be tried again', async ({
  page,
  serve,
}) => {
  const { apps, files } = deploy({ react: builtApp('react') });
  await page.goto(`${(await serve({ config: { apps, context: CONTEXT }, files })).url}/apps/react`);
  await expect(page.getByRole('heading')).toHaveAttribute('title', 'app-react-1');
  for (const count of [0, 1, 2]) await page.getByRole('button', { name: `Clicks: ${count}` }).click();
  await expect(page.getByRole('heading')).toHaveText(/stopped working/);
  await expect(page.getByRole('alert')).toContainText('failed while running: The component is broken.');
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('button', { name: 'Clicks: 0' })).toBeVisible();
});
