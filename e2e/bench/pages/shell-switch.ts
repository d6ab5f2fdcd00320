import type { Page } from 'playwright-core';
import { builtSite } from '../../support/paths.ts';
import { check } from '../check.ts';
import { openIsolated, type Site, withSite } from '../server.ts';
import { PROJECT } from './sample-portal.ts';

export type Kind = 'shadow' | 'light' | 'frame' | 'kept frame';

const NAMES = ['one', 'two'];
const [WARM_UP, SWITCHES] = [12, 60];

const contentOf = (name: string) => `<h1>${name}</h1><ul>${'<li>Row</li>'.repeat(5)}</ul>`;

/** Each app lays itself out, and then tells the portal's window its heading, if that shows. */
const tell = (root: string) => `{
  const heading = ${root}.querySelector('h1');
  top.postMessage({ shown: heading.offsetHeight > 0 && heading.textContent }, '*');
}`;

const shadowApp = (name: string) => `export default class extends HTMLElement {
  connectedCallback() {
    this.attachShadow({ mode: 'open' }).innerHTML = '${contentOf(name)}';
    setTimeout(() => ${tell('this.shadowRoot')});
  }
}`;

const lightApp = (name: string) => `export default (element) => {
  element.innerHTML = '${contentOf(name)}';
  setTimeout(() => ${tell('element')});
};`;

/** The first `portico-change` comes as the page joins, and a kept one has another whenever it is shown. */
const framedApp = (name: string, portal: string) => `<!doctype html>
<head><script src="${portal}/frame.js"></script></head>${contentOf(name)}
<script>
  const tell = () => ${tell('document')};
  const whenLaidOut = () => (innerHeight > 0 && document.body.offsetHeight > 0 ? tell() : requestAnimationFrame(whenLaidOut));
  portico.joined.then(() => {
    whenLaidOut();
    document.addEventListener('portico-change', () => portico.hidden || whenLaidOut());
  });
</script>`;

function manifestOf(name: string, kind: Kind, site: string) {
  const app = { appKey: name, displayName: name };
  if (kind === 'shadow' || kind === 'light') {
    return { ...app, dom: kind, build: { version: '1.0.0', entryPoint: `${site}/${kind}-${name}.js` } };
  }
  return {
    ...app,
    dom: 'frame',
    keepAlive: kind === 'kept frame',
    build: { entryPoint: `${site}/${name}.html` },
  };
}

/** Runs in the page. Gives the mean time of a switch, and the heading that each showed. */
async function switchApps(names: string[]) {
  const { navigation } = document.querySelector('portico-portal').modules;
  const shown: unknown[] = [];
  const start = performance.now();
  for (const name of names) {
    const told = new Promise(
      (resolve) => (window.onmessage = ({ data }) => 'shown' in data && resolve(data.shown)),
    );
    void navigation.push(`/apps/${name}`);
    shown.push(await told);
  }
  return { value: (performance.now() - start) / names.length, shown };
}

/** A switch between two apps in the built shell, with a context chosen and every file in the browser's cache. */
export function shellSwitch(page: Page, kind: Kind) {
  const [ofPortal, ofApps]: Site[] = [
    { folder: builtSite(), files: {}, isCached: true },
    { files: {}, isCached: true },
  ];
  return withSite(ofPortal, (portal) =>
    withSite(ofApps, async (site) => {
      for (const name of NAMES) {
        ofApps.files[`/shadow-${name}.js`] = shadowApp(name);
        ofApps.files[`/light-${name}.js`] = lightApp(name);
        ofApps.files[`/${name}.html`] = framedApp(name, portal);
      }
      const apps = NAMES.map((name) => manifestOf(name, kind, site));
      const items = [{ id: PROJECT.id, type: 'project', title: PROJECT.title }];
      ofPortal.files['/portal.config.json'] = { apps, context: { types: ['project'], items } };
      await openIsolated(page, `${portal}/?context=${PROJECT.id}`);
      await page.getByRole('link', { name: NAMES[0], exact: true }).waitFor();

      const inTurn = (length: number) => Array.from({ length }, (_, index) => NAMES[index % 2]);
      await page.evaluate(switchApps, inTurn(WARM_UP));
      const { value, shown } = await page.evaluate(switchApps, inTurn(SWITCHES));
      check('The headings', shown.join(), inTurn(SWITCHES).join());
      return { value };
    }),
  );
}
