import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { serve } from '../server.fixture.ts';
import { HttpClient } from './index.ts';

// With XMLHttpRequest, which Node lacks, it is tested in e2e/journeys/transfers.spec.ts.
describe('progress', () => {
  const text = JSON.stringify('x'.repeat(200_000));
  const total = text.length;

  for (const [what, headers, body, last] of [
    ['with its length', { 'content-length': total }, text, { loaded: total, total }],
    ['with no length', {}, text, { loaded: total }],
    [
      'that is compressed',
      { 'content-encoding': 'gzip', 'content-length': gzipSync(text).length },
      gzipSync(text),
      { loaded: total },
    ],
  ] as const) {
    it(`of a download ${what} counts the bytes that are read`, async (t) => {
      const { origin } = await serve(t, (response) => response.writeHead(200, headers).end(body));
      const heard = [];
      await new HttpClient(origin).json('/', { onDownloadProgress: (progress) => heard.push(progress) });
      expect(heard).to.have.length.above(1);
      expect(heard.at(-1)).to.eql(last);
    });
  }

  it('leaves the response as it was, and its clones', async (t) => {
    const { origin } = await serve(t, (response, { url }) =>
      url === '/'
        ? response.writeHead(302, { location: '/moved' }).end()
        : response.writeHead(404, { 'x-a': 'b' }).end('No'),
    );
    const response = await new HttpClient(origin).fetch('/', { onDownloadProgress() {} });
    for (const each of [response.clone(), response]) {
      expect([each.url, each.redirected, each.status, each.headers.get('x-a'), await each.text()]).to.eql([
        `${origin}/moved`,
        true,
        404,
        'b',
        'No',
      ]);
    }
  });

  it('of an upload by fetch is told at its end, or as a stream is read', async (t) => {
    const { origin, received } = await serve(t);
    const heard = [];
    const init = { method: 'POST', duplex: 'half', onUploadProgress: (progress) => heard.push(progress) };
    await new HttpClient(origin).json('/', { ...init, body: 'æø' });
    await new HttpClient(origin).json('/', {
      ...init,
      body: ReadableStream.from([Buffer.from('a'), Buffer.from('bc')]),
    });
    expect(heard).to.eql([{ loaded: 4, total: 4 }, { loaded: 1 }, { loaded: 3 }]);
    expect(received.map(({ body }) => body)).to.eql(['æø', 'abc']);
  });
});
