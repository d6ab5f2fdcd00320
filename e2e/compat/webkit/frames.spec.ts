// With no Navigation API, frame.js hears of links and forms by their events.
import { CONTEXT } from '../../support/host-page.ts';
import { expect } from '../../support/index.ts';
import { startFramedSite } from '../routers/framed-sites.ts';
import { test as base } from './tab.ts';

const test = base.extend<{ url: string }>({
  async url({ serve }, use) {
    const sites = await Promise.all(
      ['frame-server', 'frame-react', 'frame-vue-hash'].map((name) => startFramedSite(name, () => url)),
    );
    const { url } = await serve({
      config: { apps: sites.map(({ manifest }) => manifest), context: CONTEXT },
    });
    await use(url);
    await Promise.all(sites.map((site) => site.close()));
  },
});

test('framed apps follow links, forms and a router, go Back, get the context, and guard their edits', async ({
  tab,
  url,
}) => {
  const [server, router] = [tab.frame('frame-server'), tab.frame('frame-react')];
  async function expectAt(frame, address: string, name: string) {
    await frame.expect('h1', '', (heading) => heading?.textContent).toBe(name);
    await expect.poll(tab.url).toBe(`${url}/apps/${address}`);
    await expect.poll(() => tab.evaluate('document.title')).toBe(name);
  }
  await tab.goto(url);

  await test.step("a server's link, redirect and GET form are each one press of Back", async () => {
    await tab.click('main a', 'frame-server');
    await server.click('a', 'Item 7');
    await expectAt(server, 'frame-server/item/7', 'item 7');
    await server.click('a', 'Item 8');
    await expectAt(server, 'frame-server/item/8', 'item 8');
    await server.type('input', 'Words', 'feed pump');
    await server.click('button', 'Find');
    await expectAt(server, 'frame-server/find?q=feed+pump', 'find feed pump');
    await tab.reload();
    await expectAt(server, 'frame-server/find?q=feed+pump', 'find feed pump');
    await tab.back();
    await expectAt(server, 'frame-server/item/8', 'item 8');
    await tab.back();
    await expectAt(server, 'frame-server/item/7', 'item 7');
    await tab.back();
    await expectAt(server, 'frame-server', 'list');
    await tab.back();
    await tab.sees('main a', 'frame-react');
  });

  await test.step('a router keeps its document through a change of context, and Back', async () => {
    await tab.click('main a', 'frame-react');
    await router.click('a', 'Item 7');
    await expectAt(router, 'frame-react/item/7', 'item 7');
    await router.type('input', 'Draft', 'kept');
    await tab.click('button[aria-label^=Context]');
    await tab.click('[role=option]', 'Kestrel');
    await router.sees('output', 'p2');
    await router.click('a', 'Safety');
    await expectAt(router, 'frame-react/guide?context=p2#safety', 'guide');
    await tab.back();
    await expectAt(router, 'frame-react/item/7?context=p2', 'item 7');
    await tab.back();
    await router.sees('output', 'none');
    await router.expect('input', 'Draft', (draft) => draft?.value).toBe('kept');
  });

  await test.step("setDirty, and then the page's own beforeunload handler, hold the user", async () => {
    await router.evaluate('portico.setDirty(true)');
    await tab.back();
    await tab.click('button', 'Stay');
    await tab.seesNo('button', 'Stay');
    await expectAt(router, 'frame-react/item/7', 'item 7');
    await router.evaluate(
      'portico.setDirty(false), addEventListener("beforeunload", (event) => event.preventDefault())',
    );
    await tab.click('a', 'Home');
    await tab.click('button', 'Discard changes');
  });

  await test.step('a plain link to a fragment, for which WebKit fires "load", leaves the page joined', async () => {
    const hashed = tab.frame('frame-vue-hash');
    await tab.click('main a', 'frame-vue-hash');
    await hashed.click('a', 'Item 8');
    await expectAt(hashed, 'frame-vue-hash#/item/8', 'item 8');
    await hashed.click('a', 'Item 7');
    await expectAt(hashed, 'frame-vue-hash#/item/7', 'item 7');
    await tab.back();
    await expectAt(hashed, 'frame-vue-hash#/item/8', 'item 8');
    await tab.click('a', 'Home');
  });

  await test.step('a POST form leads to its redirect, and Back to the form', async () => {
    await tab.click('main a', 'frame-server');
    await server.type('input', 'Number', '12');
    await server.click('button', 'Add');
    await expectAt(server, 'frame-server/item/12', 'item 12');
    await tab.back();
    await expectAt(server, 'frame-server', 'list');
  });
});
