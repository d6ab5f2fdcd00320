import { describe, it } from 'node:test';
import { expect } from 'chai';
import fc from 'fast-check';
import { HttpTokenError } from '../errors.ts';
import { fakeAuth, start } from '../tree.fixture.ts';
import { BaseAddress } from './address.ts';

const pieces = ['/', '//', '\\', '..', '.', '@', ':', '?', '#', '\t', '\n', ' ', '%2f', 'ø', 'x', ':8443'];
const hosts = ['https:', 'https://', 'HTTP://', 'api.test', 'other.test', 'https://api.test', '.other.test'];
const awkward = fc.string({ unit: fc.constantFrom(...pieces, ...hosts), maxLength: 6 });

describe('joining a path to a base', () => {
  for (const [base, path, url] of [
    ['https://a/api/', '/x', 'https://a/api/x'],
    ['https://a/api', 'x/', 'https://a/api/x/'],
    ['https://a', '/x', 'https://a/x'],
    ['https://a/list.json', '', 'https://a/list.json'],
    ['https://a/api', '?q=1', 'https://a/api?q=1'],
    ['https://a/api', '/x?$filter=a%20b+c&to=//d/&e', 'https://a/api/x?$filter=a%20b+c&to=//d/&e'],
    ['https://a/api?code=1', '/x?q=2', 'https://a/api/x?code=1&q=2'],
    ['https://a/api', 'users:search', 'https://a/api/users:search'],
    ['https://a/api', '//b/x', 'https://a/api/b/x'],
    ['https://a/api', 'https://a/next?page=2', 'https://a/next?page=2'],
    ['', 'https://b/x', 'https://b/x'],
  ]) {
    it(`makes ${url} of "${base}" and "${path}"`, () => {
      expect(new BaseAddress(base).join(path)).to.equal(url);
    });
  }

  it('says what to do about a base that is not an http(s) URL', () => {
    for (const base of ['', '/api', 'localhost:3000', 'javascript:void 0']) {
      expect(() => new BaseAddress(base).join('/x')).to.throw(TypeError, 'Set "baseUri"');
    }
  });

  it("never lets a token leave the client's origin, whatever the path or the handler", async (t) => {
    const sent = new Set();
    t.mock.method(globalThis, 'fetch', async (url, { headers }) => {
      sent.add(`${new URL(url, 'https://page.test').origin} ${headers.has('authorization')}`);
      return new Response();
    });
    const { http } = await start(undefined, { auth: fakeAuth() });
    const bases = fc.constantFrom('https://api.test', 'https://api.test/v1/', 'https://API.test:443//?a=1');
    let refused = 0;
    await fc.assert(
      fc.asyncProperty(bases, awkward, fc.option(awkward, { freq: 2 }), async (baseUri, path, moved) => {
        const client = http.createClient({ baseUri, defaultScopes: ['read'] });
        if (moved) client.requestHandler.add('move', (request) => ({ ...request, uri: moved }));
        await client.fetch(path).catch((error) => {
          expect(error).to.be.instanceOf(HttpTokenError);
          refused++;
        });
        expect([...sent].filter((entry) => entry !== 'https://api.test true')).to.deep.equal([]);
      }),
      { seed: 3, numRuns: 2000 },
    );
    expect(sent.size).to.equal(1);
    expect(refused).to.be.within(100, 1900);
  });
});
