import { html } from '../../support/host-page.ts';
import { pickContext } from '../../support/index.ts';
import { prepared } from '../../support/paths.ts';
import { button, heading } from '../../support/sample-steps.ts';
import { edit, expect, installedIn, test } from '../support/index.ts';
import { startCompany } from './server.ts';

test("a company's module, services, levels and header reach its apps, wherever they run", async ({
  page,
  serve,
  dev,
}) => {
  const host = await serve();
  const company = await startCompany(host.url);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));

  /** The React app takes sites, and the Lit app inside it takes assets. */
  async function useApps(url: string, action = 'Stop') {
    company.calls.length = company.stopped.length = 0;
    await page.goto(url);
    await expect(page.getByText('You may plan.')).toBeVisible();
    await pickContext(page, 'Booster pump');
    await expect(heading(page, 'South works')).toBeVisible();
    await expect(heading(page, 'Booster pump')).toBeVisible();
    await button(page, action).click();
    await expect.poll(() => company.stopped).toEqual(['A/3']);
    await pickContext(page, 'North works');
    await expect(heading(page, 'Intake pump')).toBeVisible();

    expect(company.calls.filter(({ tenant }) => tenant !== 'north')).toEqual([]);
    // The two apps share the portal's one provider and its one list of services.
    for (const once of ['/company/iam/v2/grants', '/company/registry']) {
      expect(company.calls.filter(({ path }) => path === once)).toHaveLength(1);
    }
  }

  try {
    await test.step('in the built portal', async () => {
      await useApps(`${company.url}/apps/site-board`);
      await page.goto(`${company.url}/apps/site-board?context=A%2F2`);
      await expect(heading(page, 'South works')).toBeVisible();
      await expect(heading(page, 'Sludge pump')).toBeVisible();
    });

    await test.step('on a plain page with the script tag', async () => {
      host.files['/host.html'] = html(`<script src="${company.url}/embed.js"></script>
        <portico-context-picker></portico-context-picker><portico-app app="site-board"></portico-app>`);
      await useApps(`${host.url}/host.html`);
    });

    await test.step('under portico dev, where the working copy runs inside the deployed app', async () => {
      const project = prepared('company/pump-card');
      const flags = ['--portal', `${company.url}/portal.config.json`];
      const server = await dev(project, { ...installedIn(project), flags });
      await page.goto(`${server.url}/apps/site-board?context=A%2F1`);
      await expect(button(page, 'Stop')).toBeVisible();
      edit(project, 'src/index.ts', '>Stop<', '>Halt<');
      await expect(button(page, 'Halt')).toBeVisible();
      await useApps(`${server.url}/apps/site-board`, 'Halt');
    });
    expect(errors).toEqual([]);
  } finally {
    await company.close();
  }
});
