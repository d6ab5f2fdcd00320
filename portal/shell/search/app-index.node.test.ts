import { it } from 'node:test';
import { expect } from 'chai';
import { AppIndex } from './app-index.ts';

function indexOf(...apps: [displayName: string, extra?: object][]) {
  const build = { version: '1.0.0', entryPoint: 'app.js' };
  const index = new AppIndex(
    apps.map(([displayName, extra], n) => ({ appKey: `k${n}`, displayName, build, ...extra })),
  );
  const find = (query: string, category?: string) =>
    index.search(query, category).map((app) => app.displayName);
  return { find, categories: index.categories };
}

it('lists apps by category and then by name, with numbers in order and the uncategorised last', () => {
  const { find, categories } = indexOf(
    ['Aside', { category: ' ' }],
    ['Pump 10', { category: 'Site' }],
    ['Pump 9', { category: 'Site ' }],
    ['Wages', { category: 'Office' }],
  );
  expect(categories).to.eql(['Office', 'Site', '']);
  expect(find('')).to.eql(['Wages', 'Pump 9', 'Pump 10', 'Aside']);
  expect(find('', 'Site')).to.eql(['Pump 9', 'Pump 10']);
  expect(find('', '')).to.eql(['Aside']);
});

it('ranks the exact name, its start, the rest of it, and then other fields', () => {
  const { find } = indexOf(
    ['Agenda', { description: 'Plan a day' }],
    ['Floor plan'],
    ['Planner', { category: 'First' }],
    ['Plan'],
    ['Wages'],
  );
  expect(find('plan')).to.eql(['Plan', 'Planner', 'Floor plan', 'Agenda']);
});

it('wants every word, from any field and in any order', () => {
  const { find } = indexOf(['Jobs', { keywords: ['repair'], category: 'Site', appKey: 'wo' }], ['Repair']);
  expect(find('  site  WO repair ')).to.eql(['Jobs']);
  expect(find('undefined')).to.eql([]);
});

it('ignores accents on either side, and takes punctuation as it is', () => {
  const { find } = indexOf(['Blåhval Sør'], ['Cote'], ['O’Brien (100%)'], ['計画']);
  expect(find('blahval sor')).to.eql(['Blåhval Sør']);
  expect(find('CÔTE')).to.eql(['Cote']);
  expect(find("o'brien (100%")).to.eql(['O’Brien (100%)']);
  expect(find('計')).to.eql(['計画']);
  expect(find('.*')).to.eql([]);
});
