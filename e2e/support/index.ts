import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page, type Route } from '@playwright/test';
import { startNginx } from './nginx.ts';
import { startVite } from './processes.ts';
import { type Site, type SiteOptions, startSite } from './site.ts';

export { expect };

export interface Options {
  server: 'built' | 'dev' | 'nginx';
}

const SERVERS = { built: () => startSite({ services: true }), dev: startVite, nginx: startNginx };

interface Fixtures {
  portal: { url: string; hostUrl: string };
  serve: (options?: SiteOptions) => Promise<Site>;
  policyViolations: string[];
}

export const test = base.extend<Options & Fixtures>({
  server: ['built', { option: true }],

  /** The sample portal with its services and sign-in, whose data is the test's own. */
  portal: [
    async ({ server }, use) => {
      const portal = await SERVERS[server]();
      await use(portal);
      await portal.close();
    },
    { timeout: 90_000 },
  ],

  /**
   * In Firefox, a context's routes intercept for the whole browser, and closing the context does not end that.
   * A tab that a later test opens would then wait for ever on its first request.
   */
  async context({ context }, use) {
    await use(context);
    await context.unrouteAll({ behavior: 'ignoreErrors' });
  },

  /** Starts a site of the test's own. Each call is another origin. */
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async serve({}, use) {
    const sites: Site[] = [];
    await use(async (options) => {
      const site = await startSite(options);
      sites.push(site);
      return site;
    });
    await Promise.all(sites.map((site) => site.close()));
  },

  /** Fails every test in which a page breaks its Content Security Policy. */
  policyViolations: [
    async ({ context }, use) => {
      const violations: string[] = [];
      context.on('console', (message) => {
        if (/violates the following|Content-Security-Policy:|requires 'Trusted/.test(message.text()))
          violations.push(message.text());
      });
      await use(violations);
      expect(violations).toEqual([]);
    },
    { auto: true },
  ],
});

/** A manifest for `e2e/support/fixtures/<fixture>.js` or `.ts`, named after the file unless `extra` says otherwise. */
export function manifest(
  fixture: string,
  { build, ...extra }: Record<string, unknown> & { build?: object } = {},
) {
  const appKey = (extra.appKey as string | undefined) ?? (fixture.split('/').at(-1) as string);
  return {
    appKey,
    displayName: appKey,
    ...extra,
    build: { version: '1.0.0', entryPoint: `/fixtures/${fixture}.js`, ...build },
  };
}

/** Opens a page of the sample portal, through the local provider's sign-in. */
export async function signIn(page: Page, url: string, account: 'Planner' | 'Viewer' = 'Planner') {
  await page.goto(url);
  await page.getByRole('button', { name: account }).click();
  await expect(page.locator('portico-portal')).toHaveAttribute('state', 'ready');
}

/** Searches in the context picker, and picks the first match. */
export async function pickContext(page: Page, title: string) {
  await page.getByRole('button', { name: /^Context/ }).click();
  await page.getByRole('combobox', { name: 'Search contexts' }).fill(title);
  // The list from before typing may hold the title too, and is about to be replaced.
  const first = page.getByRole('listbox').getByRole('option').first();
  await expect(first).toContainText(title);
  await first.click();
}

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
}

/**
 * Holds back the first request for `url`, and gives it as `held`. Await this before the step that makes the
 * request, or the request may pass before the browser has the route.
 */
export async function holdRequest(page: Page, url: string) {
  let hold: (route: Route) => void;
  const held = new Promise<Route>((resolve) => (hold = resolve));
  await page.route(url, hold);
  return { held };
}
