import { openHost } from '../../support/host-page.ts';
import { expect, manifest, test } from '../../support/index.ts';

test('while the code for overrides cannot download, neither the listed app nor the listed service stands in', async ({
  page,
  serve,
}) => {
  await page.addInitScript(() => {
    const apps = { plain: `${location.origin}/local.json` };
    sessionStorage.setItem('portico.appOverrides', JSON.stringify({ version: 1, apps }));
    sessionStorage.setItem('overriddenServiceDiscoveryUrls', '{"people":{"url":"https://local.example"}}');
  });
  const parts = /\/embed-(overridden-manifest|with-override)-/;
  await page.route(parts, (route) => route.fulfill({ status: 503 }));
  const config = {
    allowOverrides: true,
    apps: [manifest('loading/plain')],
    services: [{ key: 'people', uri: 'https://people.example' }],
  };
  const files = { '/local.json': manifest('loading/plain') };
  await openHost({ page, serve }, '<portico-app app="plain"></portico-app>', config, files);
  const address = () =>
    page.evaluate(async () => {
      const { serviceDiscovery } = await window.portico.ready;
      return (await serviceDiscovery.resolveService('people')).uri;
    });
  const failure = /could not load its support for overrides: .* 503/;
  await expect(page.getByRole('alert')).toContainText(failure);
  await expect(address()).rejects.toThrow(failure);

  await page.unroute(parts);
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('button', { name: 'plain clicked 0' })).toBeVisible();
  expect(await address()).toBe('https://local.example');
});
