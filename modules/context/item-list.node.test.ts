import { describe, it } from 'node:test';
import { expect } from 'chai';
import { item, portal } from './context.fixture.ts';
import { readItems } from './item-list.ts';
import { createStaticClient } from './static-client.ts';

function read(json) {
  const reports = [];
  const items = readItems(JSON.parse(json), 'items', (error) => reports.push(error.message));
  return [[...items.keys()], reports];
}

describe('a list of items', () => {
  for (const key of ['id', 'externalId']) {
    it(`refuses an entry whose ${key} JSON has rounded`, () => {
      const list = `[{ "id": 1, "type": "site", "${key}": 9007199254740993 }, { "id": 9007199254740991, "type": "site" }]`;
      expect(read(list)).to.eql([
        ['9007199254740991'],
        [`items, entry 1: has a number as "${key}" that is too long to be exact. Put it in quotes.`],
      ]);
    });
  }

  it('gives one report for 2,000 repeated ids', () => {
    expect(read(JSON.stringify(Array(2001).fill({ id: 'a', type: 'site' })))).to.eql([
      ['a'],
      ['items: has 2000 faults. The first is items, entry 2: repeats the id "a". Give it its own.'],
    ]);
  });

  it('gives one report for 2,000 relations to nothing', () => {
    const reports = [];
    const entries = Array.from({ length: 2000 }, (_, id) => ({ id, type: 'site', related: ['gone'] }));
    createStaticClient(entries, 'items', (error) => reports.push(error.message));
    expect(reports).to.have.length(1);
  });

  it('from a client of an app’s own may hold nulls, which are skipped', async () => {
    const list = () => [null, item('p1'), undefined];
    const { root } = await portal((builder) => {
      builder.setContextClient({ get: () => null, query: list, related: list });
      builder.setContextFilter((items) => items.filter(({ id }) => id));
    });
    expect(await root.context.queryContextAsync('')).to.eql([item('p1')]);
    expect(await root.context.resolveContextAsync(item('f11'))).to.eql(item('p1'));
  });
});
