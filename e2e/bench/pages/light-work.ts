import type { Page } from 'playwright-core';
import { builtSite } from '../../support/paths.ts';
import { check } from '../check.ts';
import { openIsolated, withSite } from '../server.ts';

export type Work = 'rules' | 'overlays';

/** Each gives how many things it has made. A render ends its microtask, as a framework's does. */
const APP = `const work = {
  async rules(element, count) {
    const { sheet } = document.head.appendChild(document.createElement('style'));
    for (let rule = 0; rule < count; rule++) {
      sheet.insertRule('.css-' + rule + ' { color: rgb(0, 0, ' + (rule % 256) + '); padding: 2px }', rule);
      if (rule % 10 < 9) continue;
      element.replaceChildren(Object.assign(document.createElement('p'), { className: 'css-' + rule, textContent: rule }));
      await null;
      await null;
    }
    return sheet.cssRules.length;
  },
  overlays(element, count) {
    for (let made = 0; made < count; made++)
      document.body.appendChild(Object.assign(document.createElement('div'), { className: 'made', textContent: made }));
    return document.querySelectorAll('.made').length;
  },
};

export default (element) => {
  element.textContent = 'Ready';
  window.measure = async (name, count) => {
    const start = performance.now();
    const made = await work[name](element, count);
    await null;
    document.body.offsetHeight;
    return { value: performance.now() - start, made };
  };
};`;

const PATHS = { portal: '/apps/work', 'host page': '/host.html', 'plain page': '/plain.html' };

/** The time of one app's work, until the page is laid out. */
export function lightWork(page: Page, work: Work, count: number, place: keyof typeof PATHS) {
  const build = { version: '1.0.0', entryPoint: '/work/app.js' };
  const files = {
    '/work/app.js': APP,
    '/portal.config.json': { apps: [{ appKey: 'work', displayName: 'Work', dom: 'light', build }] },
    '/host.html': '<!doctype html><script src="/embed.js"></script><portico-app app="work"></portico-app>',
    '/plain.html': `<!doctype html><main></main>
      <script type="module">import render from '/work/app.js'; render(document.querySelector('main'))</script>`,
  };
  return withSite({ folder: builtSite(), files }, async (origin) => {
    await openIsolated(page, origin + PATHS[place]);
    await page.getByText('Ready').waitFor();
    const { value, made } = await page.evaluate<{ value: number; made: number }>(
      `measure('${work}', ${count})`,
    );
    check('The things made', made, count);
    return { value };
  });
}
