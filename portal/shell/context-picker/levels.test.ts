import { expect } from 'chai';
import { provided } from '../../runtime/outlet/outlet.fixture.ts';
import '../index.ts';
import { textsOf, until } from '../ui/page.fixture.ts';

const entry = (id, type, ...related) => ({ id, type, title: id, related });
const ITEMS = [
  entry('Pump 1', 'asset', 'Quay'),
  entry('Shared pump', 'asset', 'Quay', 'Mill'),
  entry('Quay', 'site', 'North'),
  entry('Yard', 'site', 'North'),
  entry('Mill', 'site', 'South Pumps'),
  entry('North', 'customer'),
  entry('South Pumps', 'customer'),
  entry('Dredging', 'contract', 'North'),
];
const LEVELS = ['customer', 'site', 'asset'];

afterEach(() => {
  document.querySelector('portico-root')?.remove();
  localStorage.removeItem('portico.preferences:/:');
});

async function start({ items = ITEMS, levels = LEVELS, apps = [], configure } = {}) {
  const root = document.createElement('portico-root');
  const picker = root.appendChild(document.createElement('portico-context-picker'));
  root.config = { apps, context: { types: ['customer'], items, levels: levels ?? undefined } };
  root.configure = (configurator) => configurator.configureContext(configure);
  document.body.append(root);
  const view = picker.shadowRoot;
  const button = await until(() => view.querySelector('[part=button]:enabled'));
  const input = view.querySelector('input');
  const settled = async () => {
    await picker.updateComplete;
    await until(() => !view.querySelector('.combobox .spinner'));
  };
  return {
    root,
    view,
    button,
    input,
    titles: () => textsOf(view, '[role=option] .lines > span'),
    shows: (label) => until(() => button.ariaLabel === `Context: ${label}`),
    open: () => (button.click(), settled()),
    type(text) {
      input.value = text;
      input.dispatchEvent(new Event('input'));
      return settled();
    },
    async press(...keys) {
      for (const key of keys) {
        input.dispatchEvent(new KeyboardEvent('keydown', { key }));
        await settled();
      }
    },
  };
}

describe('with levels, the picker', () => {
  it('lists the top level, searches them all from the top down, and says where each result lies', async () => {
    const { open, type, titles, view } = await start();
    await open();
    expect(titles()).to.eql(['North', 'South Pumps']);
    await type('pump');
    await until(() => textsOf(view, '.lines small').at(-1));
    expect(textsOf(view, '[role=option]')).to.eql([
      'South Pumps customer',
      'Pump 1 North › Quay asset',
      'Shared pump North › Quay asset',
    ]);
  });

  it('steps in and out by keyboard, back to what was typed and highlighted', async () => {
    const { open, type, press, titles, view, input } = await start();
    await open();
    await type('r');
    await press('ArrowRight');
    expect([titles(), input.value]).to.eql([['Quay', 'Yard'], '']);
    await press('ArrowDown', 'ArrowRight');
    expect(textsOf(view, '.trail, .outcome')).to.eql(['North › Yard', 'There is nothing in here.']);
    await press('Backspace');
    expect(textsOf(view, '[aria-selected=true] .lines')).to.eql(['Yard']);
    await type('qu');
    await press('ArrowLeft');
    expect(titles(), 'the caret moves first').to.eql(['Quay']);
    await type('');
    await press('ArrowLeft');
    expect([input.value, view.querySelector('.trail')]).to.eql(['r', null]);
  });

  it('picks an item with two parents on the way that the user took, and shows that way', async () => {
    const { open, press, shows, view, root, titles } = await start();
    await open();
    view.querySelectorAll('.step-in')[1].click();
    await until(() => titles()[0] === 'Mill');
    await press('ArrowRight', 'Enter');
    await shows('South Pumps › Mill › Shared pump');
    expect(root.modules.context.currentContext.id).to.equal('South Pumps');
    await open();
    expect(textsOf(view, '[aria-label=Recent] .lines > span')).to.eql(['Shared pump', 'South Pumps']);
  });

  it('closes when the account changes, and is busy while a pick is resolved', async () => {
    const { open, root, view, button, shows } = await start();
    const { auth, context, event } = root.modules;
    const signIn = (id) => auth.setTokenProvider(() => 'token', { id, name: id, username: id, roles: [] });
    signIn('planner');
    await open();
    signIn('viewer');
    await until(() => !view.querySelector('[role=option]') && button.ariaExpanded === 'false');

    const { promise, resolve } = Promise.withResolvers();
    event.addEventListener('onSetContextResolve', () => promise);
    await context.setCurrentContextByIdAsync('North');
    void context.setCurrentContextByIdAsync('Mill', { resolve: true });
    await until(() => button.querySelector('.spinner'));
    resolve();
    await shows('South Pumps › Mill');
    await until(() => !button.querySelector('.spinner'));
  });

  it("applies the portal's filter inside an item too", async () => {
    const configure = (builder) =>
      builder.setContextFilter((items) => items.filter(({ id }) => id !== 'Yard'));
    const { open, press, titles } = await start({ configure });
    await open();
    await press('ArrowRight');
    expect(titles()).to.eql(['Quay']);
  });

  it('lists the first 50 of many, and looks up the way of only those in view', async () => {
    const many = Array.from({ length: 500 }, (_, index) => entry(`Valve ${index}`, 'asset', 'Quay'));
    const { open, type, titles, view } = await start({ items: [...ITEMS, ...many] });
    await open();
    await type('valve');
    const ways = () => textsOf(view, '.lines small');
    await until(() => ways()[0]);
    expect([titles().length, ways().at(-1)]).to.eql([50, '']);
    expect(textsOf(view, '.note')).to.eql(['450 more. Type to narrow the list.']);
    view.querySelector('#options').scrollTop = 10_000;
    await until(() => ways().at(-1) === 'North › Quay');
  });
});

