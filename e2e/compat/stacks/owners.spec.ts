// Only proof may take something away. The rules are in portal/runtime/page/owner.node.test.ts.
import { builtApp, deploy } from '../../support/built-apps.ts';
import { expect, test } from '../../support/index.ts';
import { busyHost } from './busy-host.ts';
import { openDialog } from './checks.ts';
import { embed, openHostPage, openPortal, switchTo } from './pages.ts';
import { smallApps } from './small-apps.ts';
import { builtStack } from './stacks.ts';

const RED = 'rgb(255, 0, 0)';
const [FIRST_SEED, LAST_SEED] = (process.env.WALK_SEEDS ?? '1-4').split('-').map(Number);

const button = (page, name) => page.getByRole('button', { name, exact: true });
const removeOutlet = (page) =>
  page
    .locator('portico-app')
    .first()
    .evaluate((outlet) => outlet.remove());

for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) {
  test(`light apps take nothing of a busy host page's, and leave nothing: seed ${seed} @firefox`, async ({
    page,
    serve,
  }) => {
    await page.goto(`${(await serve(busyHost(seed))).url}/host.html`);
    await expect.poll(() => page.evaluate('window.faults')).toEqual([]);
  });
}

test("a host page's toast and sheet are its own, just after an app's click and lazy chunk @firefox", async ({
  page,
  serve,
}) => {
  const script = `element.firstChild.onclick = () => import('./lazy.js').then(() =>
    modules.event.dispatchEvent('onSaved', { detail: {}, canBubble: true }));`;
  const lazy = `document.head.append(Object.assign(document.createElement('style'), { textContent: 'p, button { color: red }' }));`;
  const a = { markup: '<button>Save</button>', script, files: { 'lazy.js': lazy } };
  await openHostPage({ page, serve }, smallApps({ a }), false);
  await embed(page, 'a');
  await page.evaluate(async () => {
    (await window.portico.ready).event.addEventListener('onSaved', () => {
      document.body.append(Object.assign(document.createElement('p'), { textContent: 'Saved' }));
      document.head.append(
        Object.assign(document.createElement('style'), { textContent: 'p { font-size: 7px }' }),
      );
    });
  });
  await button(page, 'Save').click();
  await expect(button(page, 'Save')).toHaveCSS('color', RED);
  await expect(page.getByText('Saved')).not.toHaveCSS('color', RED);
  await removeOutlet(page);
  await expect(page.getByText('Saved')).toBeVisible();
  await expect(page.locator('#host-text')).toHaveCSS('font-size', '7px');
});

test("a guess lends an app's styles, and hides nothing @firefox", async ({ page, serve }) => {
  const top = `import { show } from '/library.js';`;
  const a = {
    top,
    markup: '<button>Open</button>',
    script: 'element.firstChild.onclick = show;',
    css: 'p { color: red }',
  };
  const { apps, files } = smallApps({ a });
  files['/library.js'] =
    `export const show = () => document.body.append(Object.assign(document.createElement('p'), { textContent: 'Note' }));`;
  await openHostPage({ page, serve }, { apps, files }, false);
  await embed(page, 'a');
  await button(page, 'Open').click();
  await expect(page.getByText('Note')).toHaveCSS('color', RED);
  const warning = page.waitForEvent('console', (message) => message.type() === 'warning');
  await removeOutlet(page);
  expect((await warning).text()).toContain('env.overlayRoot');
  await expect(page.getByText('Note')).not.toHaveCSS('color', RED);
  await expect(page.getByText('Note')).toBeVisible();
});

test('a container lasts as long as any mount of its script, and comes back for the host page @firefox', async ({
  page,
  serve,
}) => {
  const script = `window.box ??= document.body.appendChild(make('<div id="box"><p>Toast</p></div>'));`;
  await openHostPage({ page, serve }, smallApps({ a: { script, css: 'p { color: red }' } }), false);
  await embed(page, 'a');
  await embed(page, 'a');
  await removeOutlet(page);
  await expect(page.getByText('Toast')).toHaveCSS('color', RED);
  await expect(page.getByText('Toast')).toBeVisible();
  await removeOutlet(page);
  await expect(page.getByText('Toast')).toBeHidden();
  await page.evaluate(() => window.box.replaceChildren("The page's toast"));
  await expect(page.getByText("The page's toast")).toBeVisible();
});

