import type { Page } from '@playwright/test';
import { pathOf, readServed, sendFile } from '../../../portal/dev/site/static-files.ts';
import { test as base, expect, go } from '../../journeys/frames/suite.ts';
import type { Site } from '../../support/site.ts';

export { follow, frameOf, go, inFrame } from '../../journeys/frames/suite.ts';
export { expect };

interface Folder {
  /** Files by path, which come before those of `root`. */
  files?: Record<string, string>;
  root?: string;
  /** Fields of the manifest, and its `entry`. */
  app?: Record<string, unknown>;
}

export const test = base.extend<{ hosted: (folder: Folder) => Promise<Site>; noOtherHosts: void }>({
  /** Published pages name fonts, libraries and demos on other hosts. */
  noOtherHosts: [
    async ({ context }, use) => {
      await context.route(
        ({ protocol, hostname }) =>
          protocol.startsWith('http') && !['localhost', '127.0.0.1'].includes(hostname),
        (route) => route.abort(),
      );
      await use();
    },
    { auto: true },
  ],

  /** A portal whose app "Site" is a folder on a static server, which adds the one line to each page. */
  async hosted({ framed }, use) {
    await use(async ({ files = {}, root, app }) => {
      async function send(request, response) {
        const path = pathOf(request);
        const file = files[path] ?? (root && (await readServed(root, path)));
        const line = `<script src="${portal.url}/frame.js"></script>`;
        const isPage = /(\/|\.html)$/.test(path);
        sendFile(response, path, isPage ? file?.toString().replace('<head>', `<head>${line}`) : file);
      }
      const portal = await framed({ app, pages: { '*': send } });
      return portal;
    });
  },
});

export const launcher = (page: Page) => page.locator('[part=launcher]');

export async function openFromLauncher(page: Page, url: string) {
  await page.goto(url);
  await page.locator('[part=card]').getByRole('link', { name: 'Site' }).click();
}

/** Waits until the portal is at `route` within the app, and the tab has the page's title. */
export async function expectRoute(page: Page, route: string, title: string) {
  // In Firefox, `page.url()` misses a step back from a fragment to none.
  const address = () => page.evaluate(() => location.href.slice(location.origin.length));
  await expect.poll(address, { intervals: [20, 50, 100] }).toBe(`/apps/site${route}`);
  await expect(page).toHaveTitle(title);
}

/** The app has no entry left behind the present one, so that one more press leaves it. */
export async function expectBackToLeave(page: Page) {
  await go(page, -1);
  await expect(launcher(page)).toBeVisible();
  await expect(page).toHaveTitle('Portico');
}
