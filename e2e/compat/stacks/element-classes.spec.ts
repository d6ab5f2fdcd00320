import { builtApp, deploy } from '../../support/built-apps.ts';
import { expect, test } from '../../support/index.ts';
import { openPortal, switchTo } from './pages.ts';
import { smallApps } from './small-apps.ts';

/** The entry that the first release's plugin wrote for an element class with imported CSS. */
const FIRST_RELEASE_ENTRY = `const sheet = new CSSStyleSheet();
  sheet.replaceSync('.panel { display: none } .own { color: green }');
  export default class extends HTMLElement { connectedCallback() {
    this.innerHTML = '<p class="own">Own text</p>';
    const root = this.shadowRoot ?? this.getRootNode();
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
  } }`;

const PANEL_ENTRY = `export default class extends HTMLElement {
  connectedCallback() { this.innerHTML = '<p class="panel">Panel</p>'; } }`;

const built = () => deploy({ a: builtApp('bare') });

const CASES = {
  'with no shadow root': [built, false],
  'with a shadow root': [built, true],
  'from the first release': [() => smallApps({ a: { files: { 'app.js': FIRST_RELEASE_ENTRY } } }), false],
};

for (const dom of ['shadow', 'light']) {
  for (const [kind, [deployed, shadowRoot]] of Object.entries(CASES)) {
    test(`the CSS of a ${dom} element class ${kind} comes and goes with it @firefox`, async ({
      page,
      serve,
    }) => {
      const a = await deployed();
      const b = smallApps({ b: { files: { 'app.js': PANEL_ENTRY }, manifest: { dom } } });
      const apps = [{ ...a.apps[0], dom, config: { environment: { shadowRoot } } }, ...b.apps];
      await openPortal({ page, serve }, { apps, files: { ...a.files, ...b.files } }, false);
      for (let visit = 0; visit < 2; visit++) {
        await switchTo(page, 'a');
        await expect(page.getByText('Own text')).toHaveCSS('color', 'rgb(0, 128, 0)');
        await switchTo(page, 'b');
        await expect(page.getByText('Panel', { exact: true })).toBeVisible();
      }
    });
  }
}
