import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';
import { defineRuntimeElements } from '../../runtime/elements.ts';
import { openRoot, provided, show, until } from '../../runtime/outlet/outlet.fixture.ts';
import { searchContexts } from './tree-search.ts';

defineRuntimeElements();

describe('searching through the open app', () => {
  const items = ['p1', 'p2', 'f1'].map((id) => ({ id, type: id < 'p' ? 'facility' : 'project' }));
  let root;
  let outlet;
  afterEach(() => {
    root.remove();
    return until(() => outlet.state === 'idle');
  });

  /** Each match as its id, and whether it is to be chosen through the app. */
  async function search(setUp, { routed = true } = {}) {
    const configure = (configurator) => configurator.configureContext(setUp);
    const apps = [provided('a', { renderApp() {}, configure })];
    ({ root, outlet } = openRoot({ apps, context: { types: ['project'], items } }));
    if (routed) outlet.setAttribute('basename', 'a');
    await show(outlet, 'a');
    const { matches, errors } = await firstValueFrom(searchContexts(root.modules, ''));
    const names = matches.map(
      ({ item, context }) => item.id + (context === root.modules.context ? '' : ' in app'),
    );
    return [...names, ...errors.map(String)];
  }
  const facilities = (builder) => builder.setContextType(['facility']);

  it("adds the app's types to the portal's", async () => {
    expect(await search(facilities)).to.eql(['p1', 'p2', 'f1 in app']);
  });

  it("applies a filter to the portal's types, if the app names none", async () => {
    const filtered = (builder) => builder.setContextFilter((all) => all.filter(({ id }) => id !== 'p1'));
    expect(await search(filtered)).to.eql(['p2']);
  });

  it("keeps the portal's matches when the app's client fails", async () => {
    const failing = (builder) => {
      facilities(builder);
      builder.setContextClient({ get() {}, query: () => Promise.reject(new Error('Down')) });
    };
    expect(await search(failing)).to.eql(['p1', 'p2', 'Error: Down']);
  });

  it("does not let an app that never answers hold the portal's matches back", async () => {
    const silent = (builder) => {
      facilities(builder);
      builder.setContextClient({ get() {}, query: () => new Promise(() => {}) });
    };
    expect(await search(silent)).to.eql(['p1', 'p2']);
  });

  it("adds a widget's types too", async () => {
    expect(await search(facilities, { routed: false })).to.eql(['p1', 'p2', 'f1 in app']);
  });

  it("leaves the portal's types to the portal, whatever a widget's filter says", async () => {
    const filtered = (builder) => builder.setContextFilter(() => []);
    expect(await search(filtered, { routed: false })).to.eql(['p1', 'p2']);
  });

  it('skips what an app’s own client lists that is no item', async () => {
    const careless = (builder) => {
      facilities(builder);
      builder.setContextClient({
        get() {},
        query: () => [null, 7, { id: 'f9' }, { id: 'f2', type: { id: 'facility' } }],
      });
    };
    expect(await search(careless)).to.eql(['p1', 'p2', 'f2 in app']);
  });

  it('passes over an app that keeps its context to itself', async () => {
    const alone = (builder) => [facilities(builder), builder.connectParentContext(false)];
    expect(await search(alone)).to.eql(['p1', 'p2']);
  });
});
