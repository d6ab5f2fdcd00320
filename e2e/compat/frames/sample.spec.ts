// Permits, as `npm run preview` serves it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible, pickContext, signIn } from '../../support/index.ts';
import { builtSite } from '../../support/paths.ts';
import { startVite } from '../../support/processes.ts';
import { button, picker, SECOND } from '../../support/sample-steps.ts';
import { test as base, expect, go } from './suite.ts';

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async portal({}, use) {
    const server = await startVite(['preview', '--outDir', builtSite()]);
    await use(server);
    await server.close();
  },
});

test('Permits filters, saves, guards its form, and follows the context and the theme', async ({
  page,
  portal,
}) => {
  const frame = page.frameLocator('iframe[title=Permits]');
  const rows = frame.getByRole('listitem');
  const precautions = frame.getByLabel('Precautions');
  await signIn(page, `${portal.url}/apps/work-permits`);
  await expect(page.getByText('Choose a context to open Permits.')).toBeVisible();
  await pickContext(page, SECOND.project);
  await expect(frame.getByText(/^Gull's Reach .* · Fictional data/)).toBeVisible();

  await test.step('a GET form filters', async () => {
    await frame.getByLabel('Status').selectOption('Requested');
    await frame.getByLabel('Search permits').fill('ptw-1014-1-1');
    await button(frame, 'Filter').click();
    await expect(page).toHaveURL(/words=ptw-1014-1-1&status=requested/);
    await expect(rows).toHaveCount(1);
    await rows.getByRole('link').click();
    await expect(page).toHaveURL(`${portal.url}/apps/work-permits/PTW-1014-1-1?context=p-1014`);
  });

  await test.step('edits hold the user until a POST has saved them, as text', async () => {
    await precautions.fill('</textarea><b>Gas test</b>');
    await go(page, -1);
    await button(page, 'Stay').click();
    await expect(page).toHaveURL(/PTW-1014-1-1/);
    await frame.getByLabel('Status').selectOption('Issued');
    await button(frame, 'Save').click();
    await expect(page.getByText('PTW-1014-1-1 saved')).toBeVisible();
    await expect(precautions).toHaveValue('</textarea><b>Gas test</b>');
    await frame.getByRole('link', { name: 'All permits' }).click();
    await expect(page).toHaveURL(`${portal.url}/apps/work-permits?context=p-1014`);
    await expect(rows.first()).toContainText('Issued');
  });

  await test.step("a link to another facility's permit offers to switch", async () => {
    await page.goto(`${portal.url}/apps/work-permits/PTW-1014-1-1?context=p-1001`);
    await expect(frame.getByText(/but you have chosen Alder Bay/)).toBeVisible();
    await button(frame, 'Switch to this facility').click();
    await expect(picker(page)).toContainText(SECOND.project);
    await expect(precautions).toBeVisible();
    await expect(frame.getByText(/but you have chosen/)).toBeHidden();
  });

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(frame.locator('html')).toHaveCSS('color-scheme', 'dark');

  await test.step('its pages also work by themselves', async () => {
    await page.goto(`${portal.hostUrl}/permits/?facility=f-1014-1`);
    await expectAccessible(page);
    await page.getByRole('link').first().click();
    await button(page, 'Save').click();
    await expect(page.getByText('PTW-1014-1-1 saved')).toBeVisible();
    await expectAccessible(page);
  });
});

test('the built site does not list Permits, whose server it lacks', () => {
  for (const file of ['apps.json', 'portal.config.json']) {
    expect(readFileSync(join(builtSite(), file), 'utf8')).not.toContain('work-permits');
  }
});
