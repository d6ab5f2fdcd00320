import { button, orders, picker } from '../../support/sample-steps.ts';
import { CONTEXT, html, openHost } from '../../support/host-page.ts';
import { expect, manifest, pickContext, signIn, test } from '../../support/index.ts';
import { breakPath, collectReports, FAULTS, type Fault, press, shown, takeClock } from './faults.ts';

const PLAIN = manifest('loading/plain');
const ENTRY = PLAIN.build.entryPoint;
const OUTLET = '<portico-app app="plain"></portico-app>';
const HOST = html(`<script src="/embed.js"></script>${OUTLET}`);
const app = (page) => page.getByText('plain clicked 0');

for (const [where, address] of Object.entries({ 'the portal': '/apps/plain', 'a host page': '/host.html' })) {
  for (const path of ['/portal.config.json', '/feed.json', ENTRY]) {
    test(`${where} keeps trying ${path} behind its error, reports it once, and recovers unaided`, async ({
      page,
      serve,
    }) => {
      const site = await serve({
        config: { apps: '/feed.json' },
        files: { '/feed.json': [PLAIN], '/host.html': HOST },
      });
      const [reports, clock] = [await collectReports(page), await takeClock(page)];
      const outage = breakPath(site, path, 'a 503');
      await page.goto(site.url + address);
      await expect(shown(page, /\b503\b/)).toBeVisible();
      await press(page, 'Try again').focus();
      const before = await reports();
      expect(before.length).toBe(path === '/feed.json' ? 2 : 1);

      const hits = outage.hits();
      await clock.runUntil(async () => outage.hits() >= hits + 4, 'it is tried again');
      await expect(press(page, 'Try again')).toBeFocused();
      outage.end();
      await clock.runUntil(() => app(page).isVisible(), 'the app opens');
      expect(await reports()).toEqual(before);
    });
  }
}

test("an outlet's retry() starts a tree whose config failed, and the script tag's API then works @firefox", async ({
  page,
  serve,
}) => {
  const site = await serve({ config: null, files: { '/host.html': HOST } });
  await page.goto(`${site.url}/host.html`);
  expect(await page.evaluate(() => window.portico.ready.catch(String))).toContain('404');
  site.files['/portal.config.json'] = { apps: [PLAIN], context: CONTEXT };
  await page.locator('portico-app').evaluate((outlet) => outlet.retry());
  await expect(app(page)).toBeVisible();
  expect(
    await page.evaluate(() => window.portico.setContext('p2').then(() => window.portico.context.title)),
  ).toBe('Kestrel');
});

test('a failed start waits as long as Retry-After says', async ({ page, serve }) => {
  const times: number[] = [];
  const clock = await takeClock(page);
  const busy = (_request, response) => response.writeHead(503, { 'retry-after': '120' }).end();
  await page.exposeFunction('noteTime', (time: number) => times.push(time));
  await page.addInitScript(() => {
    const fetch = window.fetch.bind(window);
    window.fetch = (...args) => window.noteTime(Date.now()).then(() => fetch(...args));
  });
  await openHost({ page, serve }, OUTLET, busy);
  await clock.runUntil(async () => times.length > 1, 'it is tried again');
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(120_000);
});

test('an entry that arrives after the time limit is used, though a retry is under way @firefox', async ({
  page,
  serve,
}) => {
  const held = [];
  await page.clock.install();
  await openHost(
    { page, serve },
    OUTLET,
    { apps: [PLAIN] },
    { [ENTRY]: (_request, response) => held.push(response) },
  );
  await expect.poll(() => held.length).toBe(1);
  await page.clock.fastForward(30_000);
  await expect(shown(page, /within 30000 ms/)).toBeVisible();
  await press(page, 'Try again').click();
  await expect.poll(() => held.length).toBe(2);
  held[0]
    .setHeader('content-type', 'text/javascript')
    .end(`export default class extends HTMLElement { connectedCallback() { this.textContent = 'Late'; } }`);
  await expect(page.getByText('Late', { exact: true })).toBeVisible();
  expect(held).toHaveLength(2);
});

test('a stream that starts while offline connects when the network returns', async ({
  page,
  context,
  serve,
}) => {
  const events = (_request, response) =>
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
  await openHost({ page, serve }, '', { apps: [] }, { '/events': events });
  await page.evaluate(() => window.portico.ready.then(() => {}));
  await context.setOffline(true);
  const log = await page.evaluateHandle(async () => {
    const heard = [];
    // So long that only the network's return can end the wait.
    const reconnect = { delay: 600_000, onStatus: (status) => heard.push(status) };
    const { http } = await window.portico.ready;
    http
      .createClient(location.origin)
      .sse$('/events', null, { reconnect })
      .subscribe(({ data }) => heard.push(data));
    return heard;
  });
  await expect.poll(() => log.jsonValue()).toEqual(['reconnecting']);
  await context.setOffline(false);
  await expect.poll(() => log.jsonValue()).toEqual(['reconnecting', 'open', 1]);
});

