import type { Locator, Page } from '@playwright/test';
import { openExistingPage, orders, picker } from '../../support/sample-steps.ts';
import { CONTEXT, html } from '../../support/host-page.ts';
import { manifest, signIn } from '../../support/index.ts';
import type { Site, SiteOptions } from '../../support/site.ts';

/** A page whose requests are failed in turn. */
export interface Subject {
  /** Starts the site, and signs in. Gives the address to open. */
  prepare(page: Page, serve: (options: SiteOptions) => Promise<Site>): Promise<{ site: Site; url: string }>;
  /** What shows when the whole page works. */
  signs(page: Page): Locator[];
}

/** Makes each load ask the provider for its tokens, as the first of a day does. */
function forgetTokensAtEachLoad() {
  for (const key of Object.keys(sessionStorage)) {
    if (/accesstoken|throttl/i.test(key)) sessionStorage.removeItem(key);
  }
}

export const DEEP_LINK: Subject = {
  async prepare(page, serve) {
    const site = await serve({ services: true });
    await signIn(page, site.url);
    await page.addInitScript(forgetTokensAtEachLoad);
    return { site, url: `${site.url}/apps/work-orders?context=p-1027` };
  },
  signs: (page) => [orders(page).first(), picker(page).filter({ hasText: 'Ørnefjæra Water Works' })],
};

export const EMBEDDING_PAGE: Subject = {
  async prepare(page, serve) {
    const site = await serve({ services: true });
    await openExistingPage(page, site.hostUrl);
    await page.addInitScript(forgetTokensAtEachLoad);
    await page.addInitScript(() => {
      const item = { id: 'p-1027', type: 'project', title: 'Ørnefjæra Water Works' };
      document.addEventListener('portico-ready', () => void window.portico.setContext(item));
    });
    return { site, url: `${site.hostUrl}/existing-page/` };
  },
  signs: (page) => [
    orders(page).first(),
    page.getByText('P-1027 ·'),
    page.getByText('Live', { exact: true }),
    picker(page),
  ],
};

/** Uses the parts that download on demand and that the samples have no need of. */
export const STATIC_PAGE: Subject = {
  async prepare(page, serve) {
    const files = {
      '/host.html': html(`<script src="/embed.js"></script><portico-context-picker></portico-context-picker>
        <portico-app app="follower"></portico-app><portico-app app="lifecycle"></portico-app>`),
      '/shadow.css': ':host { color: green }',
      '/light.css': 'p { color: green }',
      '/items.json': CONTEXT.items,
      '/fixtures/follower.js': `export default class extends HTMLElement {
        static configure(configurator) {
          configurator.configureContext((builder) => builder.setContextType(['facility']));
        }
        connectedCallback() {
          this.modules.context.currentContext$.subscribe((item) => (this.textContent = 'On ' + item?.title));
        }
      }`,
      '/fixtures/lifecycle.js': `export const mount = async ({ domElement }) => domElement.append('Mounted');
        export const unmount = async () => {};`,
    };
    const config = {
      apps: [
        manifest('follower', { build: { styles: ['/shadow.css'] } }),
        manifest('lifecycle', { build: { styles: ['/light.css'] } }),
      ],
      context: { items: '/items.json' },
    };
    const site = await serve({ config, files });
    await page.addInitScript((item) => {
      document.addEventListener('portico-ready', () => void window.portico.setContext(item));
    }, CONTEXT.items[1]);
    return { site, url: `${site.url}/host.html` };
  },
  signs: (page) => [page.getByText('On Ridge mast'), page.getByText('Mounted'), picker(page)],
};
