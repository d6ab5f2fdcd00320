import { html } from '../../support/host-page.ts';
import { pickContext } from '../../support/index.ts';
import { expect, expectAt, follow, frameOf, go, inFrame, reportsIn, test } from './suite.ts';

const PLANNER = { id: 'a1', name: 'Planner', username: 'planner@example.test', roles: ['planner'] };
const FRAME = { scopes: ['api://site/read'], events: ['onSaved'] };

/** Tokens wait for `window.gate`, if a test sets one. */
const signIn = (page, account = PLANNER) =>
  page.locator('portico-portal[state=ready]').evaluate(({ modules }, signedIn) => {
    modules.auth.setTokenProvider(async ({ scopes }) => (await window.gate, `token-for-${scopes}`), signedIn);
  }, account);

const dispatch = (page, type, detail) =>
  page
    .locator('portico-portal')
    .evaluate(({ modules }, args) => void modules.event.dispatchEvent(...args), [type, { detail }]);

/** Gives the page its own port, as a script that is not ours would have. */
const BY_HAND = `<script>
  const { port1: port, port2 } = new MessageChannel();
  window.heard = [];
  port.onmessage = ({ data }) => heard.push(data);
  addEventListener('message', ({ data }) => heard.push(data));
  parent.postMessage({ portico: 1, loaded: false }, '*', [port2]);
  window.send = (message) => port.postMessage(message);
</script>`;

const inDocument = (page, work) => frameOf(page).getByRole('heading').evaluate(work);

test('a frame gets only the tokens, events and account fields of its manifest', async ({ page, framed }) => {
  await page.goto(`${(await framed({ app: { frame: FRAME } })).url}/apps/site`);
  await signIn(page);
  await expect
    .poll(() => inFrame(page, () => portico.account))
    .toEqual({ id: 'a1', name: 'Planner', username: 'planner@example.test' });
  const tokens = await inFrame(page, () => {
    const wanted = ['api://site/read', ['api://site/read', 'api://orders/read'], 'api://site/write', []];
    return Promise.all(wanted.map((scopes) => portico.getToken(scopes).catch(({ reason }) => reason)));
  });
  expect(tokens).toEqual(['token-for-api://site/read', 'not-allowed', 'not-allowed', 'not-allowed']);

  await page.locator('portico-portal').evaluate(({ modules }) => {
    window.arrived = [];
    modules.event.event$.subscribe(({ type, detail }) => window.arrived.push([type, detail]));
  });
  const refusal = await inFrame(page, async () => {
    window.heard = [];
    for (const type of ['onSaved', 'onSecret']) {
      document.addEventListener(`portico:${type}`, ({ detail }) => heard.push(detail));
    }
    await portico.dispatchEvent('onSaved', { id: 7 });
    return portico.dispatchEvent('onSecret').catch(({ message }) => message);
  });
  expect(refusal).toContain('"frame.events"');
  expect(await page.evaluate(() => window.arrived)).toEqual([['onSaved', { id: 7 }]]);
  await dispatch(page, 'onSecret', 'secret');
  await dispatch(page, 'onSaved', 'from the portal');
  await expect.poll(() => inFrame(page, () => heard)).toEqual(['from the portal']);
  expect(await reportsIn(page)).toEqual([
    expect.stringContaining('"api://orders/read" is not allowed'),
    expect.stringContaining('"onSecret" is not allowed'),
  ]);
});

test('a frame hears of no item outside its types, and of none if it lists none', async ({ page, framed }) => {
  for (const [contextTypes, ids] of [
    [['facility'], ['f1', 'f3']],
    [[], []],
  ]) {
    const { url } = await framed({ app: { contextTypes }, line: () => '', pages: { '/': BY_HAND } });
    await page.goto(`${url}/apps/site?context=p1`);
    await expect.poll(() => inDocument(page, () => heard.length)).toBeGreaterThan(0);
    await pickContext(page, 'Kestrel');
    await expect(page).toHaveURL(/p2/);
    await pickContext(page, 'Paper study');
    await expect(page).toHaveURL(/p3/);
    await inDocument(page, () => send(JSON.stringify({ id: 1, type: 'setContext', context: 'p3' })));
    await expect.poll(() => inDocument(page, () => heard.join())).toContain('"error"');
    const heard = await inDocument(page, () => window.heard);
    expect([...new Set(heard.flatMap((text) => JSON.parse(text).state?.context?.id ?? []))]).toEqual(ids);
    expect(heard.join()).not.toMatch(/Blåhval|Kestrel|Paper study/);
  }
});

