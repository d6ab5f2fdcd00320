import { describe, it } from 'node:test';
import { expect } from 'chai';
import { app, deferred, idle, outcome, start, view } from './context.fixture.ts';
import { company, itemOf } from './levels.fixture.ts';
import { MAX_DEAD_ENDS } from './line-search.ts';
import { INTERNALS } from './provider.ts';

const LINKS = {
  c1: ['s0', 's1', 's2'],
  c2: ['s3', 's4'],
  c3: ['s5'],
  s1: ['a11', 'a12'],
  s2: ['a21', 'a22', 'a99'],
  s3: ['a31'],
  s4: ['a41', 'a99'],
  k1: ['c1', 's2'],
};

const pick = async ({ context }, id, options = {}) => {
  const result = await outcome(
    context.setCurrentContextAsync(id && itemOf(id), { resolve: true, ...options }),
  );
  await idle();
  return result;
};

async function tree(options = {}) {
  const requests = [];
  const root = await company({ links: LINKS, onRequest: (request) => requests.push(request), ...options });
  const [sites, assets] = [await app(root, 'site'), await app(root, 'asset')];
  return { root, sites, assets, requests, all: () => view(root, sites, assets) };
}

describe('with levels, the line', () => {
  for (const [title, picks, expected] of [
    ['goes up from a picked asset', ['a22'], 'c1, s2, a22'],
    ['goes both ways from a picked site', ['s2'], 'c1, s2, a21'],
    ['passes over a site with no assets', ['c1'], 'c1, s1, a11'],
    ['moves within one customer', ['a11', 'a22'], 'c1, s2, a22'],
    ['keeps what lies below the new pick', ['a22', 'c1'], 'c1, s2, a22'],
    ['keeps an asset that the new site has too', ['a99', 's4'], 'c2, s4, a99'],
    ['takes the first of two parents', ['a99'], 'c1, s2, a99'],
    ['keeps the parent that it had', ['s4', 'a99'], 'c2, s4, a99'],
    ['takes the parent that keeps the customer', ['s3', 'a99'], 'c2, s4, a99'],
    ['keeps nothing once the context was cleared', ['a22', null, 'c1'], 'c1, s1, a11'],
    ['ends at a picked site with no assets', ['a11', 's0'], 'c1, s0, a11 incompatible'],
    ['ends where no site has assets', ['a11', 'c3'], 'c3, s5, a11 incompatible'],
    ['leaves an empty site when its customer is picked', ['s0', 'c1'], 'c1, s1, a11'],
    ['passes through the site of a picked contract', ['k1'], 'c1, s2, a21'],
  ]) {
    it(title, async () => {
      const { root, all } = await tree();
      for (const id of picks) expect(await pick(root, id)).to.equal('done');
      expect(all()).to.equal(expected);
    });
  }

  it('is the same whichever instance picks', async () => {
    const { sites, assets, all } = await tree();
    await pick(assets, 'a22');
    expect(all()).to.equal('c1, s2, a22');
    await pick(sites, 'a41');
    expect(all()).to.equal('c2, s4, a41');
  });

  it('passes through the items that a pick is said to lie within', async () => {
    const { root, all } = await tree();
    await pick(root, 'a99');
    await pick(root, 'a99', { within: ['c2', 's4'].map(itemOf) });
    expect(all()).to.equal('c2, s4, a99');
  });

  it('is joined by an app that mounts later, and never moves for it', async () => {
    const root = await company({ links: LINKS });
    const sites = await app(root, 'site');
    await pick(root, 'c1');
    const assets = await app(root, 'asset');
    expect(view(sites, assets)).to.equal('s0, undefined incompatible');
    await root.context.setCurrentContextAsync({ ...itemOf('c1'), title: 'Renamed' });
    await idle();
    expect(view(sites), 'after a new title').to.equal('s0');
    await root.context.setCurrentContextAsync(root.context.chosenContext);
    await idle();
    expect(view(sites, assets), 'after the same pick').to.equal('s1, a11');
    await pick(root, 'c2');
    expect(view(sites, assets, await app(sites, 'asset'))).to.equal('s3, a31, a31');
  });

  it('gives an instance of several levels the one nearest to the pick', async () => {
    const { root, all } = await tree({ types: ['customer', 'site'] });
    await pick(root, 'a22');
    expect(all()).to.equal('s2, s2, a22');
  });

  it('never gives a cousin in place of an item that the app refuses', async () => {
    const { root } = await tree();
    const picky = await start(root, (builder) => builder.setValidateContext(({ id }) => id === 's1'));
    await pick(root, 'a11');
    await pick(root, 'a22');
    expect(view(picky)).to.equal('s1 incompatible');
  });

  it('goes on from the item of an app with its own resolver, for the apps inside it', async () => {
    const { root } = await tree();
    const own = await start(root, (builder) => {
      builder.setContextType(['site']);
      builder.setResolveContext(() => itemOf('s2'));
    });
    const inner = await app(own, 'asset');
    await pick(root, 'c1');
    expect(view(own, inner)).to.equal('s2, a21');
  });

  it('starts from the portal’s item if the pick is related to no level', async () => {
    const { root, all } = await tree({ types: ['group'], links: { ...LINKS, g1: ['k9', 'c2'] } });
    await pick(root, 'k9');
    expect(all()).to.equal('g1, s3, a31');
  });

  it('serves the apps inside one that declares levels, in a portal that has none', async () => {
    const root = await company({ links: LINKS, depth: 0 });
    const outer = await start(root, (builder) => builder.setContextLevels(['customer', 'site', 'asset']));
    const inner = await app(outer, 'asset');
    await pick(root, 'c1');
    expect(view(outer, inner)).to.equal('c1, a11');
  });

  it('is not shared with an app that is cut off, which has the levels all the same', async () => {
    const { root, all } = await tree();
    const alone = await start(root, (builder) => {
      builder.setContextType(['customer']);
      builder.connectParentContext(false);
    });
    await pick(root, 'a22');
    await pick(alone, 'a41');
    expect([all(), view(alone)]).to.eql(['c1, s2, a22', 'c2']);
  });
});

