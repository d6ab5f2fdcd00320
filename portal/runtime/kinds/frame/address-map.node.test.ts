import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { AddressMap } from './address-map.ts';

const pathOf = (route) => {
  const { pathname, search, hash } = new URL(`http://portal.test${route}`);
  return { pathname, search, hash };
};
const mapOf = (entry) => new AddressMap(new URL(entry, 'https://site.test'));
const urlOf = (entry, route) => mapOf(entry).urlOf(pathOf(route)).href.replace('https://site.test', '');

it('translates between routes and addresses, both ways', () => {
  for (const [entry, route, address] of [
    ['/', '/', '/'],
    ['/', '/list/7?q=a%20b+c#end', '/list/7?q=a%20b+c#end'],
    ['/app/', '/list/', '/app/list/'],
    ['/app/index.html', '/', '/app/index.html'],
    ['/app/index.html', '/#/active', '/app/index.html#/active'],
    ['/app/index.html', '/about.html', '/app/about.html'],
    ['/app/?site=1#/home', '/', '/app/?site=1#/home'],
    ['/app/?site=1#/home', '/#/map', '/app/?site=1#/map'],
    ['/app/?site=1', '/?site=1&page=2', '/app/?site=1&page=2'],
    ['/app/?site=1', '/list', '/app/list'],
    ['/dashboard', '/_?q=1', '/?q=1'],
    ['/dashboard', '/__', '/_'],
    ['/app/index.html', '/_', '/app/_'],
    [
      '/',
      '/?_context=mine&__context=too&_bookmarkId&_other=1',
      '/?context=mine&_context=too&bookmarkId&_other=1',
    ],
  ]) {
    assert.equal(urlOf(entry, route), address);
    assert.deepEqual(mapOf(entry).routeOf(new URL(address, 'https://site.test')), pathOf(route));
  }
});

it("keeps the portal's parameters from the page", () => {
  assert.equal(urlOf('/', '/list?context=p1&a=1&bookmarkId=7&bookmarkAt=8&c%6Fntext=p2'), '/list?a=1');
  assert.equal(urlOf('/?site=1', '/?context=p1'), '/?site=1');
});

it('has no route for an address outside the folder', () => {
  for (const address of ['https://site.test/apple', 'https://site.test/', 'https://other.test/app/list']) {
    assert.equal(mapOf('/app/').routeOf(new URL(address)), undefined);
  }
});

it('opens the entry for a path that a server would resolve to another folder', () => {
  for (const route of ['/..%2fadmin', '/a/%2E.%2F..%2Fadmin', '/..;/admin', '/..%5Cadmin', '/a%2f..']) {
    assert.equal(urlOf('/app/start', route), '/app/start');
  }
  assert.equal(urlOf('/app/', '/v1..v2/a%2Fb'), '/app/v1..v2/a%2Fb');
});

it('stays in the folder, whatever a route holds', () => {
  const piece = fc.constantFrom(
    '/',
    '//',
    '\\',
    '..',
    '.',
    '%2e',
    '%2f',
    '@',
    ':',
    'evil.test',
    '?',
    '#',
    '\t',
    'é',
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const url = mapOf('/app/').urlOf({ pathname: `/${pieces.join('')}`, search: '', hash: '' });
    assert.match(url.href, /^https:\/\/site\.test\/app\//);
    assert.ok(
      !url.pathname
        .replace(/%2e/gi, '.')
        .split(/\/|%2f/i)
        .includes('..'),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
