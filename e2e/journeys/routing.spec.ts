import type { Page } from '@playwright/test';
import { expect, manifest, pickContext, test as base } from '../support/index.ts';
import type { Site } from '../support/site.ts';

const ITEMS = ['Alder', 'Birch', 'Cedar'].flatMap((title, index) => [
  { id: `project-${index + 1}`, type: 'project', title, related: [`facility-${index + 1}`] },
  { id: `facility-${index + 1}`, type: 'facility', title: `Yard ${index + 1}` },
]);

function app(appKey: string, environment: object) {
  return manifest('routing/routed', { appKey, config: { environment } });
}

const config = {
  context: { types: ['project'], items: '/items.json' },
  apps: [
    app('projects', { type: 'project' }),
    app('facilities', { type: 'facility' }),
    app('outer', { type: 'project', nests: 'facilities' }),
    app('in-path', { type: 'facility', contextInPath: true }),
    { ...app('kept', { type: 'project' }), keepAlive: true },
  ],
};

const test = base.extend<{ site: Site }>({
  site: async ({ serve }, use) => use(await serve({ config, files: { '/items.json': ITEMS } })),
});

/** Waits for an app to show `text`: its route, then the id of its context. */
const shows = (page: Page, appKey: string, text: string) => expect(page.getByTestId(appKey)).toHaveText(text);
const picked = (page: Page, title: string) =>
  expect(page.getByRole('button', { name: `Context: ${title}` })).toBeVisible();
const follow = (page: Page, name: string) => page.getByRole('link', { name }).click();
const press = (page: Page, name: string) => page.getByRole('button', { name }).click();
const back = (page: Page) => page.evaluate(() => history.back());
const position = (page: Page) =>
  page.evaluate(() => [navigation.currentEntry.key, navigation.entries().length]);

test('path, query and hash survive choosing, reloading and clearing a context @firefox', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/projects/item/7?x=1#n`);
  await pickContext(page, 'Alder');
  await expect(page).toHaveURL(`${site.url}/apps/projects/item/7?x=1&context=project-1#n`);
  await page.reload();
  await shows(page, 'projects', '/item/7 project-1');
  await expect(page).toHaveURL(`${site.url}/apps/projects/item/7?x=1&context=project-1#n`);
  await press(page, 'Context: Alder');
  await press(page, 'Clear context');
  await shows(page, 'projects', '/item/7 none');
  await expect(page).toHaveURL(`${site.url}/apps/projects/item/7?x=1#n`);
});

test('Back, Forward and reload restore the app, its route and the context as chosen', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await follow(page, 'Item of projects');
  await follow(page, 'Facilities from projects');
  await shows(page, 'facilities', '/ facility-1');
  await press(page, 'Choose in facilities');
  await expect(page).toHaveURL(`${site.url}/apps/facilities?context=facility-2`);
  await page.reload();
  await shows(page, 'facilities', '/ facility-2');
  await picked(page, 'Birch');
  await back(page);
  await shows(page, 'facilities', '/ facility-1');
  await back(page);
  await shows(page, 'projects', '/item/7 project-1');
  await page.evaluate(() => history.go(2));
  await shows(page, 'facilities', '/ facility-2');
});

test('a deep link wins over the remembered context, with no flicker and no wait for the app', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await shows(page, 'projects', '/ project-1');
  await page.goto(`${site.url}/apps/projects`);
  await expect(page).toHaveURL(`${site.url}/apps/projects?context=project-1`);

  const asked = new Promise((resolve) => (site.files['/items.json'] = (_, response) => resolve(response)));
  await page.goto(`${site.url}/apps/facilities?context=project-3`);
  await shows(page, 'facilities', '/ loading');
  (await asked).setHeader('content-type', 'application/json').end(JSON.stringify(ITEMS));
  await shows(page, 'facilities', '/ facility-3');
  expect(await page.evaluate('shown')).toEqual(['loading', 'facility-3']);
});

test('a link to a context that is gone says so, and still opens the app', async ({ page, site }) => {
  await page.goto(`${site.url}/apps/projects?context=gone`);
  await expect(page.getByText('The context in this link could not be opened')).toBeVisible();
  await shows(page, 'projects', '/ none');
});

test('a veto leaves the old context in the URL and the picker', async ({ page, site }) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await picked(page, 'Alder');
  const reason = await page.locator('portico-portal').evaluate(({ modules: { event, context } }) => {
    event.addEventListener('onCurrentContextChange', (change) => change.preventDefault());
    return context.setCurrentContextByIdAsync('project-2').catch((error) => error.reason);
  });
  expect(reason).toBe('vetoed');
  await picked(page, 'Alder');
  await expect(page).toHaveURL(`${site.url}/apps/projects?context=project-1`);
});

