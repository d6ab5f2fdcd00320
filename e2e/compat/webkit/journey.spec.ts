// WebKit has no Navigation API, and leaves tail calls out of stacks, so it takes paths that the others never do.
import { CONTEXT, html } from '../../support/host-page.ts';
import { expect, manifest } from '../../support/index.ts';
import { type Tab, test } from './tab.ts';

const PICKER = 'button[aria-label^=Context]';

async function pickContext(tab: Tab, search: string, title: string) {
  await tab.click(PICKER);
  await tab.type('input', 'Search contexts', search);
  // The list from before typing may hold the title too, and is about to be replaced.
  await tab.expect('[role=option]', '', (first) => first?.textContent).toContain(title);
  await tab.click('[role=option]', title);
  await tab.sees(PICKER, title);
}

async function openApp(tab: Tab, name: string) {
  await tab.click('a', 'Home');
  await tab.click('main a', name);
}

test('a user signs in, chooses a project, switches apps, goes Back, and is held by a guard', async ({
  tab,
  portal,
}) => {
  await tab.goto(portal.url);
  await tab.click('button', 'Planner');
  await tab.sees('portico-portal[state=ready]');

  await pickContext(tab, 'reach tidal', "Gull's Reach Tidal Array");
  await openApp(tab, 'Overview');
  await tab.sees('p', 'P-1014 ·');
  await openApp(tab, 'Work orders');
  await tab.sees('li', 'WO-101410');
  const list = `${portal.url}/apps/work-orders?context=p-1014`;
  expect(await tab.url()).toBe(list);

  await test.step('a guard holds a link and Back, until the user agrees', async () => {
    await tab.click('li a[href*=WO-101410]');
    await tab.type('textarea', 'Notes', 'unsaved');
    const order = await tab.url();
    for (const leave of [() => tab.click('a', 'Home'), tab.back]) {
      await leave();
      await tab.click('button', 'Stay');
      await tab.seesNo('button', 'Stay');
      await expect.poll(tab.url).toBe(order);
      await tab.expect('textarea', 'Notes', (notes) => notes.value).toContain('unsaved');
    }
    await tab.back();
    await tab.click('button', 'Discard changes');
    await expect.poll(tab.url).toBe(list);
    await tab.seesNo('textarea');
  });

  await test.step('Back and a reload restore the earlier app and its context', async () => {
    await tab.back();
    await tab.sees('main a', 'Overview');
    await tab.back();
    await tab.sees('p', 'P-1014 ·');
    await tab.reload();
    await tab.sees('p', 'P-1014 ·');
  });
});

test('a page with the script tag signs in by a popup, and its apps share a context', async ({
  tab,
  portal,
}) => {
  await tab.goto(`${portal.hostUrl}/existing-page/`);
  await tab.inPopup(
    () => tab.click('button', 'Sign in'),
    () => tab.click('button', 'Planner'),
  );
  await tab.sees('portico-app[app=work-orders][state=ready]');
  await pickContext(tab, 'reach tidal', "Gull's Reach Tidal Array");
  await tab.sees('p', 'P-1014 ·');
  await tab.sees('li', 'WO-101410');
  await tab.sees('output', "Gull's Reach Tidal Array");
});

test.describe('a light app', () => {
  /** Written for a page of its own: it has rules for any paragraph, a dialog in the body, and its own routing. */
  const files = {
    '/light.css': 'p { color: rgb(1, 2, 3) } .toast { position: fixed; bottom: 0 }',
    '/fixtures/light.js': `const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
      export default (element, { env }) => {
        const line = make('p');
        const show = () => { line.textContent = 'Light at ' + location.pathname; };
        const next = () => { history.pushState(null, '', env.basename + '/next'); show(); };
        const toast = () => { document.body.append(make('p', { className: 'toast', textContent: 'A toast' })); };
        element.append(line, make('button', { textContent: 'Next', onclick: next }), make('button', { textContent: 'Toast', onclick: toast }));
        addEventListener('popstate', show);
        show();
        return () => removeEventListener('popstate', show);
      };`,
    '/host.html': html(
      '<script src="/embed.js"></script><p>Theirs</p><portico-app app="light"></portico-app>',
    ),
  };
  const config = { apps: [manifest('light', { build: { styles: ['/light.css'] } })], context: CONTEXT };
  const colorOf = (element) => element && getComputedStyle(element).color;

  test('routes, keeps its styles and takes its overlay along in the portal', async ({ tab, serve }) => {
    const { url } = await serve({ config, files });
    await tab.goto(`${url}/apps/light?context=p2`);
    await tab.expect('p', 'Light at /apps/light', colorOf).toBe('rgb(1, 2, 3)');
    await tab.click('button', 'Next');
    await expect.poll(tab.url).toBe(`${url}/apps/light/next?context=p2`);
    await tab.back();
    await tab.seesNo('p', '/next');
    await tab.click('button', 'Toast');
    await tab.expect('p', 'A toast', colorOf).toBe('rgb(1, 2, 3)');
    await tab.click('a', 'Home');
    await tab.sees('main a', 'light');
    await tab.seesNo('p', 'A toast');
  });

  test("leaves a host page's own text alone", async ({ tab, serve }) => {
    await tab.goto(`${(await serve({ config, files })).url}/host.html`);
    await tab.expect('p', 'Light at', colorOf).toBe('rgb(1, 2, 3)');
    await tab.expect('p', 'Theirs', colorOf).toBe('rgb(0, 0, 0)');
  });
});
