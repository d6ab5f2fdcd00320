import { json } from 'node:stream/consumers';
import type { Page } from '@playwright/test';
import { openHost } from '../../support/host-page.ts';
import { expect, manifest, test } from '../../support/index.ts';

const apps = [manifest('saved/notes')];

/** The page's token function stops answering once `window.stalled` is set. */
function switchTo(page: Page, id: string | null) {
  return page.evaluate(async (id) => {
    const { auth } = await window.portico.ready;
    auth.setTokenProvider(
      () => (window.stalled ? new Promise(() => {}) : `token-${id}`),
      id && { id, name: id, username: id, roles: [] },
    );
    if (!document.querySelector('portico-app')) {
      document.body.append(Object.assign(document.createElement('portico-app'), { app: 'notes' }));
    }
  }, id);
}

test("what an app stores as it unmounts is its own account's", async ({ page, serve }) => {
  await openHost({ page, serve }, '', { apps });
  for (const [id, shown] of [
    ['planner', 'planner after nobody, ready'],
    ['viewer', 'viewer after nobody, ready'],
    [null, 'after nobody, ready'],
    ['planner', 'planner after planner, ready'],
  ]) {
    await switchTo(page, id);
    await expect(page.locator('output')).toHaveText(shown);
  }
  expect(await page.evaluate(() => Object.keys(localStorage).sort())).toEqual([
    'portico.flags:%2F:planner:notes:seen',
    'portico.flags:%2F:viewer:notes:seen',
    'portico.settings:%2F:planner:notes:last',
    'portico.settings:%2F:viewer:notes:last',
  ]);
});

test('a page that closes sends what is waiting, though no token comes @firefox', async ({ page, serve }) => {
  const stored = {};
  async function settings(request, response) {
    if (request.method === 'GET') return response.end('{ "version": 1, "values": {} }');
    const { key, value } = await json(request);
    stored[key] = `${value} by ${request.headers.authorization}`;
    response.end('{}');
  }
  const services = [{ key: 'settings', uri: '/kept', scopes: ['settings'] }];
  await openHost({ page, serve }, '', { apps, services }, { '/kept/apps/notes/settings': settings });
  await switchTo(page, 'planner');
  await expect(page.locator('output')).toContainText('ready');
  await page.evaluate(() => (window.stalled = true));
  await page.getByRole('button', { name: 'Save four' }).click();
  await expect(page.locator('output')).toContainText('saving');
  await page.goto('about:blank');
  const by = 'by Bearer token-planner';
  await expect.poll(() => stored).toEqual({ a: `1 ${by}`, b: `2 ${by}`, c: `3 ${by}`, d: `4 ${by}` });
});
