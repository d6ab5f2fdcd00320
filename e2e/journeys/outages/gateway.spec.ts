import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentTypeOf } from '../../../portal/tools/releases/content-types.ts';
import { builtApp, deploy, outletsFor } from '../../support/built-apps.ts';
import { CONTEXT, html } from '../../support/host-page.ts';
import { expect, manifest, test } from '../../support/index.ts';
import { ROOT } from '../../support/paths.ts';
import { press, shown } from './faults.ts';

const fixture = (path: string) => [
  `/${path}`,
  readFileSync(join(ROOT, 'e2e/support/fixtures/loading', path)),
];

/** A sibling origin that serves `files` only to a request with the login cookie. */
async function startGateway(serve, portalUrl: string, files: Record<string, Buffer | string>) {
  const guarded = Object.entries(files).map(([path, content]) => [
    path,
    (request, response) => {
      response.setHeader('access-control-allow-origin', portalUrl);
      response.setHeader('access-control-allow-credentials', 'true');
      if (!request.headers.cookie?.includes('login=1')) return response.writeHead(401).end();
      return response.writeHead(200, { 'content-type': contentTypeOf(path) }).end(content);
    },
  ]);
  const logIn = (_request, response) =>
    response.writeHead(200, { 'set-cookie': 'login=1', 'content-type': 'text/html' }).end('In');
  return serve({ files: { ...Object.fromEntries(guarded), '/login': logIn } });
}

test('bundles and lists behind a login cookie on another origin load with "credentials" @firefox', async ({
  page,
  serve,
}) => {
  const built = deploy({ lazy: builtApp('lazy') });
  const [{ build, ...lazy }] = built.apps;
  const apps = [
    { ...lazy, build: { ...build, credentials: 'include' } },
    manifest('app', { build: { entryPoint: '/dependency/app.js', credentials: 'include' } }),
    manifest('bare', { build: { entryPoint: '/plain.js' } }),
  ];
  const portal = await serve({
    files: { '/host.html': html(`<script src="/embed.js"></script>${outletsFor(['lazy', 'app', 'bare'])}`) },
  });
  const gateway = await startGateway(serve, portal.url, {
    ...built.files,
    ...Object.fromEntries(['dependency/app.js', 'dependency/library.js', 'plain.js'].map(fixture)),
    '/feed.json': JSON.stringify(apps),
    '/services.json': JSON.stringify([{ key: 'people', uri: '/people' }]),
    '/items.json': JSON.stringify(CONTEXT.items),
  });
  const list = (path: string) => ({ url: gateway.url + path, credentials: 'include' });
  portal.files['/portal.config.json'] = {
    apps: list('/feed.json'),
    services: list('/services.json'),
    context: { items: list('/items.json') },
  };
  await page.goto(`${gateway.url}/login`);
  await page.goto(`${portal.url}/host.html`);

  await expect(page.getByText('From the library')).toBeVisible();
  await page.getByRole('button', { name: 'Open' }).click();
  await expect(page.locator('[app=lazy] p')).not.toBeEmpty();
  await expect(page.locator('[app=bare]')).toContainText(
    /status 401\. .* set "build.credentials" to "include"/,
  );
  const found = await page.evaluate(async () => {
    const { serviceDiscovery, context } = await window.portico.ready;
    return [
      (await serviceDiscovery.resolveService('people')).uri,
      (await context.getContextAsync('p2')).title,
    ];
  });
  expect(found).toEqual([`${gateway.url}/people`, 'Kestrel']);
});

for (const way of ['a 401', 'a redirect to its sign-in page']) {
  test(`a gateway that answers with ${way} brings an offer to reload @firefox`, async ({ page, serve }) => {
    const provider = await serve({
      files: {
        '/sign-in': (_request, response) => {
          response.removeHeader('access-control-allow-origin');
          response.writeHead(200, { 'content-type': 'text/html' }).end('Sign in');
        },
      },
    });
    const plain = manifest('loading/plain');
    const site = await serve({ config: { apps: [plain] } });
    site.files[plain.build.entryPoint] = (_request, response) =>
      response.writeHead(way === 'a 401' ? 401 : 302, { location: `${provider.url}/sign-in` }).end();
    await page.goto(`${site.url}/apps/plain`);
    await expect(shown(page, /may have lapsed/)).not.toContainText('CORS');
    delete site.files[plain.build.entryPoint];
    await press(page, 'Reload page').click();
    await expect(page.getByText('plain clicked 0')).toBeVisible();
  });
}
