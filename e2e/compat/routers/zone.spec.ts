// Zone.js runs its queued callbacks whenever a listener returns, so in the middle of whatever dispatched the event.
import { readFileSync } from 'node:fs';
import { CONTEXT, html, reportsOf } from '../../support/host-page.ts';
import { expect, manifest, test } from '../../support/index.ts';

const zone = readFileSync(new URL(import.meta.resolve('zone.js')), 'utf8');
const config = { apps: [manifest('loading/plain')], context: CONTEXT };
const BODY = '<main><portico-app app="plain"></portico-app></main><aside></aside>';

for (const when of ['before', 'after']) {
  test(`with Zone.js loaded ${when} Portico, a move keeps an app and a new account remounts it`, async ({
    page,
    serve,
  }) => {
    const counter = (count: number) => page.getByRole('button', { name: `plain clicked ${count}` });
    const signInAs = (name: string) =>
      page.evaluate(
        (id) => window.portico.setTokenProvider(() => id, { id, name: id, username: id, roles: [] }),
        name,
      );
    const head = `${when === 'before' ? '<script src="/zone.js"></script>' : ''}<script src="/embed.js"></script>`;
    const { url } = await serve({ config, files: { '/zone.js': zone, '/host.html': html(BODY, head) } });
    await page.goto(`${url}/host.html`);
    await expect(counter(0)).toBeVisible();
    if (when === 'after') await page.evaluate("import('/zone.js')");
    expect(await page.evaluate('Zone.current.name')).toBe('<root>');

    await signInAs('planner');
    await counter(0).click();
    await page.evaluate(() => {
      const outlet = document.querySelector('portico-app');
      const aside = document.querySelector('aside');
      aside.addEventListener('moving', () => {});
      outlet.remove();
      aside.dispatchEvent(new Event('moving'));
      aside.append(outlet);
    });
    await counter(1).click();

    for (const name of ['viewer', 'planner']) {
      await signInAs(name);
      await counter(0).click();
    }
    expect(await reportsOf(page)).toEqual([]);
  });
}

test("a library and the page can navigate, though a hidden app's Zone.js calls them back @firefox", async ({
  page,
  serve,
}) => {
  const entry = (appKey: string) => ({
    appKey,
    displayName: appKey,
    keepAlive: true,
    build: { version: '1.0.0', entryPoint: `/bundles/${appKey}/index.js` },
  });
  const files = {
    '/libraries/router.js': `export const push = (url) => Promise.resolve().then(() => history.pushState({}, '', url));`,
    '/page.js': 'window.goBack = () => Promise.resolve().then(() => history.back());',
    '/bundles/zoned/index.js': `${zone}
      export default (element) => {
        element.textContent = 'The zoned app';
        window.pushZoned = () => Promise.resolve().then(() => history.pushState({}, '', '#/zoned'));
      };`,
    '/bundles/other/index.js': `import { push } from '/libraries/router.js';
      export default (element) => {
        const button = Object.assign(document.createElement('button'), { textContent: 'Detail' });
        element.appendChild(button).onclick = () => push('/apps/other/detail');
      };`,
  };
  const { url } = await serve({ config: { apps: [entry('zoned'), entry('other')] }, files, policy: false });
  await page.goto(`${url}/apps/zoned`);
  await expect(page.getByText('The zoned app')).toBeVisible();
  await page.locator('portico-portal').evaluate(({ modules }) => modules.navigation.push('/apps/other'));
  await page.getByRole('button', { name: 'Detail' }).click();
  await expect(page).toHaveURL(`${url}/apps/other/detail`);
  // The hidden app's own writes are still dropped.
  await page.evaluate('pushZoned()');
  expect(await page.evaluate(() => location.href)).toBe(`${url}/apps/other/detail`);

  await page.addScriptTag({ url: '/page.js' });
  await page.evaluate('goBack()');
  await expect(page).toHaveURL(`${url}/apps/other`);
});
