// The rules are tested beside style-scope.ts. Here they meet real pages, and Firefox's spelling of selectors.
import { expect, test } from '../../support/index.ts';
import { embed, looksOfHost, openHostPage, openPortal, switchTo } from './pages.ts';
import { smallApps } from './small-apps.ts';

const GREEN = 'rgb(0, 128, 0)';

const a = {
  markup: '<div id="app"><p class="card">Card</p></div>',
  css: `@import "print.css" print; @import "screen.css" screen;
    .card { padding: 2rem; body:has(&) { background: green } :not(&) { letter-spacing: 1px } }
    @scope (body) { text-align: right }
    :root { &.dark { color: green } }
    body.open > #app { margin: 7px }`,
  files: {
    'print.css': ':root { font-size: 8pt }',
    'screen.css': 'html { font-size: .625rem }',
  },
};

async function expectAsOnPlainPage(page) {
  await page.evaluate(() => {
    document.documentElement.classList.add('dark');
    document.body.classList.add('open');
  });
  await expect(page.locator('portico-body')).toHaveCSS('background-color', GREEN);
  await expect(page.locator('body')).not.toHaveCSS('background-color', GREEN);
  await expect(page.locator('#app')).toHaveCSS('margin', '7px');
  const card = { color: GREEN, 'font-size': '10px', padding: '20px', 'text-align': 'right' };
  for (const [name, value] of Object.entries(card))
    await expect(page.locator('.card', { hasText: /^Card$/ })).toHaveCSS(name, value);
}

test("nested rules, conditions and a root's size in rem work as on a plain page, and stay in the app @firefox", async ({
  page,
  serve,
}) => {
  await openPortal({ page, serve }, smallApps({ a }), false);
  await switchTo(page, 'a');
  await expectAsOnPlainPage(page);

  // With 25.6px, the app's size would by chance be the browser's default, and with 10px the page's.
  for (const size of [16, 25.6, 10]) {
    await openHostPage({ page, serve }, smallApps({ a }), false, `html { font-size: ${size}px }`);
    const before = await looksOfHost(page);
    await embed(page, 'a');
    await expectAsOnPlainPage(page);
    expect(await looksOfHost(page)).toEqual(before);
  }
});

for (const [kind, extra] of Object.entries({
  'plain elements': '',
  'custom elements': '<x-counted></x-counted>',
})) {
  test(`kept apps of ${kind} may use the same ids, and lose nothing as they take turns @firefox`, async ({
    page,
    serve,
  }) => {
    const kept = (name) => ({
      top: `window.upsets = [];
        if (!customElements.get('x-counted')) customElements.define('x-counted', class extends HTMLElement {
          disconnectedCallback() { upsets.push('disconnected') } });`,
      markup: `<label for="agree">Agree to ${name}</label><input type="checkbox" id="agree" name="${name}">${extra}
        <style>label { color: green }</style><iframe title="${name}" srcdoc="<input>"></iframe>
        <div class="${name}" style="height: 50px; overflow: auto"><p style="height: 500px"></p></div>`,
      manifest: { keepAlive: true },
    });
    await openPortal({ page, serve }, smallApps({ a: kept('a'), b: kept('b') }), false);
    const field = page.frameLocator('[title=a]').locator('input');
    await switchTo(page, 'a');
    await field.fill('Typed');
    await page.locator('.a').evaluate((list) => (list.scrollTop = 100));
    await switchTo(page, 'b');

    for (const [name, ticked] of [
      ['a', ['a']],
      ['b', ['a', 'b']],
      ['a', ['b']],
    ] as const) {
      await switchTo(page, name);
      await page.getByText(`Agree to ${name}`).click();
      const names = await page.locator(':checked').evaluateAll((all) => all.map((box) => box.name));
      expect(new Set(names)).toEqual(new Set(ticked));
    }
    await expect(field).toHaveValue('Typed');
    // Only the root of plain elements moves.
    if (!extra) await expect(page.locator('.a')).toHaveJSProperty('scrollTop', 100);
    await expect(page.getByText('Agree to a')).toHaveCSS('color', GREEN);
    expect(await page.evaluate(() => window.upsets)).toEqual([]);
  });
}
