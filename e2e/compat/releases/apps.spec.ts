import { readdirSync, readFileSync } from 'node:fs';
import { RELEASES, whyMissing } from '../../../portal/dev/copies/releases.ts';
import { VERSION } from '../../../modules/support/version.ts';
import { html, reportsOf } from '../../support/host-page.ts';
import { expect, pickContext, signIn, test } from '../../support/index.ts';
import { prepared } from '../../support/paths.ts';
import {
  button,
  FIRST,
  heading,
  openApp,
  openExistingPage,
  orders,
  picker,
  pickFacility,
  SECOND,
} from '../../support/sample-steps.ts';

/** Those files of a release's built site whose paths match, as `serve` takes them. */
function filesOf(release: string, wanted: RegExp) {
  const folder = prepared('releases', release);
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    wanted.test(path),
  );
  return Object.fromEntries(paths.map((path) => [`/${path}`, readFileSync(`${folder}/${path}`)]));
}

const PLATFORM = `export function configure(configurator) {
  configurator.addConfig({ module: { name: 'scales', initialize: () => ({ weigh: () => 12 }) } });
  configurator.configureHttp((http) =>
    http.onEveryClient((client) => client.requestHandler.setHeader('x-tenant', 'north')),
  );
}`;

for (const release of RELEASES) {
  test.describe(`with the release ${release}`, () => {
    test.beforeEach(() => {
      const missing = whyMissing(release);
      test.skip(!!missing, missing || undefined);
    });
    const withItsApps = () => ({
      services: true,
      files: filesOf(release, /^(apps\.json|bundles\/.*\.\w+)$/),
    });

    test("its apps follow, choose, save and guard in today's portal", async ({ page, serve }) => {
      const site = await serve(withItsApps());
      await signIn(page, site.url);
      await pickContext(page, FIRST.project);
      await openApp(page, 'Overview');
      await expect(page.getByText('P-1027 ·')).toBeVisible();
      await openApp(page, 'Work orders');
      await expect(heading(page, FIRST.facility)).toBeVisible();
      await pickFacility(page, SECOND.facility);
      await expect(picker(page)).toContainText(SECOND.project);

      await expect(orders(page).first()).toContainText('WO-101430');
      await orders(page).first().getByRole('link').click();
      await page.getByLabel('Notes').fill('Checked');
      await button(page, 'Save').click();
      await expect(page.getByRole('region', { name: 'Notifications' })).toContainText('WO-101430 saved');

      // This one's manifest says "^0.1.0".
      await openApp(page, 'Diary');
      await expect(page.getByText(`Entries of ${SECOND.facility}`)).toBeVisible();
      await page.getByRole('textbox', { name: 'Draft' }).fill('Unsaved');
      await pickContext(page, FIRST.project);
      await button(page, 'Stay').click();
      await expect(picker(page)).toContainText(SECOND.project);
      await expect(page.getByRole('textbox', { name: 'Draft' })).toHaveValue('Unsaved');

      const bundles = site.requests.filter((path) => path.startsWith('/bundles/'));
      expect(bundles.filter((path) => !(path in site.files))).toEqual([]);
    });

    test("its apps share a context under today's script tag", async ({ page, serve }) => {
      await openExistingPage(page, (await serve(withItsApps())).hostUrl);
      await pickContext(page, FIRST.project);
      await expect(heading(page, FIRST.facility)).toBeVisible();
      await pickFacility(page, SECOND.facility);
      await expect(heading(page, SECOND.project)).toBeVisible();
      expect(await reportsOf(page)).toEqual([]);
    });

    test("its app inherits the module and the handler of today's platform", async ({ page, serve }) => {
      const tenant = ({ headers }, response) => response.end(JSON.stringify(headers['x-tenant'] ?? 'nobody'));
      const config = {
        apps: 'apps.json',
        platform: 'platform.js',
        services: [{ key: 'discovered', uri: '/discovered' }],
      };
      const files = {
        ...withItsApps().files,
        '/platform.js': PLATFORM,
        '/discovered/tenant': tenant,
        '/own/tenant': tenant,
        '/host.html': html('<script src="/embed.js"></script><portico-app app="weighbridge"></portico-app>'),
      };
      const site = await serve({ config, files });
      for (const path of ['/apps/weighbridge', '/host.html']) {
        await page.goto(site.url + path);
        await expect(page.getByText('12 tonnes for north, north, north')).toBeVisible();
      }
    });

    test("its script tag refuses today's build, names both versions, and downloads none of it", async ({
      page,
      serve,
    }) => {
      const host = html('<script src="/embed.js"></script><portico-app app="overview"></portico-app>');
      const files = { ...filesOf(release, /^(embed|assets\/.*)\.js$/), '/host.html': host };
      const site = await serve({ config: { apps: 'apps.json' }, files });
      await page.goto(`${site.url}/host.html`);
      await expect(page.getByRole('alert')).toContainText(
        `it needs Portico >=${VERSION}, and this is 0.1.0. Upgrade the portal`,
      );
      expect(site.requests.filter((path) => path.startsWith('/bundles/'))).toEqual([]);
    });
  });
}