const TAKES_PAGE = `const root = document.documentElement;
  Object.assign(root.style, { colorScheme: 'only light', fontSize: '30px' });
  Object.assign(root, { dir: 'rtl', lang: 'ar', className: 'own' });
  document.querySelector('link[rel=icon]').href = '/first.svg';
  document.head.append(make('<link rel="icon" href="/second.svg">'));`;

const MOMENTS = {
  'as it is imported': { top: TAKES_PAGE },
  'as it renders': { script: TAKES_PAGE },
  'later, from a script that is not known to be its own': {
    script: `setTimeout(() => import('/library.js'), 50);`,
  },
};

const lookOfPage = (page) =>
  page.evaluate(() => [
    [...document.documentElement.attributes].map(({ name, value }) => `${name}=${value}`).sort(),
    [...document.querySelectorAll('link[rel=icon]')].map(({ href }) => href),
  ]);

for (const [moment, app] of Object.entries(MOMENTS)) {
  test(`the portal gets back the <html> and the icon that an app changed ${moment} @firefox`, async ({
    page,
    serve,
  }) => {
    const { apps, files } = smallApps({ a: { ...app, manifest: { keepAlive: !app.top } } });
    files['/library.js'] =
      `const make = (markup) => document.createRange().createContextualFragment(markup); ${TAKES_PAGE}`;
    await openPortal({ page, serve }, { apps, files }, false);
    await page.evaluate(() => document.documentElement.classList.add('of-the-team'));
    const before = await lookOfPage(page);
    for (let visit = 0; visit < 2; visit++) {
      await switchTo(page, 'a');
      await expect(page.locator('html')).toHaveCSS('direction', 'rtl');
      await expect(page.locator('link[rel=icon]').last()).toHaveAttribute('href', '/second.svg');
      await switchTo(page);
      expect(await lookOfPage(page)).toEqual(before);
    }
  });
}

test("a hidden app's change to <html> waits until it shows, and the page's own change stays @firefox", async ({
  page,
  serve,
}) => {
  const script = `window.mirror = () => { document.documentElement.dir = 'rtl'; };`;
  await openPortal({ page, serve }, smallApps({ a: { script, manifest: { keepAlive: true } } }), false);
  await switchTo(page, 'a');
  await page.evaluate(() => document.documentElement.classList.add('of-the-team'));
  await switchTo(page);
  await page.evaluate('mirror()');
  await expect(page.locator('html')).toHaveCSS('direction', 'ltr');
  await expect(page.locator('html')).toHaveClass('of-the-team');
  await switchTo(page, 'a');
  await expect(page.locator('html')).toHaveCSS('direction', 'rtl');
});

