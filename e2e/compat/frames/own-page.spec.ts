// What an app can do only on a page of its own, and so cannot as a light app.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { html } from '../../support/host-page.ts';
import {
  expect,
  expectBackToLeave,
  expectRoute,
  frameOf,
  go,
  inFrame,
  launcher,
  openFromLauncher,
  test,
} from './suite.ts';

const PAGE = `
  <style>body { margin: 0 } main { height: 100vh }</style>
  <main>
    <svg width="24" height="24"><use href="icons.svg#square" /></svg>
    <button onclick="location.href = '?page=2'">Next</button>
    <h1></h1>
  </main>
  <script>
    document.querySelector('h1').textContent = document.title = 'Page ' + (new URLSearchParams(location.search).get('page') ?? 1);
    window.keys = [];
    document.addEventListener('keydown', ({ key }) => keys.push(key));
  </script>`;

/** In a folder, so that an address which resolved against the portal or the origin's root would miss. */
const files = {
  '/tool/': html(PAGE),
  '/tool/icons.svg':
    '<svg xmlns="http://www.w3.org/2000/svg"><symbol id="square"><rect width="17" height="17" /></symbol></svg>',
  '/tool/locales/en.json': '{ "greeting": "Hello" }',
  '/tool/worker.js': 'onmessage = ({ data }) => postMessage(data * 2);',
  '/tool/service-worker.js': `
    onactivate = (event) => event.waitUntil(clients.claim());
    onfetch = (event) => event.request.url.endsWith('/made-up') && event.respondWith(new Response('From the worker'));`,
  '/tool/loader.js': readFileSync(
    join(import.meta.dirname, 'node_modules/monaco-editor/min/vs/loader.js'),
    'utf8',
  ),
  '/tool/sum.js': 'define([], () => (a, b) => a + b);',
  '/tool/underscore.js': readFileSync(
    join(
      import.meta.dirname,
      'node_modules/todomvc/examples/backbone/bower_components/underscore/underscore.js',
    ),
    'utf8',
  ),
};
const app = { entry: '/tool/' };

test('a frame has its own files, workers, viewport and globals @firefox', async ({ page, hosted }) => {
  await page.goto(`${(await hosted({ files, app })).url}/apps/site`);
  await expectRoute(page, '', 'Page 1');
  const addScript = (src: string) =>
    inFrame(
      page,
      (url) =>
        new Promise((onload) =>
          document.head.append(Object.assign(document.createElement('script'), { src: url, onload })),
        ).then(() => {}),
      src,
    );

  await test.step("a worker's file", async () => {
    const answer = await inFrame(page, () => {
      const worker = new Worker('worker.js');
      worker.postMessage(21);
      return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    });
    expect(answer).toBe(42);
  });

  await test.step('a sprite file', async () => {
    await expect.poll(() => inFrame(page, () => document.querySelector('use').getBBox().width)).toBe(17);
  });

  await test.step('100vh is the room under the header, and nothing scrolls', async () => {
    const { y, height } = await frameOf(page).getByRole('main').boundingBox();
    const scrolls = () => document.documentElement.scrollHeight > innerHeight;
    expect(y).toBeGreaterThan(0);
    expect(y + height).toBeCloseTo(await page.evaluate(() => innerHeight), 0);
    expect([await page.evaluate(scrolls), await inFrame(page, scrolls)]).toEqual([false, false]);
  });

  await test.step('a relative fetch', async () => {
    expect(await inFrame(page, async () => (await fetch('locales/en.json')).json())).toEqual({
      greeting: 'Hello',
    });
  });

  await test.step('a copy for printing has the rules that a script added', async () => {
    const color = await inFrame(page, () => {
      document.head
        .appendChild(document.createElement('style'))
        .sheet.insertRule('h1 { color: rgb(1, 2, 3) }');
      const rules = [...document.styleSheets].flatMap((sheet) =>
        [...sheet.cssRules].map((rule) => rule.cssText),
      );
      const copy = document.createElement('iframe');
      copy.srcdoc = `<style>${rules.join('')}</style>${document.querySelector('h1').outerHTML}`;
      document.body.append(copy);
      return new Promise((resolve) => {
        copy.onload = () => resolve(getComputedStyle(copy.contentDocument.querySelector('h1')).color);
      });
    });
    expect(color).toBe('rgb(1, 2, 3)');
  });

  await test.step("a library that needs eval, which the portal's policy forbids", async () => {
    await addScript('underscore.js');
    expect(await inFrame(page, () => _.template('<%= count * 2 %> pumps')({ count: 2 }))).toBe('4 pumps');
  });

  await test.step('a global AMD loader, which the portal does not see', async () => {
    await addScript('loader.js');
    const sum = await inFrame(
      page,
      () => new Promise((done) => window.require(['sum'], (add) => done(add(2, 3)))),
    );
    expect(sum).toBe(5);
    expect(await page.evaluate(() => typeof window.define)).toBe('undefined');
  });

  await test.step('a service worker, which does not control the portal', async () => {
    const answer = await inFrame(page, async () => {
      const controls = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
      await navigator.serviceWorker.register('service-worker.js');
      await controls;
      return (await fetch('made-up')).text();
    });
    expect(answer).toBe('From the worker');
    expect(await page.evaluate(() => navigator.serviceWorker.controller)).toBeNull();
  });
});

test('setting location.href loads the next page in the frame alone @firefox', async ({ page, hosted }) => {
  const { url, requests } = await hosted({ files, app });
  await openFromLauncher(page, url);
  await expectRoute(page, '', 'Page 1');
  await frameOf(page).getByRole('button', { name: 'Next' }).click();
  await expectRoute(page, '?page=2', 'Page 2');
  await go(page, -1);
  await expectRoute(page, '', 'Page 1');
  await expectBackToLeave(page);
  expect(requests.filter((path) => path.startsWith('/apps/'))).toEqual([]);
});

test('a key listener on the document hears nothing while the app is hidden @firefox', async ({
  page,
  hosted,
}) => {
  await openFromLauncher(page, (await hosted({ files, app: { ...app, keepAlive: true } })).url);
  await frameOf(page).getByRole('heading').click();
  await page.keyboard.press('a');
  // Unlike a click in the header, Back does not take the focus out of the frame.
  await go(page, -1);
  await expect(launcher(page)).toBeVisible();
  await page.keyboard.press('b');
  await go(page, 1);
  await frameOf(page).getByRole('heading').click();
  await page.keyboard.press('c');
  await expect.poll(() => inFrame(page, () => keys)).toEqual(['a', 'c']);
});
