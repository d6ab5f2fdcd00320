import { pickContext } from '../support/index.ts';
import { prepared } from '../support/paths.ts';
import { deployBuild, deployOverride, edit, expect, installedIn, markPage, test } from './support/index.ts';
import { TEMPLATES } from './support/projects.ts';

// Vue and Svelte each make a Trusted Types policy of their own.
const site = { policy: false };

for (const [template, { view, styles, staysMounted }] of Object.entries(TEMPLATES)) {
  test(`the ${template} template is mounted and edited`, async ({ page, serve, dev }) => {
    const project = prepared('templates', template, 'diary');
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const line = page.locator('h1 + p');
    const about = page.getByRole('heading', { name: 'About' });

    await test.step('built, in a deployed portal', async () => {
      const { url } = await deployBuild(serve, project, site);
      await page.goto(`${url}/apps/diary/?context=p1`);
      await expect(line).toHaveText('Blåhval');
      const headingColor = await page.locator('h1').evaluate((heading) => getComputedStyle(heading).color);
      await expect(line).not.toHaveCSS('color', headingColor);
      await page.emulateMedia({ colorScheme: 'dark' });
      await expect(page.locator('h1')).toHaveCSS('color', 'rgb(232, 235, 241)');
      // A light app with no background of its own gets no frame.
      await expect(page.locator('portico-html')).toHaveCount(template === 'lit' ? 0 : 1);
      for (const box of await page.locator('portico-html').all())
        await expect(box).toHaveCSS('box-shadow', 'none');
      await pickContext(page, 'Kestrel');
      await expect(line).toHaveText('Kestrel');
      await page.getByRole('link', { name: 'About this app' }).click();
      await expect(page).toHaveURL(`${url}/apps/diary/about?context=p2`);
      await page.reload();
      await expect(about).toBeVisible();
      await page.goBack();
      await page.getByRole('link', { name: 'About this app' }).click();
      await pickContext(page, 'Blåhval');
      await expect(line).toHaveText('Blåhval');
      await expect(about, 'the route went with the old context').toBeHidden();
    });

    // Lit's template renders in a shadow root, where a <dialog> needs no other place.
    await test.step('with a dialog in its overlayRoot', async (step) => {
      step.skip(template === 'lit');
      const dialog = page.getByRole('dialog', { name: 'Help' });
      await page.getByRole('button', { name: 'Help' }).click();
      await expect(dialog).toBeVisible();
      expect(await dialog.evaluate((element) => element.parentElement.matches('body > div'))).toBe(true);
      await dialog.getByRole('button', { name: 'Close' }).click();
      await expect(dialog).toBeHidden();
      await page.getByRole('link', { name: 'Home' }).click();
      await expect(page.locator('dialog[aria-label=Help]')).toHaveCount(0);
    });

    await test.step('edited, as an override in a deployed portal', async () => {
      const server = await dev(project, installedIn(project));
      const { url } = await deployOverride(page, serve, 'diary', server, site);
      await page.goto(`${url}/apps/diary/about?context=p2`);
      await expect(line).toHaveText('Kestrel');
      const expectSamePage = await markPage(page);
      const outlet = page.locator('portico-app');
      const modules = await outlet.evaluateHandle((element) => element.modules);

      edit(project, view, '</p>', ' today</p>');
      await expect(line).toHaveText('Kestrel today');
      edit(project, styles, 'var(--portico-text-muted)', 'rgb(1, 2, 3)');
      await expect(line).toHaveCSS('color', 'rgb(1, 2, 3)');
      await expect(about).toBeVisible();
      expect(await outlet.evaluate((element, before) => element.modules === before, modules)).toBe(
        staysMounted,
      );
      await expectSamePage();
    });
    expect(errors).toEqual([]);
  });
}