it('an outlet names where the line has ended, and one inside it does not repeat that', async () => {
  const configure = (configurator) =>
    configurator.configureContext((builder) => builder.setContextType(['asset']));
  const renderApp = (element) => void (element.innerHTML = '<portico-app app="inner"></portico-app>');
  const apps = [provided('outer', { renderApp, configure }), provided('inner', { renderApp() {} })];
  const { root } = await start({ apps });
  await root.modules.context.setCurrentContextByIdAsync('Pump 1', { resolve: true });
  const outer = root.appendChild(Object.assign(document.createElement('portico-app'), { app: 'outer' }));
  const inner = await until(() => root.querySelector('[app=inner][state=ready]'));
  await root.modules.context.setCurrentContextByIdAsync('Yard', { resolve: true });
  await until(() => outer.shadowRoot.textContent.includes('outer has nothing to show for “Yard”'));
  expect(inner.shadowRoot.querySelector('[part~=context]')).to.equal(null);
});

it('the report of two apps that undo each other’s choices names both by their keys', async () => {
  const insistingOn = (id) => ({
    renderApp(_, { modules: { context } }) {
      const choose = () => context.setCurrentContextByIdAsync(id).catch(() => {});
      context.currentContext$.subscribe((item) => item?.id === id || choose());
    },
  });
  const { root } = await start({
    apps: [provided('north', insistingOn('North')), provided('south', insistingOn('South Pumps'))],
  });
  const reported = new Promise((resolve) =>
    root.addEventListener('portico-error', ({ detail }) => resolve(detail.error)),
  );
  for (const app of ['north', 'south'])
    root.append(Object.assign(document.createElement('portico-app'), { app }));
  expect((await reported).message).to.match(
    /"(north" and "south|south" and "north)" chose again at 50 changes/,
  );
});

it('without levels, the picker offers the types of a nested app for as long as it shows', async () => {
  const configure = (configurator) =>
    configurator.configureContext((builder) => builder.setContextType(['contract']));
  const renderApp = (element) => void (element.innerHTML = '<portico-app app="inner"></portico-app>');
  const apps = [
    provided('outer', { renderApp }, { keepAlive: true }),
    provided('inner', { renderApp() {}, configure }),
  ];
  const { root, open, titles, button } = await start({ levels: null, apps });
  const outlet = root.appendChild(Object.assign(document.createElement('portico-app'), { app: 'outer' }));
  await until(() => root.querySelector('[app=inner][state=ready]'));
  await open();
  expect(titles()).to.eql(['North', 'South Pumps', 'Dredging']);
  button.click();
  outlet.app = null;
  await until(() => outlet.state === 'idle');
  await open();
  expect(titles()).to.eql(['North', 'South Pumps']);
});
