// Each case runs against the browser's own implementation and against Portico's, from one server.
import { openHost } from '../../support/host-page.ts';
import { expect, test } from '../../support/index.ts';

const TYPE = { 'content-type': 'text/event-stream' };
const sends =
  (text: string, headers: object = TYPE) =>
  (response) =>
    response.writeHead(200, headers).end(`retry: 1\n${text}`);
const status = (code: number, headers?: object) => (response) => response.writeHead(code, headers).end();

/** The answers to a stream's connections in turn. After the last comes a 204. */
const SAME = {
  'ids carry over events and connections': [sends('id: 1\ndata: a\n\ndata: b\n\n'), sends('data: c\n\n')],
  'an empty id resets': [sends('id: 1\ndata: a\n\nid\ndata: b\n\n'), sends('data: c\n\n')],
  'an id with no data counts': [sends('id: 1\ndata: a\n\nid: 2\n\n'), sends('data: b\n\n')],
  'an id with a NUL is ignored': [sends('id: 1\ndata: a\n\nid: 2\0\ndata: b\n\n')],
  'an id goes back in UTF-8': [sends('id: blå✓\ndata: a\n\n')],
  'an unfinished event is lost, with its id': [
    sends('id: 1\ndata: a\n\nid: 2\ndata: b'),
    sends('data: c\n\n'),
  ],
  'line ends, comments and names': [sends(': note\rdata:a\r\ndata\r\n\revent: named\ndata:  b\n\n')],
  'a repeated content type': [
    sends('data: a\n\n', { 'content-type': ['text/event-stream', 'text/event-stream'] }),
  ],
  'a redirect is followed': [
    sends('id: 1\ndata: a\n\n'),
    status(307, { location: '?moved' }),
    sends('data: b\n\n'),
  ],
  'another content type ends it': [
    sends('data: a\n\n'),
    sends('data: b\n\n', { 'content-type': 'text/plain' }),
  ],
  'a 401 ends it': [sends('data: a\n\n'), status(401), sends('data: b\n\n')],
  'a 404 ends it': [status(404), sends('data: a\n\n')],
};

/** Here Firefox departs from the standard, and from Chromium. */
const NOT_IN_FIREFOX = ['an id with no data counts', 'an id with a NUL is ignored'];

/** The differences that the manual states. `EventSource` stops at the second answer, and Portico goes on. */
const OUTLASTED = {
  'a 503': status(503),
  'a 429': status(429),
  'an HTML page': sends('', { 'content-type': 'text/html' }),
};

async function follow({ page, serve }, scripts: Record<string, ((response) => unknown)[]>) {
  const site = await openHost({ page, serve }, '', { apps: [] });
  const outcomes = { browser: {}, portico: {} };
  for (const [index, [name, answers]] of Object.entries(scripts).entries()) {
    for (const side of ['browser', 'portico']) {
      const asked: unknown[] = [];
      const path = `/${side}/${index}`;
      site.files[path] = (request, response) =>
        (answers[asked.push(request.headers['last-event-id']) - 1] ?? status(204))(response);
      const events = await page.evaluate(side === 'browser' ? withEventSource : withPortico, path);
      outcomes[side][name] = { asked, events };
    }
  }
  return outcomes;
}

function withEventSource(path: string) {
  return new Promise((resolve) => {
    const events = [];
    const source = new EventSource(path);
    for (const name of ['message', 'named']) {
      source.addEventListener(name, ({ type, data, lastEventId }) => events.push([type, data, lastEventId]));
    }
    source.addEventListener('error', () => source.readyState === source.CLOSED && resolve(events));
  });
}

async function withPortico(path: string) {
  const { http } = await window.portico.ready;
  const events = [];
  await http
    .createClient(location.origin)
    .sse$(path, null, { reconnect: true, dataParser: String })
    .forEach(({ event = 'message', data, lastEventId }) => events.push([event, data, lastEventId]))
    .catch(() => {});
  return events;
}

test('a stream gives the events, and makes the connections, that EventSource does @firefox', async ({
  page,
  serve,
  browserName,
}) => {
  const cases = Object.entries(SAME).filter(
    ([name]) => browserName !== 'firefox' || !NOT_IN_FIREFOX.includes(name),
  );
  const { browser, portico } = await follow({ page, serve }, Object.fromEntries(cases));
  expect(portico).toEqual(browser);
  expect(portico['an empty id resets'].asked).toEqual([undefined, undefined, undefined]);
});

test('a stream outlasts what the manual says that EventSource does not @firefox', async ({ page, serve }) => {
  const scripts = Object.entries(OUTLASTED).map(([name, fault]) => [
    name,
    [sends('data: a\n\n'), fault, sends('data: b\n\n')],
  ]);
  const { browser, portico } = await follow({ page, serve }, Object.fromEntries(scripts));
  for (const name of Object.keys(OUTLASTED)) {
    expect([browser[name].events.length, portico[name].events.length], name).toEqual([1, 2]);
  }
});

test('a download gets the name that the browser gives it', async ({ page, serve }) => {
  const site = await openHost({ page, serve }, '<a href="/file">Download</a>', { apps: [] });
  const raw = (text: string) => Buffer.from(text).toString('latin1');
  for (const parameters of [
    raw('filename="Åsgard.txt"'),
    "filename*=utf8''%C3%85sgard.txt",
    "filename=plain.txt; filename*=iso-8859-1'en'%C5sgard.txt",
    'filename="=?utf-8?B?w4VzZ2FyZC50eHQ=?="',
    `filename=good.txt; filename*="UTF-8''quoted.txt"`,
    raw("filename=good.txt; filename*=UTF-8''Åsgard.txt"),
    "filename=good.txt; filename*=UTF-8''%E2%82.txt",
    'filename=good.txt; filename*=bare.txt',
  ]) {
    site.files['/file'] = (_request, response) =>
      response.writeHead(200, { 'content-disposition': `attachment; ${parameters}` }).end(Buffer.from('abc'));
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link').click()]);
    const { filename } = await page.evaluate(async () =>
      (await window.portico.ready).http.createClient(location.origin).blob('/file'),
    );
    expect.soft(filename, parameters).toBe(download.suggestedFilename());
  }
});
