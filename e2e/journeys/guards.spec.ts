import { CONTEXT, openHost } from '../support/host-page.ts';
import { expect, manifest, pickContext, test } from '../support/index.ts';

const APPS = [
  manifest('loading/plain', { appKey: 'editor' }),
  manifest('loading/plain', { appKey: 'other' }),
];
const CONFIG = { apps: APPS, context: CONTEXT };

const fail = (outlet) =>
  outlet
    .getByRole('button')
    .evaluate((button) =>
      button.dispatchEvent(new ErrorEvent('portico-fail', { bubbles: true, error: new Error('Broken') })),
    );

async function openEditor({ page, serve }) {
  await page.goto((await serve({ config: CONFIG })).url);
  await page.getByRole('link', { name: 'editor' }).click();
  await expect(page.getByText('editor at /')).toBeVisible();
  return page.locator('portico-app');
}

test('Back goes ahead when the app fails while its own question is open @firefox', async ({
  page,
  serve,
}) => {
  const outlet = await openEditor({ page, serve });
  await outlet.evaluate(({ modules }) => {
    const confirm = () => new Promise(() => (window.asked = true));
    modules.navigation.addGuard({ isDirty: () => true, confirm });
    history.back();
  });
  await page.waitForFunction(() => window.asked);
  await fail(outlet);
  await page.getByRole('link', { name: 'other' }).click();
  await expect(page.getByText('other at /')).toBeVisible();
  await pickContext(page, 'Kestrel');
  await expect(page).toHaveURL(/apps\/other\?context=p2/);
});

test('the portal’s dialog closes when the app that it asks about ends', async ({ page, serve }) => {
  const outlet = await openEditor({ page, serve });
  await outlet.evaluate(({ modules }) => void modules.navigation.addGuard({ isDirty: () => true }));
  await pickContext(page, 'Kestrel');
  const dialog = page.getByRole('dialog', { name: 'You have unsaved changes' });
  await expect(dialog).toBeVisible();
  await fail(outlet);
  await expect(dialog).toBeHidden();
  await expect(page).toHaveURL(/context=p2/);
});

test('the inspector names the app whose guard refused', async ({ page, serve }) => {
  await openHost(
    { page, serve },
    '<portico-app app="other"></portico-app><portico-app app="editor"></portico-app>',
    CONFIG,
  );
  await expect(page.getByText('editor at /')).toBeVisible();
  await page.locator('portico-app[app=editor]').evaluate(async ({ modules }) => {
    modules.navigation.addGuard({ isDirty: () => true, confirm: () => false });
    await window.portico.inspect();
    await window.portico.setContext('p2').catch(() => {});
  });
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await expect(page.getByRole('row', { name: /Kestrel/ })).toContainText('vetoed by editor');
});
