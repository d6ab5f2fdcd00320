import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { expect, manifest, test } from '../support/index.ts';

const HOST_PAGE = '<!doctype html><script src="/embed.js"></script>';
const SIZE = 8_000_000;

/** Answers with what it was sent, unless the token is the first. */
async function echo(request, response) {
  const body = await buffer(request);
  if (request.headers.authorization === 'Bearer old') return response.writeHead(401).end();
  const { 'content-type': type, 'x-app': app } = request.headers;
  const hash = createHash('sha1').update(body).digest('hex');
  return response
    .writeHead(201, { 'x-stored': 'yes' })
    .end(JSON.stringify({ type, app, hash, size: body.length }));
}

test('an upload with progress is still the same call @firefox', async ({ page, serve }) => {
  const site = await serve({
    config: { apps: [] },
    files: {
      '/host.html': HOST_PAGE,
      '/files': echo,
      '/moved': (_request, response) => response.writeHead(307, { location: '/files' }).end(),
      '/empty': (request, response) => request.resume().on('end', () => response.writeHead(204).end()),
      '/dropped': (request) => request.socket.destroy(),
      '/stalled': () => {},
    },
  });
  await page.goto(`${site.url}/host.html`);
  const client = await page.evaluateHandle(async () => {
    window.portico.setTokenProvider(({ forceRefresh }) => (forceRefresh ? 'new' : 'old'));
    const made = (await window.portico.ready).http.createClient({ baseUri: '/', defaultScopes: ['files'] });
    made.requestHandler.setHeader('x-app', 'orders');
    await made.json('/files', { method: 'POST', body: {} });
    return made;
  });
  const isProgress = (path) => path.includes('-progress-');
  expect(site.requests.filter(isProgress)).toEqual([]);

  await test.step('with a token, a handler and a 401', async () => {
    const { up, down, ...result } = await client.evaluate(async (http, size) => {
      const [ups, downs] = [[], []];
      const response = await http.fetch('/files', {
        method: 'POST',
        body: new File([new Uint8Array(size)], 'drawing.pdf', { type: 'application/pdf' }),
        onUploadProgress: (progress) => ups.push(progress),
        onDownloadProgress: (progress) => downs.push(progress),
      });
      const { status, url, redirected, headers } = response;
      const head = [status, url, redirected, headers.get('x-stored')];
      return { head, body: await response.json(), up: ups.at(-1), down: downs.at(-1) };
    }, SIZE);
    const hash = createHash('sha1').update(Buffer.alloc(SIZE)).digest('hex');
    expect(result).toEqual({
      head: [201, `${site.url}/files`, false, 'yes'],
      body: { type: 'application/pdf', app: 'orders', hash, size: SIZE },
    });
    expect(up).toEqual({ loaded: SIZE, total: SIZE });
    expect(down.loaded).toBe(JSON.stringify(result.body).length);
    expect(site.requests.filter(isProgress)).toHaveLength(1);
  });

  await test.step('with every other outcome', async () => {
    const outcomes = await client.evaluate((http) => {
      const form = new FormData();
      form.set('note', 'Pump 7');
      const send = (path, init = {}) =>
        http.json(path, { method: 'POST', body: form, onUploadProgress() {}, ...init }).then(
          (answer) => answer?.type.split(';')[0] ?? 'nothing',
          (error) => error.name,
        );
      const cancel = new AbortController();
      return Promise.all([
        send('/files'),
        send('/empty'),
        send('/moved', {
          selector: ({ redirected, url }) => ({ type: `${redirected} ${new URL(url).pathname}` }),
        }),
        send('/dropped'),
        send('/files', { method: 'GET' }),
        send('/moved', { redirect: 'error' }),
        send('/stalled', { timeout: 1 }),
        send('/stalled', { signal: cancel.signal, onUploadProgress: () => cancel.abort() }),
      ]);
    });
    expect(outcomes).toEqual([
      'multipart/form-data',
      'nothing',
      'true /files',
      'HttpNetworkError',
      'TypeError',
      'HttpNetworkError',
      'TimeoutError',
      'AbortError',
    ]);
  });
});

test('an app that six streams have left no connection says so', async ({ page, serve }) => {
  const site = await serve({
    config: { apps: [manifest('loading/plain')] },
    files: {
      '/host.html': HOST_PAGE,
      '/events': (_request, response) =>
        response
          .writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' })
          .write('data: 1\n\n'),
    },
  });
  await page.clock.install();
  await page.goto(`${site.url}/host.html`);
  await page.evaluate(async () => {
    const client = (await window.portico.ready).http.createClient({ baseUri: '/' });
    const open = (_, index) => new Promise((heard) => client.sse$(`/events?${index}`).subscribe(heard));
    await Promise.all(Array.from({ length: 6 }, open));
    document.body.append(Object.assign(document.createElement('portico-app'), { app: 'plain' }));
  });
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'loading');
  await page.clock.runFor(31_000);
  await expect(page.getByRole('alert')).toContainText(
    `all 6 connections that a browser opens to ${site.url}`,
  );
});
