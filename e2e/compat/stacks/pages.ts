import type { Page } from '@playwright/test';
import { html } from '../../support/host-page.ts';
import { expect } from '../../support/index.ts';
import type { Served, Site, SiteOptions } from '../../support/site.ts';

export interface Fixtures {
  page: Page;
  serve: (options?: SiteOptions) => Promise<Site>;
}

export interface Deployed {
  apps: { appKey: string }[];
  files: Record<string, Served>;
}

const HOST_CSS = `body { margin: 24px; font: 18px/2 Georgia, serif; color: rgb(0, 0, 80) }
  .host-note { border: 1px solid }`;
const HOST_BODY = `<h1 id="host-heading">Fictional intranet</h1><p id="host-text" class="panel">The page's own text</p>
  <button id="host-button" class="btn">The page's own button</button>`;

export async function openPortal(
  { page, serve }: Fixtures,
  { apps, files }: Deployed,
  policy?: string | false,
) {
  const site = await serve({ config: { apps }, files, policy });
  await page.goto(site.url);
  await expect(page.locator('[part~=card]').first()).toBeVisible();
  return site;
}

/** Opens an app as a link in the portal would, with no reload. With no key, opens the launcher. */
export async function switchTo(page: Page, appKey?: string) {
  await page
    .locator('portico-portal')
    .evaluate((portal, path) => portal.modules.navigation.navigate(path), appKey ? `/apps/${appKey}` : '/');
  const outlet = appKey ? `portico-app[app="${appKey}"][state=ready]` : 'portico-app[state=idle]';
  await expect(page.locator(outlet).first()).toBeAttached();
}

/** Opens a page that has styles and content of its own, and the script tag. The apps are on another origin. */
export async function openHostPage(
  { page, serve }: Fixtures,
  { apps, files }: Deployed,
  policy?: string | false,
  css = '',
) {
  const portal = await serve({ config: { apps }, files });
  const head = `<link rel="stylesheet" href="/host.css"><script src="${portal.url}/embed.js"></script>`;
  const own = { '/host.css': HOST_CSS + css, '/host.html': html(`${HOST_BODY}<main></main>`, head) };
  const host = await serve({ files: own, policy });
  await page.goto(`${host.url}/host.html`);
  return portal;
}

export async function embed(page: Page, appKey: string) {
  await page
    .locator('main')
    .first()
    .evaluate((main, app) => {
      main.append(Object.assign(document.createElement('portico-app'), { app }));
    }, appKey);
  await expect(page.locator(`portico-app[app="${appKey}"]`).last()).toHaveAttribute('state', 'ready');
}

const WATCHED =
  `color background-color font-family font-size font-weight line-height letter-spacing text-align margin
  padding border box-sizing display`.split(/\s+/);

function looksOf(page: Page, selector: string) {
  return page.locator(selector).evaluateAll((elements, names) => {
    return elements.map((element) =>
      names.map((name) => `${name}: ${getComputedStyle(element).getPropertyValue(name)}`),
    );
  }, WATCHED);
}

/** How the page's own elements look, to compare from before an app with while it shows. */
export const looksOfHost = (page: Page) => looksOf(page, 'html, body, [id^=host-]');

export async function looksOfShell(page: Page) {
  const looks = await looksOf(page, 'portico-portal, [part=header], [part=title], [part=search]');
  return { looks, box: await page.locator('[part=header]').boundingBox() };
}