describe('finding the line', () => {
  it('asks for each relation once, however many apps follow', async () => {
    const { root, requests } = await tree();
    for (let count = 0; count < 30; count++) await app(await app(root, 'site'), 'asset');
    await pick(root, 'c1');
    await app(root, 'asset');
    expect(requests).to.eql(['c1 site', 's0 asset', 's1 asset']);
  });

  it('goes no deeper than a running instance needs', async () => {
    const { root, assets, requests } = await tree();
    await assets.dispose();
    await pick(root, 'c1');
    expect(requests).to.eql(['c1 site']);
  });

  it('tries a limited number of empty branches', async () => {
    const sites = Array.from({ length: 100 }, (_, index) => `s${index}`);
    const { root, requests, all } = await tree({ links: { c1: sites, s99: ['a1'] } });
    await pick(root, 'c1');
    expect(all()).to.equal('c1, s0, undefined incompatible');
    expect(requests).to.have.length(1 + MAX_DEAD_ENDS);
  });

  it('has an app say that it is resolving while its site is in doubt, and one on the customer not', async () => {
    const answer = deferred();
    const root = await company({
      links: LINKS,
      onRequest: (request) => request === 'a22 site' && answer.promise,
      types: [],
    });
    const [sites, mirror] = [await app(root, 'site'), await app(root)];
    await pick(root, 'a11');
    await pick(root, 'a22');
    expect(view(sites, mirror)).to.equal('s1 resolving, a22');
    answer.resolve();
    await idle();
    expect(view(sites)).to.equal('s2');
  });

  it('fails only for the apps that need the level which is away, and recovers', async () => {
    let away = true;
    const onRequest = (request) =>
      away && request.endsWith('asset') ? Promise.reject(new Error('away')) : undefined;
    const { root, assets, all } = await tree({ onRequest });
    await pick(root, 'c2');
    expect(all()).to.equal('c2, s3, undefined incompatible');
    away = false;
    await assets.context.followParentAsync();
    expect(all()).to.equal('c2, s3, a31');
  });

  it('is given up when a later pick has made it useless', async () => {
    const signals = {};
    const onRequest = (request, signal) =>
      (signals[request] = signal) && request === 's0 asset' && new Promise(() => {});
    const { root, all } = await tree({ onRequest });
    await pick(root, 'c1');
    await pick(root, 'c2');
    expect([all(), signals['s0 asset'].aborted, signals['s1 asset']]).to.eql([
      'c2, s3, a31',
      true,
      undefined,
    ]);
  });
});

