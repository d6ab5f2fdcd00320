import { describe, it } from 'node:test';
import { expect } from 'chai';
import { hashKey } from './hash-key.ts';
import { snapshot } from './snapshot.ts';

describe('a snapshot of arguments', () => {
  const cases: Record<string, [unknown, (value) => unknown]> = {
    'an object': [{ a: { b: 1 } }, (value) => value.a.b++],
    'an array': [[[1]], (value) => value[0].push(2)],
    'a map': [new Map([['a', { b: 1 }]]), (value) => value.get('a').b++],
    'a set': [new Set([[1]]), (value) => [...value][0].push(2)],
    'a date': [new Date(0), (value) => value.setTime(5)],
    'an address': [new URL('https://example.com/'), (value) => (value.pathname = '/b')],
    'search parameters': [new URLSearchParams('a=1'), (value) => value.set('a', '2')],
    headers: [new Headers({ a: '1' }), (value) => value.set('a', '2')],
    'a form': [new FormData(), (value) => value.append('a', '2')],
  };
  for (const [name, [value, change]] of Object.entries(cases)) {
    it(`has ${name} as it was, with the same key`, () => {
      const [key, copy] = [hashKey({ value }), snapshot({ value })];
      change(value);
      expect(hashKey({ value })).not.to.equal(key);
      expect(hashKey(copy)).to.equal(key);
      expect(copy.value.constructor).to.equal(value.constructor);
    });
  }

  it('passes on functions, files and instances of other classes as they are', () => {
    class Cursor {
      next() {}
      *[Symbol.iterator]() {}
    }
    const kept = [
      () => {},
      new File([], 'a'),
      new Cursor(),
      new (class extends Map {})(),
      new ArrayBuffer(1),
    ];
    expect(snapshot({ kept }).kept).to.have.ordered.members(kept);
  });

  it('keeps cycles, and a field named __proto__', () => {
    const args = JSON.parse('{ "__proto__": { "a": 1 } }');
    args.all = new Set([args]);
    const copy = snapshot(args);
    expect([copy.all.has(copy), copy.a, Object.keys(copy)]).to.eql([true, undefined, ['__proto__', 'all']]);
  });

  it('reads an iterator into an array, and refuses one that is used up', () => {
    const ids = new Set([1, 2]).keys();
    expect(snapshot({ ids })).to.eql({ ids: [1, 2] });
    expect(() => snapshot({ ids })).to.throw(TypeError, 'Pass an array');
  });
});