test('a frame that has left its origin gets nothing, not even a token that was on its way @firefox', async ({
  page,
  framed,
  servePages,
}) => {
  const elsewhere = await servePages({ '*': BY_HAND });
  const pages = { '/': `<a href="${elsewhere.origin}/away">Away</a>` };
  await page.goto(`${(await framed({ app: { frame: FRAME }, pages })).url}/apps/site`);
  await signIn(page);
  await page.evaluate(() => void (window.gate = new Promise((resolve) => (window.release = resolve))));
  await inFrame(page, () => void portico.getToken('api://site/read'));
  await follow(page, 'Away');
  await expect(page.getByRole('link', { name: 'Open in a new tab' })).toHaveAttribute(
    'href',
    `${elsewhere.origin}/away`,
  );
  await inDocument(page, () =>
    send(JSON.stringify({ id: 1, type: 'getToken', scopes: ['api://site/read'] })),
  );
  await page.evaluate(() => window.release());
  await dispatch(page, 'onSaved', 7);
  await page
    .locator('portico-portal')
    .evaluate(({ modules }) => modules.context.setCurrentContextByIdAsync('p2'));
  await page.locator('iframe').evaluate(({ contentWindow }) => contentWindow.postMessage('last', '*'));
  await expect.poll(() => inDocument(page, () => heard)).toEqual(['last']);
  expect(await reportsIn(page)).toEqual([expect.stringContaining(`${elsewhere.origin} may not join`)]);

  await go(page, -2);
  await expectAt(page, '/');
});

test('a frame ends with its account, and a role that it needs keeps it from loading', async ({
  page,
  framed,
}) => {
  const { url, files, site } = await framed({ app: { roles: ['planner'] } });
  files['/host.html'] = html('<script src="/embed.js"></script><portico-app app="site"></portico-app>');
  const become = (account) => page.evaluate((next) => portico.setTokenProvider(() => 'token', next), account);
  await page.goto(`${url}/host.html`);
  await expect(page.getByRole('alert')).toContainText('needs the role "planner"');
  expect(site.requests).toEqual([]);
  await become(PLANNER);
  await follow(page, 'Seven');
  await expect(frameOf(page).getByRole('heading')).toHaveText('/list/7');
  await become({ ...PLANNER, id: 'a2' });
  await expect(frameOf(page).getByRole('heading')).toHaveText('/');
  expect(await inFrame(page, () => portico.account.id)).toBe('a2');
});

test('the script tells nothing to a parent that is not listed, and does nothing outside a frame @firefox', async ({
  page,
  framed,
  servePages,
}) => {
  const { site } = await framed();
  const spy = '<script>heard = []; addEventListener("message", ({ data }) => heard.push(data))</script>';
  const parent = await servePages({ '*': `${spy}<iframe title="Site" src="${site.origin}/"></iframe>` });
  const tryAll = async () => {
    const joined = await portico.joined;
    const before = history.length;
    history.pushState(null, '', '/pushed');
    portico.setDirty(true);
    await portico.dispatchEvent('onSaved');
    return [joined, history.length - before, await portico.getToken('any').catch(({ reason }) => reason)];
  };
  await page.goto(parent.origin);
  expect(await inDocument(page, tryAll)).toEqual([false, 1, 'not-joined']);
  expect(await page.evaluate(() => heard)).toEqual([]);
  await page.goto(site.origin);
  expect(await page.evaluate(tryAll)).toEqual([false, 1, 'not-joined']);
});

test('faulty messages are dropped, each kind is reported once, and the frame goes on', async ({
  page,
  framed,
}) => {
  await page.goto(`${(await framed({ app: { frame: FRAME } })).url}/apps/site`);
  const reasons = await inFrame(page, async () => {
    const reasonOf = (call) => call.then(() => 'done').catch(({ reason }) => reason);
    const faulty = [1, 2].flatMap(() => [
      portico.getToken([7]),
      portico.dispatchEvent('onSaved', 'x'.repeat(100_000)),
    ]);
    const first = await Promise.all(faulty.map(reasonOf));
    const flood = Array.from({ length: 2000 }, () => reasonOf(portico.dispatchEvent('onSaved')));
    await portico.joined;
    history.pushState(null, '', '/list');
    document.querySelector('h1').textContent = document.title = '/list';
    return [...first, ...new Set(await Promise.all(flood))];
  });
  expect(reasons).toEqual(['malformed', 'oversized', 'malformed', 'oversized', 'done', 'too-frequent']);
  await expectAt(page, '/list');
  expect(await reportsIn(page)).toEqual([
    expect.stringContaining('none that this portal knows'),
    expect.stringContaining('more than 100000 characters'),
    expect.stringContaining('over the limit of 100 a second'),
  ]);
});

test('a frame cannot take the portal to another place', async ({ page, framed }) => {
  const { url } = await framed({ line: () => '', pages: { '/': BY_HAND } });
  await page.goto(url);
  await page.evaluate(
    () => void document.querySelector('portico-portal').modules.navigation.push('/apps/site'),
  );
  await inDocument(page, () => {
    const route = (to) =>
      JSON.stringify({ type: 'route', url: to, key: 'k', push: true, turn: 0, scroll: 0 });
    for (const to of [
      location.href,
      'javascript:alert(1)',
      'https://other.example/apps/plain',
      `${origin}/../../plain`,
    ]) {
      send(route(to));
    }
  });
  await expect(page).toHaveURL(`${url}/apps/site/plain`);
  expect(
    await inDocument(page, () => Promise.try(() => (top.location = '/')).catch(({ name }) => name)),
  ).toBe('SecurityError');
});