test('a link opened in a new tab keeps its context', async ({ page, context, site }) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await pickContext(page, 'Birch');
  await shows(page, 'projects', '/ project-2');
  const opened = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Item of projects' }).click({ modifiers: ['ControlOrMeta'] });
  await expect(await opened).toHaveURL(`${site.url}/apps/projects/item/7?context=project-2`);
  await shows(page, 'projects', '/ project-2');
});

test('declining a link, Back or a change of context leaves URL, history and form alone @firefox', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await follow(page, 'Item of projects');
  const note = page.getByLabel('Note of projects');
  await note.fill('unsaved');
  const before = await position(page);
  for (const leave of [
    () => follow(page, 'Facilities from projects'),
    () => back(page),
    () => pickContext(page, 'Birch'),
  ]) {
    await leave();
    await press(page, 'Stay');
    await expect.poll(() => position(page)).toEqual(before);
    await expect(page).toHaveURL(`${site.url}/apps/projects/item/7?context=project-1`);
    await shows(page, 'projects', '/item/7 project-1');
    await expect(note).toHaveValue('unsaved');
  }
  await back(page);
  await press(page, 'Discard changes');
  await shows(page, 'projects', '/ project-1');
});

test('closing the tab with unsaved edits brings the browser’s prompt', async ({ page, site }) => {
  await page.goto(`${site.url}/apps/projects`);
  await page.getByLabel('Note of projects').pressSequentially('unsaved');
  const prompt = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  expect((await prompt).type()).toBe('beforeunload');
  await (await prompt).accept();
});

test('switching quickly between apps and going Back settles on the last request', async ({ page, site }) => {
  await page.goto(`${site.url}/apps/projects?context=project-1`);
  await shows(page, 'projects', '/ project-1');
  await page.locator('portico-portal').evaluate(({ modules: { navigation } }) => {
    for (const path of [
      'facilities/a',
      'projects/b',
      'facilities/c?context=project-2',
      'projects/d?context=project-3',
    ]) {
      void navigation.push(`/apps/${path}`);
    }
    history.back();
  });
  await shows(page, 'facilities', '/c facility-2');
  await expect(page).toHaveURL(`${site.url}/apps/facilities/c?context=project-2`);
  await expect(page.getByTestId('projects')).toHaveCount(0);
});

test('a nested app routes in memory, and its guard is asked once about the context', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/outer?context=project-1`);
  await follow(page, 'Item of facilities');
  await shows(page, 'facilities', '/item/7 facility-1');
  await expect(page).toHaveURL(`${site.url}/apps/outer?context=project-1`);
  await page.getByLabel('Note of facilities').fill('unsaved');
  await press(page, 'Choose in facilities');
  await press(page, 'Discard changes');
  await shows(page, 'outer', '/ project-2');
  await expect(page).toHaveURL(`${site.url}/apps/outer?context=facility-2`);
});

test('an app’s own context path wins over the parameter, and follows each choice', async ({ page, site }) => {
  await page.goto(`${site.url}/apps/in-path/facility-3/list?context=project-1`);
  await picked(page, 'Cedar');
  await pickContext(page, 'Birch');
  await expect(page).toHaveURL(`${site.url}/apps/in-path/facility-2/list?context=project-2`);
  await back(page);
  await shows(page, 'in-path', '/facility-3/list facility-3');
});

test('a kept app that was left with edits blocks nothing, and returns on the right route', async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}/apps/kept/one?context=project-1`);
  await page.getByLabel('Note of kept').fill('unsaved');
  await follow(page, 'Facilities from kept');
  await press(page, 'Discard changes');
  await press(page, 'Choose in facilities');
  await picked(page, 'Birch');
  await page.evaluate(() => history.go(-2));
  await shows(page, 'kept', '/one project-1');
  await expect(page.getByLabel('Note of kept')).toHaveValue('unsaved');
});

test('an embedded app leaves the page’s URL alone, and guards its edits with the browser’s dialog', async ({
  page,
  site,
}) => {
  site.files['/host.html'] =
    `<!doctype html><script src="/embed.js" data-config="/portal.config.json"></script>
    <portico-app app="projects"></portico-app><portico-app app="facilities"></portico-app>`;
  await page.goto(`${site.url}/host.html?a=1`);
  await follow(page, 'Item of projects');
  await page.getByLabel('Note of projects').fill('unsaved');
  const asked = new Promise((resolve) => page.once('dialog', (dialog) => resolve(dialog.accept())));
  await press(page, 'Choose in facilities');
  await asked;
  await shows(page, 'projects', '/item/7 project-2');
  await expect(page).toHaveURL(`${site.url}/host.html?a=1`);
});
