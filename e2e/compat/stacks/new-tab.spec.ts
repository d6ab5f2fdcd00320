import { expect, test } from '../../support/index.ts';
import { smallApps } from './small-apps.ts';

test("a link that names no context takes this tab's to a new tab, and is otherwise left as it was @firefox", async ({
  page,
  context,
  serve,
}) => {
  const markup = `<a id="edit" href="/apps/a/edit?tab=2#top">Edit</a> <a id="named" href="/apps/a?context=p2">Named</a>
    <a id="file" href="/report.pdf">File</a> <a id="blank" href="/apps/a/blank" target="_blank">Blank</a>
    <a id="fragment" href="#notes">Notes</a>`;
  const script = `window.heard = [];
    element.addEventListener('click', (event) => {
      heard.push(event.target.getAttribute('href'));
      if (event.target.id === 'blank') event.stopPropagation();
    });
    element.addEventListener('contextmenu', (event) => event.preventDefault());`;
  const { apps, files } = smallApps({ a: { markup, script } });
  const items = ['p1', 'p2'].map((id) => ({ id, type: 'project', title: id }));
  const { url, requests } = await serve({ config: { apps, context: { items } }, files, policy: false });
  await page.goto(`${url}/apps/a?context=p1`);
  const edit = page.locator('#edit');

  // The server sees the address before the new tab's portal can add a remembered context.
  const openedBy = async (click: () => Promise<void>) => {
    const before = requests.length;
    const [tab] = await Promise.all([context.waitForEvent('page'), click()]);
    const asked = () => requests.slice(before).find((path) => path.startsWith('/apps/a/'));
    await expect.poll(asked).toBeDefined();
    // Chromium ignores a close that meets a navigation.
    await expect(tab.locator('#edit')).toBeAttached();
    await tab.close();
    return `${url}${asked()}`;
  };
  const completed = `${url}/apps/a/edit?tab=2&context=p1`;
  expect(await openedBy(() => edit.click({ modifiers: ['ControlOrMeta'] }))).toBe(completed);
  expect(await openedBy(() => page.locator('#blank').press('Enter'))).toBe(`${url}/apps/a/blank?context=p1`);

  for (const [id, copied] of Object.entries({
    named: '/apps/a?context=p2',
    file: '/report.pdf',
    fragment: `${url}/apps/a?context=p1#notes`,
    edit: `${completed}#top`,
  })) {
    await page.locator(`#${id}`).click({ button: 'right' });
    await expect(page.locator(`#${id}`)).toHaveAttribute('href', copied);
  }

  const own = '/apps/a/edit?tab=2#top';
  await page
    .locator('portico-portal')
    .evaluate((portal) => portal.modules.context.setCurrentContextByIdAsync('p2'));
  await expect(edit).toHaveAttribute('href', own);
  await edit.click();
  await expect(page).toHaveURL(`${url}/apps/a/edit?tab=2&context=p2#top`);
  expect(await page.evaluate(() => window.heard)).toEqual([own, '/apps/a/blank', own]);
});
