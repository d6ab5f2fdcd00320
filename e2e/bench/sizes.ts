// Sizes in bytes, minified and gzipped. Nothing here needs the peers, unless it is asked for their names.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page, Response } from 'playwright-core';
import { bundleSource, contentOf } from '../../portal/tools/vite/bundle.ts';
import { builtSite, ROOT } from '../support/paths.ts';
import { BENCH, type SampleApp } from './bundles.ts';
import { DEEP_LINK, PROJECT, samplePortal } from './pages/sample-portal.ts';
import { type Site, withSite } from './server.ts';

const HOST_PAGE = `<!doctype html>
<script src="/embed.js" data-config="/portal.config.json"></script>
<portico-app app="sample"></portico-app>`;

function gzipped(files: (string | Uint8Array)[]) {
  return files.reduce((sum, content) => sum + gzipSync(content, { level: 9 }).length, 0);
}

/** One bundle that keeps every export of these entries, with their dependencies. */
export async function entriesSize(entries: string[]) {
  const source = entries.map((entry, index) => `export * as entry${index} from ${JSON.stringify(entry)};`);
  const output = await bundleSource(source.join('\n'), { root: BENCH, logLevel: 'error' });
  return gzipped(output.map(contentOf));
}

export function modulesSize() {
  const modules = ['core', 'event', 'http', 'service-discovery', 'context', 'query'];
  return entriesSize(modules.map((name) => join(ROOT, 'modules', name, 'index.ts')));
}

export const frameScriptSize = async () => gzipped([await readFile(join(builtSite(), 'frame.js'))]);

/** The scripts and style sheets that a page really downloads until it shows a text. */
function downloadsSize(page: Page, site: Site, path: string, text: string, counts: (url: string) => boolean) {
  return withSite(site, async (origin) => {
    const responses: Response[] = [];
    page.on('response', (response) => responses.push(response));
    await page.goto(origin + path, { waitUntil: 'networkidle' });
    await page.locator('portico-app[state=ready]').getByText(text).waitFor();
    const code = responses.filter((response) => /\.(js|css)$/.test(response.url()) && counts(response.url()));
    if (code.length === 0) throw new Error(`${path} downloaded no code that counts. Check the filter.`);
    return gzipped(await Promise.all(code.map((response) => response.body())));
  });
}

const isOfApp = (url: string) => url.includes('/bundles/');

/** All the code that the script tag downloads to show an app, apart from the app's. */
export function scriptTagSize(page: Page, app: SampleApp) {
  const site = samplePortal(app);
  site.files['/host.html'] = HOST_PAGE;
  return downloadsSize(page, site, '/host.html', app.manifest.displayName, (url) => !isOfApp(url));
}

/** All the code that the shell downloads to show an app with a context, apart from the app's. */
export function shellSize(page: Page, app: SampleApp) {
  return downloadsSize(page, samplePortal(app), DEEP_LINK, PROJECT.title, (url) => !isOfApp(url));
}

/** All that a scaffolded app downloads in the portal, which lends it Lit. */
export function appSize(page: Page, app: SampleApp) {
  return downloadsSize(page, samplePortal(app), DEEP_LINK, PROJECT.title, isOfApp);
}
