import { describe, it } from 'node:test';
import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';
import { serve, stream } from '../server.fixture.ts';
import { failure, fakeAuth, start, watch } from '../tree.fixture.ts';
import { HttpClient } from './index.ts';

const BODIES = {
  'a form': [new FormData(), (form, text) => form.set('file', new File([text], 'a.txt'))],
  'search parameters': [new URLSearchParams(), (parameters, text) => parameters.set('a', text)],
  'a buffer': [new ArrayBuffer(5), (buffer, text) => Buffer.from(buffer).write(text)],
  'part of a buffer': [Buffer.alloc(20).subarray(5, 10), (bytes, text) => bytes.write(text)],
  'an object': [{ deep: {} }, (body, text) => (body.deep.text = text)],
};

/** Each makes a call, and gives a function that waits for it. An observable is subscribed to only then. */
const METHODS = {
  json: (client, init) =>
    (
      (call) => () =>
        call
    )(client.json('/', init)),
  json$: (client, init) =>
    (
      (call) => () =>
        firstValueFrom(call)
    )(client.json$('/', init)),
};

describe('a call takes its options as they are when it is made', () => {
  for (const [kind, [body, write]] of Object.entries(BODIES)) {
    for (const [method, call] of Object.entries(METHODS)) {
      it(`${method} with ${kind}`, async (t) => {
        const { origin, received } = await serve(t);
        const auth = fakeAuth();
        const client = (await start(undefined, { auth })).http.createClient(origin);
        const init = { method: 'POST', body, headers: new Headers(), scopes: [] };
        const texts = ['alpha', 'bravo', 'delta'];
        const calls = texts.map((text) => {
          write(body, text);
          init.headers.set('x-text', text);
          init.scopes[0] = text;
          return call(client, init);
        });
        await Promise.all(calls.map((wait) => wait()));
        for (const request of received) expect(request.body).to.include(request.headers['x-text']);
        expect(received.map(({ headers }) => headers['x-text'])).to.have.members(texts);
        expect(auth.asked.flatMap(({ request }) => request.scopes)).to.eql(texts);
      });
    }
  }

  it('for each connection of a stream', async (t) => {
    const { origin, received } = await serve(t, (response, _request, index) =>
      index === 0 ? stream(response).end() : response.writeHead(204).end(),
    );
    const body = new URLSearchParams({ a: 'first' });
    const events = new HttpClient(origin).sse$('/', { method: 'POST', body }, { reconnect: { delay: 0 } });
    body.set('a', 'changed');
    await watch(events).ended;
    expect(received.map((request) => request.body)).to.eql(['a=first', 'a=first']);
  });

  it('and a fault in them fails the call, not the method', async () => {
    const client = new HttpClient('https://orders.example');
    const init = { method: 'POST', body: { count: 1n } };
    expect(await failure(client.json('/', init))).to.be.instanceOf(TypeError);
    expect(await watch(client.json$('/', init)).ended).to.be.instanceOf(TypeError);
  });
});