test('the inspector opens after its download failed, and asks for a reload if a release removed it @firefox', async ({
  page,
  serve,
}) => {
  const site = await openHost({ page, serve }, '', { apps: [] });
  const inspect = () => page.evaluate(() => window.portico.inspect().then(() => 'opened', String));
  expect(await inspect()).toBe('opened');
  const path = site.requests.find((request) => request.includes('inspector')) as string;
  await page.evaluate(() => sessionStorage.clear());

  const outage = breakPath(site, path, 'a 503');
  await page.reload();
  expect(await inspect()).toMatch(/the inspector: .* status 503. Check the network, and try again/);
  site.files[path] = null;
  expect(await inspect()).toMatch(/status 404. Reload the page/);
  outage.end();
  expect(await inspect()).toBe('opened');
});

test('edits are still guarded, and a lost context still told of, if the code for that does not arrive', async ({
  page,
  serve,
}) => {
  const app = manifest('routing/routed', { config: { environment: { type: 'vessel' } } });
  const site = await serve({ config: { apps: [app], context: CONTEXT } });
  await page.route(/\/assets\/(questions|app-notices)-/, (route) => route.abort());
  await page.goto(`${site.url}/apps/routed?context=p1`);
  await expect(page.getByText("routed is not on the page's context.")).toBeVisible();
  await page.getByLabel('Note of routed').fill('Unsaved');
  const question = page.waitForEvent('dialog');
  await page.getByRole('link', { name: 'Home' }).dispatchEvent('click');
  expect((await question).message()).toBe('Discard your unsaved changes?');
  await (await question).accept();
  await expect(page.getByRole('main', { name: 'Home' })).toBeVisible();
});

test.describe('after a good start, with an unsaved edit', () => {
  const NEXT = "Gull's Reach Tidal Array";

  async function startEditing({ page, serve }) {
    const site = await serve({ services: true });
    const reports = await collectReports(page);
    await signIn(page, site.url);
    const clock = await takeClock(page);
    await page.goto(`${site.url}/apps/work-orders/orders/WO-100210?context=f-1002-1`);
    await page.getByLabel('Notes').fill('Unsaved');
    return { site, reports, clock };
  }

  for (const fault of Object.keys(FAULTS) as Fault[]) {
    const { cause } = FAULTS[fault];

    test(`${fault} of discovery is reported once, and the last list serves`, async ({ page, serve }) => {
      const { site, reports, clock } = await startEditing({ page, serve });
      const outage = breakPath(site, '/api/services', fault);
      await page.clock.fastForward('06:00');
      await picker(page).click();
      await page.getByRole('combobox', { name: 'Search contexts' }).fill(NEXT);
      await expect(page.getByRole('option', { name: NEXT })).toBeVisible();
      await page.keyboard.press('Escape');
      await clock.runUntil(async () => (await reports()).length > 0, 'it is reported', '/api/services');

      await page.clock.fastForward('01:00');
      await expect(page.getByLabel('Notes')).toHaveValue('Unsaved');
      await button(page, 'Save').click();
      await expect(page.getByRole('region', { name: 'Notifications' })).toContainText('WO-100210 saved');
      expect(outage.hits()).toBeGreaterThan(1);
      expect(await reports()).toEqual([expect.stringMatching(cause)]);
    });

    test(`${fault} of the context service shows in the picker, which recovers unaided`, async ({
      page,
      serve,
    }) => {
      const { site, reports, clock } = await startEditing({ page, serve });
      const path = '/api/context/contexts/';
      const outage = breakPath(site, path, fault);
      await picker(page).click();
      await clock.runUntil(() => shown(page, cause).count(), 'the cause is shown', path);
      const hits = outage.hits();
      await clock.runUntil(async () => outage.hits() > hits + 1, 'it is tried again', path);
      outage.end();
      await clock.runUntil(async () => (await page.getByRole('option').count()) > 5, 'results come', path);
      await expect(page.getByLabel('Notes')).toHaveValue('Unsaved');
      expect(await reports()).toEqual([expect.stringMatching(cause)]);
    });
  }

  test('an app that could not look up the next context says why, and follows at one press', async ({
    page,
    serve,
  }) => {
    const { site, reports } = await startEditing({ page, serve });
    await button(page, 'Undo changes').click();
    const outage = breakPath(site, '/api/context/contexts/p-1014/relations', 'a 503');
    await pickContext(page, NEXT);
    await expect(shown(page, /Work orders could not follow to .* 503/)).toBeVisible();
    outage.end();
    await press(page, 'Try again').click();
    await expect(orders(page).first()).toContainText('WO-1014');
    expect(await reports()).toEqual([expect.stringContaining('503')]);
  });
});
