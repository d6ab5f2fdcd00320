import { describe, it } from 'node:test';
import { expect } from 'chai';
import {
  ITEMS,
  idle,
  item,
  outcome,
  pick,
  relatedTo,
  view,
} from '../../../modules/context/context.fixture.ts';
import { bundleCopy } from './bundle-copy.ts';
import { RELEASES, whyMissing } from './releases.ts';

const [FIRST_RELEASE, SECOND_RELEASE] = RELEASES;

const SOURCE = `
  import { enableApps } from 'portico-runtime/app';
  import { enableContext } from 'portico-runtime/context';
  import { eventModule } from 'portico-runtime/event';
  import { configureHttpClient } from 'portico-runtime/http';
  export { HttpClient } from 'portico-runtime/http';
  export { HttpRequestHandler } from 'portico-runtime/http/operators';
  import { ModulesConfigurator } from 'portico-runtime/module';
  import { navigationModule } from 'portico-runtime/navigation';

  export function start(parent, { types = [], client, feed } = {}) {
    const configurator = new ModulesConfigurator([eventModule, navigationModule]);
    enableContext(configurator, (builder) => {
      builder.setContextType(types);
      if (client) builder.setContextClient(client);
    });
    configurator.addConfig(configureHttpClient(parent ? 'own' : 'api', { baseUri: 'http://localhost/api' }));
    if (feed) enableApps(configurator, (builder) => builder.setFeed(feed));
    return configurator.initialize(parent);
  }`;

let copies = 0;
async function load(commit) {
  const code = `${await bundleCopy(SOURCE, commit)}// ${++copies}`;
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

const MANIFEST = {
  appKey: 'a',
  displayName: 'A',
  build: { version: '1', entryPoint: 'http://localhost/a.js' },
};

async function portalOf(copy) {
  const client = {
    get: ({ id }) => ITEMS.find((known) => known.id === id),
    query: () => [],
    related: ({ item }) => relatedTo(item),
  };
  const root = await copy.start(undefined, { types: ['project'], client, feed: [MANIFEST] });
  await pick(root, 'p1');
  return root;
}

function edit({ navigation }, answers) {
  navigation.addGuard({ isDirty: () => true, confirm: () => answers.shift() });
}

for (const [name, outerCommit, innerCommit] of [
  ['a second copy inside this one', undefined, undefined],
  ...RELEASES.flatMap((release) => [
    [`${release} inside this copy`, undefined, release],
    [`this copy inside ${release}`, release, undefined],
  ]),
]) {
  const release = outerCommit ?? innerCommit;
  describe(name, { skip: release && whyMissing(release) }, () => {
    let loaded;
    async function family(test) {
      // This copy warns that it cannot share the first release's history.
      test.mock.method(console, 'warn', () => {});
      const [outer, inner] = await (loaded ??= Promise.all([load(outerCommit), load(innerCommit)]));
      const root = await portalOf(outer);
      const app = await outer.start(root, { types: ['project'] });
      return { root, app, child: await inner.start(app, { types: ['facility'] }), outer, inner };
    }

    it('follows the context, and sends its choices up, also from an instance inside it', async (test) => {
      const { root, app, child, outer } = await family(test);
      const leaf = await outer.start(child);
      await pick(root, 'p2');
      expect(view(root, app, child, leaf)).to.equal('p2, p2, f21, f21');
      await pick(child, 'f12');
      expect(view(root, app, child, leaf)).to.equal('p1, p1, f12, f12');
      await pick(leaf, 'f22');
      expect(view(root, app, child, leaf)).to.equal('p2, p2, f22, f22');
    });

    it('keeps a choice local, and is called back', async (test) => {
      const { root, child } = await family(test);
      child.event.addEventListener('onCurrentContextChange', (event) => event.stopPropagation());
      await pick(child, 'f21');
      expect(view(root, child)).to.equal('p1, f21 local');
      await pick(root, 'p1');
      expect(view(root, child)).to.equal('p1, f11');
    });

    it('has a dirty app around it asked once about each of its choices', async (test) => {
      const { root, app, child } = await family(test);
      const answers = [false, true, 'unused'];
      edit(app, answers);
      expect(await outcome(child.context.setCurrentContextAsync(item('f21')))).to.equal('vetoed');
      await pick(child, 'f21');
      await idle();
      expect([view(root, app, child), answers]).to.eql(['p2, p2, f21', ['unused']]);
    });

    it('has its events vetoed, and inherits HTTP clients', async (test) => {
      const { root, child } = await family(test);
      root.event.addEventListener('save', (event) => event.preventDefault());
      const event = await child.event.dispatchEvent('save', { detail: 1, cancelable: true });
      expect([event.canceled, child.http.createClient('api').uri]).to.eql([true, 'http://localhost/api']);
    });

    it("has its HTTP client class and its handlers run by the other copy's provider", async (test) => {
      const { app, inner } = await family(test);
      test.mock.method(globalThis, 'fetch', async (_url, { headers }) => Response.json(headers.get('x-app')));
      const requestHandler = new inner.HttpRequestHandler().setHeader('X-App', 'inner');
      const client = app.http.createClient({
        baseUri: 'http://localhost/',
        ctor: inner.HttpClient,
        requestHandler,
      });
      const answer = client.json('/');
      expect([app.http.open.requests, await answer]).to.eql([1, 'inner']);
    });
  });
}

describe('a child tree made by a second copy', () => {
  for (const [name, outerCommit, innerCommit] of [
    ['this copy', undefined, undefined],
    [`${SECOND_RELEASE} as the child`, undefined, SECOND_RELEASE],
    [`${SECOND_RELEASE} as the parent`, SECOND_RELEASE, undefined],
  ]) {
    const skip = !!(outerCommit ?? innerCommit) && whyMissing(SECOND_RELEASE);
    it(`shares the history, the guards, the catalogue and the traces, with ${name}`, { skip }, async () => {
      const [outer, inner] = await Promise.all([load(outerCommit), load(innerCommit)]);
      const root = await portalOf(outer);
      const child = await inner.start(root, { feed: [] });
      await child.navigation.push('/inside');
      expect(root.navigation.path.pathname).to.equal('/inside');
      edit(child, [false, false]);
      expect([await root.navigation.push('/away'), await pick(root, 'p2')]).to.eql([false, 'vetoed']);
      expect([(await child.app.getManifest('a')).displayName, child.app.depth]).to.eql(['A', 1]);
      const visited = [];
      root.event.trace$.subscribe(({ provider }) => visited.push(provider));
      await child.event.dispatchEvent('save', { detail: 1 });
      expect(visited).to.have.ordered.members([child.event, root.event]);
    });
  }

  it('borrows the first release’s catalogue, and says what it cannot share', {
    skip: whyMissing(FIRST_RELEASE),
  }, async (test) => {
    const warn = test.mock.method(console, 'warn', () => {});
    const root = await portalOf(await load(FIRST_RELEASE));
    const child = await (await load()).start(root, { feed: [] });
    expect((await child.app.getManifest('a')).displayName).to.equal('A');
    expect(warn.mock.calls[0].arguments[0]).to.contain('neither its history nor its guards');
    await child.dispose();
    expect(root.app.disposed).to.equal(false);
  });
});
