import type { Page } from '@playwright/test';
import type { Served, Site, SiteOptions } from './site.ts';

export const CONTEXT = {
  types: ['project'],
  items: [
    { id: 'p1', type: 'project', title: 'Blåhval', related: ['f1', 'f2'] },
    { id: 'p2', type: 'project', title: 'Kestrel', related: ['f3'] },
    { id: 'p3', type: 'project', title: 'Paper study' },
    { id: 'f1', type: 'facility', title: 'North quay' },
    { id: 'f2', type: 'facility', title: 'South quay' },
    { id: 'f3', type: 'facility', title: 'Ridge mast' },
  ],
};

export const html = (body: string, head = '') =>
  `<!doctype html><html lang="en"><head><title>Host</title>${head}</head><body>${body}</body></html>`;

/** Opens a page that has the script tag and `body`, on a site with the given config. */
export async function openHost(
  { page, serve }: { page: Page; serve: (options?: SiteOptions) => Promise<Site> },
  body: string,
  config: object,
  files: Record<string, Served> = {},
) {
  const site = await serve({
    config,
    files: { ...files, '/host.html': html(`<script src="/embed.js"></script>${body}`) },
  });
  await page.goto(`${site.url}/host.html`, { waitUntil: 'domcontentloaded' });
  return site;
}

/** The error reports so far, as "app phase: message". */
export function reportsOf(page: Page) {
  return page.evaluate(async () => {
    const reports: string[] = [];
    const { app } = await window.portico.ready;
    app.error$
      .subscribe(({ appKey, phase, error }) => reports.push(`${appKey} ${phase}: ${error.message}`))
      .unsubscribe();
    return reports;
  });
}