describe('with levels, an app with unsaved edits at a site', () => {
  for (const [id, expected] of [
    ['a22', 'done'],
    ['s2', 'done'],
    ['c1', 'done'],
    ['a11', 'vetoed'],
    ['c2', 'vetoed'],
  ]) {
    it(`is ${expected === 'done' ? 'not ' : ''}asked about a pick of ${id}`, async () => {
      const { root, sites } = await tree();
      await pick(root, 'a21');
      INTERNALS.get(root.context).node.setGuard(() => true);
      INTERNALS.get(sites.context).node.setGuard(async () => false);
      expect([await pick(root, id), view(sites)]).to.eql([expected, 's2']);
    });
  }
});

it('a misspelt level shows in the error of a pick', async () => {
  const root = await company({
    links: LINKS,
    configure: (builder) => builder.setContextLevels(['customer', 'siet', 'asset']),
  });
  const error = await root.context
    .setCurrentContextByIdAsync('a11', { resolve: true })
    .catch((thrown) => thrown);
  expect(error.message).to.include('check the context levels: customer, siet, asset.');
});

describe('without levels', () => {
  // This service relates each asset to its customer too.
  const links = { ...LINKS, c1: ['s1', 's2', 'a11', 'a12', 'a21', 'a22'] };

  it('an item that is related to the picked one goes first', async () => {
    const { root, sites, assets, all } = await tree({ links, depth: 0 });
    await pick(assets, 'a22');
    expect(all()).to.equal('c1, s2, a22');
    await pick(sites, 's1');
    expect(all()).to.equal('c1, s1, a11');
    await pick(root, 's2');
    expect(all()).to.equal('c1, s2, a21');
  });

  it('a service that refuses to relate the picked type gives the first item', async () => {
    const onRequest = (request) =>
      request === 'a22 site' ? Promise.reject(new Error('unknown type')) : undefined;
    const { assets, all } = await tree({ links, depth: 0, onRequest });
    await pick(assets, 'a22');
    expect(all()).to.equal('c1, s1, a22');
  });
});

describe('a resolver of an app’s own', () => {
  for (const depth of [0, 3]) {
    it(`gets the picked item, and runs again when only that changes, with ${depth} levels`, async () => {
      const root = await company({ links: { c1: ['s1', 's2'] }, depth });
      const calls = [];
      const own = await start(root, (builder) => {
        builder.setContextType(['contract']);
        builder.setResolveContext((item, { chosen }) => {
          calls.push(`${item.id} ${chosen.id}`);
          return itemOf(`k-${chosen.id}`);
        });
      });
      for (const id of ['s1', 's2', 's2']) await pick(root, id);
      expect([view(own), calls]).to.eql(['k-s2', ['c1 s1', 'c1 s2']]);
    });
  }
});

describe('setContextLevels', () => {
  for (const [levels, message] of [
    [['site', 'asset', ' Site'], 'The context levels repeat "site". Name each type once.'],
    [[], 'takes a list of type names'],
    [['site', ' '], 'takes a list of type names'],
    ['site', 'takes a list of type names'],
  ]) {
    it(`refuses ${JSON.stringify(levels)}`, async () => {
      const error = await start(undefined, (builder) => builder.setContextLevels(levels)).catch(
        (thrown) => thrown,
      );
      expect(error.message).to.include(message);
    });
  }
});
