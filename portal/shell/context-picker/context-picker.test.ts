import { expect } from 'chai';
import { FusionContextSearchError } from '../../../modules/context/index.ts';
import { openInspector } from '../index.ts';
import { textsOf, until } from '../ui/page.fixture.ts';

const project = (id: string, extra?: object) => ({
  id,
  type: { id: 'project' },
  title: id,
  value: {},
  ...extra,
});

afterEach(() => {
  document.querySelector('portico-root')?.remove();
  for (const id of ['', 'first', 'second']) localStorage.removeItem(`portico.preferences:/:${id}`);
  sessionStorage.clear();
});

/** A picker on its own, over a client whose searches the test answers by hand. */
async function start(remember = false) {
  const searches = new Map();
  const root = document.createElement('portico-root');
  const picker = root.appendChild(document.createElement('portico-context-picker'));
  picker.toggleAttribute('remember', remember);
  root.config = { apps: [], context: { types: ['project'] } };
  root.configure = (configurator) =>
    configurator.configureContext((builder) =>
      builder.setContextClient({
        get: ({ id }) => (id === 'gone' ? undefined : project(id, { title: `${id} renamed` })),
        query: ({ search }, signal) =>
          new Promise((resolve, reject) => searches.set(search, { resolve, reject, signal })),
      }),
    );
  document.body.append(root);
  const view = picker.shadowRoot;
  const button = await until(() => view.querySelector('[part=button]:enabled'));
  const input = view.querySelector('input');
  return {
    ...root.modules,
    view,
    button,
    input,
    options: () => textsOf(view, '[role=option]'),
    async press(key: string, init?: object) {
      input.dispatchEvent(new KeyboardEvent('keydown', { key, ...init }));
      await picker.updateComplete;
    },
    async type(text: string) {
      input.value = text;
      input.dispatchEvent(new Event('input'));
      return until(() => searches.get(text));
    },
  };
}

async function startWithResults(...items: object[]) {
  const picker = await start();
  picker.button.click();
  (await picker.type('a')).resolve(items);
  await until(() => picker.options().length);
  return picker;
}

it('aborts a search that the user has typed past, and shows only the latest answer', async () => {
  const { button, type, options } = await start();
  button.click();
  const [slow, quick] = [await type('k'), await type('ke')];
  expect(slow.signal.aborted).to.equal(true);
  slow.resolve([project('kiln')]);
  quick.resolve([project('kestrel')]);
  await until(() => options().length);
  expect(options()).to.eql(['kestrel']);
});

it('lets Enter wait for the answer to what was typed, and never takes an earlier result', async () => {
  const { type, press, context } = await startWithResults(project('alder'));
  const search = await type('b');
  await press('Enter');
  expect(context.currentContext).to.equal(undefined);
  search.resolve([project('birch')]);
  expect((await until(() => context.currentContext)).id).to.equal('birch');
});

it('moves through the options in a ring, and leaves the keys to an input method while it composes', async () => {
  const { view, input, press } = await startWithResults(project('a1'), project('a2'), project('a3'));
  const visited = [];
  for (const [key, init] of [
    ['ArrowUp'],
    ['ArrowDown'],
    ['ArrowDown'],
    ['ArrowDown', { isComposing: true }],
  ]) {
    await press(key, init);
    visited.push(...textsOf(view, `#${input.getAttribute('aria-activedescendant')}[aria-selected=true]`));
  }
  expect(visited).to.eql(['a3', 'a1', 'a2', 'a2']);
});

it("words a search error as its author did, and names any other failure's cause", async () => {
  const { view, type, options } = await startWithResults(project('alder'));
  const shows = (text: string) => until(() => textsOf(view, '.outcome')[0] === text);
  (await type('b')).reject(new FusionContextSearchError({ title: 'Too short', description: 'Type more.' }));
  await shows('Too short Type more.');
  expect(options()).to.eql([]);
  (await type('c')).reject(new Error('The service answered 503.'));
  await shows('Contexts could not be searched The service answered 503.');
  (await type('d')).resolve([]);
  await shows('Nothing matches “d”.');
});

it('says so when a choice is vetoed, and goes on showing the old context', async () => {
  const { view, button, press, context, event } = await startWithResults(project('alder'));
  await context.setCurrentContextAsync(project('old'));
  event.addEventListener('onCurrentContextChange', (change) => change.preventDefault());
  await press('Enter');
  expect(await until(() => textsOf(view, ':popover-open [role=alert]')[0])).to.include(
    'The change was declined',
  );
  expect(button.ariaLabel).to.equal('Context: old');
});

it('fetches a recent context afresh, and says so if it is gone', async () => {
  const { view, button, context, options } = await start();
  for (const id of ['gone', 'alder', 'birch']) await context.setCurrentContextAsync(project(id));
  await context.setCurrentContextAsync(project('quay', { type: { id: 'facility' } }));
  const choose = async (position: number) => {
    button.click();
    await until(() => options().length);
    const listed = options();
    view.querySelectorAll('[role=option]')[position].click();
    return listed;
  };
  expect(await choose(1)).to.eql(['birch', 'alder', 'gone']);
  await until(() => button.ariaLabel === 'Context: alder renamed');
  await choose(2);
  expect(await until(() => textsOf(view, '[role=alert]')[0])).to.include('No context item has the id "gone"');
});

it('shows a short graphic as text, and initials in place of a longer one', async () => {
  const { view } = await startWithResults(
    project('a', { graphic: '🏗️' }),
    project('b', { title: '“Ørn” bay park', graphic: '<svg></svg>' }),
    project('c', { title: '', graphic: 7 }),
  );
  expect([...view.querySelectorAll('.tile')].map((tile) => tile.dataset.text)).to.eql(['🏗️', 'ØB', 'C']);
});

it('aborts its search when it leaves the page', async () => {
  const { view, button, type } = await start();
  button.click();
  const { signal } = await type('a');
  view.host.remove();
  expect(signal.aborted).to.equal(true);
});

it("gives each account of a host page its own context and recents, and nothing of the last one's", async () => {
  const { app, auth, context, view, button, options } = await start(true);
  const root = view.host.parentElement;
  const become = (id: string) => auth.setTokenProvider(() => 'token', { id, roles: [] });
  localStorage.setItem('portico.preferences:/:second', JSON.stringify({ lastContext: 'birch' }));
  become('first');
  await context.setCurrentContextAsync(project('alder'));
  app.report({ level: 'warning', phase: 'portal', error: new Error('About alder') });
  await openInspector(root.modules);
  button.click();
  await until(() => options().length);
  // A page may render itself anew for the next account.
  const addPicker = () => root.append(document.createElement('portico-context-picker'));
  root.addEventListener('portico-account-change', addPicker, { once: true });

  become('second');
  expect(view.querySelector(':popover-open')).to.equal(null);
  await until(() => context.currentContext?.id === 'birch');
  expect(document.querySelector('portico-inspector')).to.equal(null);
  const replayed = [];
  app.error$.subscribe((report) => replayed.push(report)).unsubscribe();
  expect(replayed).to.eql([]);
  expect(localStorage.getItem('portico.preferences:/:second')).not.to.include('alder');
  become('first');
  await until(() => context.currentContext?.id === 'alder');
  expect(localStorage.getItem('portico.preferences:/:first')).not.to.include('birch');
});