test('leaving a kept app with a dialog of a shared React open frees the portal @firefox', async ({
  page,
  serve,
}) => {
  const deployed = deploy({ a: builtStack('tailwind-shared').built });
  deployed.apps[0].keepAlive = true;
  await openPortal({ page, serve }, deployed, false);
  await switchTo(page, 'a');
  await openDialog(page);
  await page.goBack();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.getByRole('link', { name: 'tailwind' }).first().click({ trial: true });
  await page.goForward();
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('what a shared library adds unprompted stays with any app that may have run it @firefox', async ({
  page,
  serve,
}) => {
  const library = `(globalThis[Symbol.for('portico.libraries')] ??= new Set()).add({ file: 'kit-1.js' });
    window.openLater = () => void setTimeout(() => {
      document.body.append(Object.assign(document.createElement('p'), { className: 'note', textContent: 'Note' }));
    }, 5);`;
  const app = {
    top: `import '/bundles/a/kit-1.js';`,
    css: '.note { color: red }',
    files: { 'kit-1.js': library },
  };
  await openHostPage({ page, serve }, smallApps({ a: app, b: app }), false);
  for (const key of ['a', 'b']) await embed(page, key);
  await page.evaluate('openLater()');
  await expect(page.getByText('Note')).toHaveCSS('color', RED);
  await removeOutlet(page);
  await expect(page.getByText('Note')).toBeVisible();
  await removeOutlet(page);
  await expect(page.getByText('Note')).toBeHidden();
});

test("an entry's theme is not set again over the one that the page has chosen since", async ({
  page,
  serve,
}) => {
  await openHostPage(
    { page, serve },
    smallApps({ a: { top: `document.documentElement.dataset.theme = 'light';` } }),
    false,
  );
  await embed(page, 'a');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await removeOutlet(page);
  await page.evaluate(() => (document.documentElement.dataset.theme = 'dark'));
  await embed(page, 'a');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('a dialog that a hidden app opens leaves the portal free, and so does one that it closes', async ({
  page,
  serve,
}) => {
  const deployed = deploy({ a: builtStack('tailwind').built });
  deployed.apps[0].keepAlive = true;
  await openPortal({ page, serve }, deployed, false);
  await switchTo(page, 'a');
  const trigger = await button(page, 'Open').elementHandle();
  await switchTo(page);
  await trigger.evaluate((element) => element.click());
  await expect(page.getByText('New order')).toBeAttached();
  await expect(page.getByText('New order')).toBeHidden();
  await page.getByRole('link', { name: 'tailwind' }).first().click({ trial: true });
  const turnWheel = () =>
    document.body.dispatchEvent(new WheelEvent('wheel', { deltaY: 9, bubbles: true, cancelable: true }));
  expect(await page.evaluate(turnWheel)).toBe(true);

  await page.getByText('Done').evaluate((done: HTMLElement) => done.click());
  await expect(page.getByText('New order')).toHaveCount(0);
  await switchTo(page, 'a');
  await button(page, 'Open').click({ trial: true });
});

for (const inBody of [false, true]) {
  test(`on a host page, a Radix Select in ${inBody ? 'body' : 'env.overlayRoot'} is on top of its dialog @firefox`, async ({
    page,
    serve,
  }) => {
    const deployed = deploy({ a: builtApp('select') });
    deployed.apps[0].config = { environment: { inBody } };
    await openHostPage({ page, serve }, deployed, false);
    await embed(page, 'a');
    await openDialog(page);
    await page.getByRole('combobox').click();
    await expect(page.getByRole('listbox').locator('..')).toHaveCSS('z-index', '50');
    await page.getByRole('option', { name: 'High' }).click();
    await expect(page.getByRole('combobox')).toHaveText('High');
  });
}

for (const dom of ['light', 'shadow']) {
  test(`env.overlayRoot has a ${dom} app's styles and modules, and hides and ends with it @firefox`, async ({
    page,
    serve,
  }) => {
    const script = `env.overlayRoot.append(make('<dialog><p>Question</p><portico-app app="inner"></portico-app></dialog>'));
      env.overlayRoot.firstChild.show();`;
    const deployed = smallApps({
      a: { script, css: 'p { color: red }', manifest: { dom, keepAlive: true } },
      inner: { script: `element.textContent = 'Depth ' + modules.app.depth;` },
    });
    const expectShown = async () => {
      await expect(page.getByText('Depth 2')).toBeVisible();
      await expect(page.getByText('Question')).toHaveCSS('color', RED);
    };
    await openPortal({ page, serve }, deployed, false);
    for (let visit = 0; visit < 2; visit++) {
      await switchTo(page, 'a');
      await expectShown();
      await switchTo(page);
      await expect(page.getByText('Question')).toBeHidden();
    }
    await openHostPage({ page, serve }, deployed, false);
    await embed(page, 'a');
    await expectShown();
    await removeOutlet(page);
    await expect(page.getByText(/Question|Depth/)).toHaveCount(0);
  });
}
